// A deterministic machine spells out, at each state, all that may come next. This restores the
// empty moves that an expression has: where a part is optional, or where branches meet again.
#ifndef DRIPSTONE_SIMPLIFY_SHARE_H
#define DRIPSTONE_SIMPLIFY_SHARE_H

#include "simplify/machine.h"

// A machine of the same language in which states reach their common moves by an empty move.
// It takes time quadratic in the states.
Machine machine_with_shared_moves(const Machine *machine);

#endif
