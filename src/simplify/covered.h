// Drops an alternative of one symbol where another reaches it through a chain of rules, however
// long, as `NAME` in `NAME | sum`. The checks of prune.h see only one rule deep.
#ifndef DRIPSTONE_SIMPLIFY_COVERED_H
#define DRIPSTONE_SIMPLIFY_COVERED_H

#include "simplify/draft.h"

void drop_covered_alternatives(Draft *draft);

#endif
