// A range of numbers reads best with an alternative for each length, as in
// `digit | [1-9] digit | "1" digit{2}`. So do hexadecimal codes, and the escapes that pair them.
#ifndef DRIPSTONE_SIMPLIFY_NUMERALS_H
#define DRIPSTONE_SIMPLIFY_NUMERALS_H

#include "simplify/draft.h"

// Rewrites each such range within `id`, unless that makes it much larger.
ExprId sort_numerals(Draft *draft, ExprId id);

#endif
