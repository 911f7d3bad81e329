// To every other pass a look-ahead is one more symbol, which is safe since they keep the strings
// of symbols. This one knows what it means, and has it say as little as it can.
#ifndef DRIPSTONE_SIMPLIFY_LOOKAHEADS_H
#define DRIPSTONE_SIMPLIFY_LOOKAHEADS_H

#include "simplify/draft.h"

// Returns whether anything changed.
bool tidy_lookaheads(Draft *draft);

#endif
