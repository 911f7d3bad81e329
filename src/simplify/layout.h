// Rewrites where the shortest form is not the clearest: statements that share their last part get
// an alternative each, a list gets a loop of its own or a count, and numerals are sorted.
#ifndef DRIPSTONE_SIMPLIFY_LAYOUT_H
#define DRIPSTONE_SIMPLIFY_LAYOUT_H

#include "simplify/draft.h"

void lay_out_rules(Draft *draft);

#endif
