// Merges the rules of one name that have come out the same.
#ifndef DRIPSTONE_GRAMMAR_CONDENSE_H
#define DRIPSTONE_GRAMMAR_CONDENSE_H

#include "grammar/grammar.h"

// The result has only the rules, and belongs to the caller.
Grammar *grammar_condensed(const Grammar *grammar);

#endif
