// Rewrites where the shortest form is not the clearest: statements that share their last part
// get an alternative each, a range of numbers one for each length, and a list of fixed length
// a count.
#ifndef DRIPSTONE_SIMPLIFY_LAYOUT_H
#define DRIPSTONE_SIMPLIFY_LAYOUT_H

#include "simplify/draft.h"

void lay_out_rules(Draft *draft);

#endif
