// Gives parts of rules names of their own. These passes come last, in this order:
// rebuilding a body would undo them.
#ifndef DRIPSTONE_SIMPLIFY_EXTRACT_H
#define DRIPSTONE_SIMPLIFY_EXTRACT_H

#include "simplify/draft.h"

// Sizeable expressions that stand in several places.
void extract_repeated(Draft *draft);
// Parts of rules that are too long for a line.
void split_long_rules(Draft *draft);
// White space, familiar classes, and intricate ones that stand in several places.
void extract_classes(Draft *draft);

#endif
