// Recovers a tree from the states that the parser went through.
#ifndef DRIPSTONE_GRAMMAR_DERIVATION_H
#define DRIPSTONE_GRAMMAR_DERIVATION_H

#include "grammar/chart.h"
#include "grammar/tree.h"

// `states` has the state before each byte of an accepted input, and then the last one.
void derivation_find(Chart *chart, const uint8_t *input, const IdArray *states, Tree *tree);

#endif
