// Layout as a person states it: one run of white space, or one comment, and not any mix of them.
#ifndef DRIPSTONE_SIMPLIFY_SPACING_H
#define DRIPSTONE_SIMPLIFY_SPACING_H

#include "simplify/draft.h"

// One piece of the vocabulary's layout, or all of it where inputs would then be cut differently.
Machine layout_piece(const Vocabulary *vocabulary);
// Gives each kind of comment in the rule an alternative, and a rule of its own.
void name_comments(Draft *draft, uint32_t rule);

#endif
