// Chooses TokenView.lag: when the parser is done with a token.
#ifndef DRIPSTONE_LEXER_LAG_H
#define DRIPSTONE_LEXER_LAG_H

#include "lexer/lexer.h"

// Leaves the subject in the view over tokens, with that lag.
void choose_lag(Lexer *lexer);

#endif
