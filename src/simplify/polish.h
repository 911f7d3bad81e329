// Writes an expression as a person would: with `?`, `+` and counts, a list's first item before
// its loop, keywords whole, and alternatives in a fixed order.
#ifndef DRIPSTONE_SIMPLIFY_POLISH_H
#define DRIPSTONE_SIMPLIFY_POLISH_H

#include "simplify/draft.h"

ExprId polish(Draft *draft, ExprId id);

#endif
