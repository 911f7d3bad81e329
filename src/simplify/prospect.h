// Which tokens can come next, and after that: FIRST and FOLLOW, for a draft with look-aheads. The
// sets may hold too much, but never too little.
#ifndef DRIPSTONE_SIMPLIFY_PROSPECT_H
#define DRIPSTONE_SIMPLIFY_PROSPECT_H

#include "simplify/draft.h"

// Of some strings. All zeros is that of none.
typedef struct {
    ByteSet own[LOOKAHEAD_REACH];    // their first tokens, and their second
    ByteSet passed[LOOKAHEAD_REACH]; // what the empty ones let come next, and after that
    ByteSet shifted;                 // what those of one token let come next
} Prospect;

typedef struct {
    Draft *draft;
    Prospect *of_rule;
    Prospect *after_rule; // of the rest of the input, with the vocabulary's `end` for ever after it
} Prospects;

// It holds while the rules keep their languages and their callers.
Prospects prospects_find(Draft *draft, const CallGraph *graph);
void prospects_free(Prospects *self);

Prospect prospect_of(const Prospects *self, ExprId id);
// Of `id`, and then strings of prospect `after`.
Prospect prospect_before(const Prospects *self, ExprId id, Prospect after);
// What follows a part of `whole`, given `after` it. The parts of a sequence are left to the caller.
Prospect prospect_after_part(const Prospects *self, const Expr *whole, Prospect after);

#endif
