// What an expression looks like, for choosing names and guessing at rewrites. The answers are
// estimates, on which no language depends.
#ifndef DRIPSTONE_SIMPLIFY_SHAPES_H
#define DRIPSTONE_SIMPLIFY_SHAPES_H

#include "simplify/draft.h"

// The bytes with which its strings begin, or end.
ByteSet shape_edge(Draft *draft, ExprId id, Side side);
// For a bracket or quote that stands on that side of a phrase, the one on the other; or -1.
int shape_partner(int byte, Side side);
// Among tokens, the text of the keyword that the expression is; otherwise null.
const char *shape_keyword(const Draft *draft, ExprId id);
// The name of the familiar phrase that it looks like, such as "exponent", or null. The result
// belongs to the caller. `owner` is the rule that it is a part of.
char *shape_name(Draft *draft, ExprId id, const Rule *owner);

#endif
