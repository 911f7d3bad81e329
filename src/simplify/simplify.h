// Turns mined automata into a grammar that a person can read (the paper's section 3.3).
#ifndef DRIPSTONE_SIMPLIFY_SIMPLIFY_H
#define DRIPSTONE_SIMPLIFY_SIMPLIFY_H

#include "grammar/grammar.h"
#include "simplify/network.h"

// The result derives exactly the network's language, and belongs to the caller.
Grammar *simplify(const Network *network);

#endif
