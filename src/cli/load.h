// Loads the grammar that a command was given.
#ifndef DRIPSTONE_CLI_LOAD_H
#define DRIPSTONE_CLI_LOAD_H

#include "grammar/grammar.h"

// Prints the reader's error or warning. The result belongs to the caller; it is null after an
// error.
Grammar *load_grammar(const char *path);

#endif
