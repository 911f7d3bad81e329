// Removes what a rule says twice over, once by itself and once through its callees: an alternative
// that others cover, white space that a neighbour skips anyway, a needless variant of a rule.
#ifndef DRIPSTONE_SIMPLIFY_PRUNE_H
#define DRIPSTONE_SIMPLIFY_PRUNE_H

#include "simplify/draft.h"

// Returns whether anything went.
bool prune_rules(Draft *draft);

#endif
