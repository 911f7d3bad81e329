// Decides which rules stay rules. Each pass returns whether it changed anything.
#ifndef DRIPSTONE_SIMPLIFY_INLINE_H
#define DRIPSTONE_SIMPLIFY_INLINE_H

#include "simplify/draft.h"

typedef enum { REGULAR_RULES, ALL_RULES } Reach;

// Inlines trivial rules and wrappers, and those whose callers get much shorter for it.
bool inline_rules(Draft *draft, Reach reach);
// The part of that which costs little, and is done whatever effort is left.
void inline_trivial_rules(Draft *draft);
// Calls a rule where another spells out its body.
bool reuse_rules(Draft *draft);

#endif
