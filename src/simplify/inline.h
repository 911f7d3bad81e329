// Decides which rules stay rules. Each pass returns whether it changed anything.
#ifndef DRIPSTONE_SIMPLIFY_INLINE_H
#define DRIPSTONE_SIMPLIFY_INLINE_H

#include "simplify/draft.h"

// Inlines trivial rules and wrappers, and those whose callers get much shorter for it.
bool inline_rules(Draft *draft);
// Calls a rule where another spells out its body.
bool reuse_rules(Draft *draft);

#endif
