// Constructors that factor as they build. They use no repeat but the star, and write an optional
// part as a choice with the empty string, so that equal beginnings and ends stay visible.
#ifndef DRIPSTONE_SIMPLIFY_ALGEBRA_H
#define DRIPSTONE_SIMPLIFY_ALGEBRA_H

#include "simplify/draft.h"

ExprId factored_choice(Draft *draft, Parts alternatives);
ExprId factored_star(Draft *draft, ExprId part);

#endif
