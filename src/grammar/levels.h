// Levels of precedence shape a parse tree, and not the language. Spelling out copies each of them
// many times, so a grammar that is only to be a language does better without.
#ifndef DRIPSTONE_GRAMMAR_LEVELS_H
#define DRIPSTONE_GRAMMAR_LEVELS_H

#include "grammar/grammar.h"

// Turns `a ::= b (x b)*` with `b ::= c (y c)*` into `a ::= c ((x | y) c)*`.
void grammar_join_levels(Grammar *grammar);

#endif
