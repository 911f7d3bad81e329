#include "simplify/covered.h"

#include "simplify/express.h"

// The symbols and calls that an expression derives with nothing beside them.
typedef struct {
    Draft *draft;
    uint32_t
        edited; // the rule that is never followed, or it could vouch for its own loss; or NO_ID
    ByteSet bytes;
    IdMap rules;
} Singles;

static bool is_optional(const Draft *draft, ExprId id) {
    const Expr *expr = draft_expr(draft, id);
    return expr->kind == EXPR_REPEAT && !expr->min;
}

static uint32_t count_needed(const Draft *draft, const Expr *expr) {
    uint32_t needed = 0;
    for (uint32_t i = 0; i < expr->count && expr->kind == EXPR_SEQUENCE; i++)
        needed += !is_optional(draft, expr->parts[i]);
    return needed;
}

static void gather(Singles *self, ExprId id) {
    const Expr *expr = draft_expr(self->draft, id);
    self->draft->effort--;
    self->bytes = byte_set_union(self->bytes, expr->bytes);
    if (expr->kind == EXPR_RULE && id_map_add(&self->rules, expr->rule) &&
        expr->rule != self->edited)
        gather(self, draft_rule(self->draft, expr->rule)->body);
    uint32_t needed = count_needed(self->draft, expr);
    for (uint32_t i = 0; i < expr->count && needed <= 1 && expr->min <= 1; i++)
        if (!needed || !is_optional(self->draft, expr->parts[i]))
            gather(self, expr->parts[i]);
}

// The alternative, or EXPR_NOTHING if the others cover it.
static ExprId unless_covered(Draft *draft, uint32_t rule, Parts alternatives, size_t index) {
    const Expr *own = draft_expr(draft, alternatives.items[index]);
    if (own->kind != EXPR_BYTES && own->kind != EXPR_RULE)
        return alternatives.items[index];
    Singles singles = {.draft = draft, .edited = rule};
    for (size_t i = 0; i < alternatives.count; i++)
        if (i != index)
            gather(&singles, alternatives.items[i]);
    bool is_covered = own->kind == EXPR_RULE ? id_map_has(&singles.rules, own->rule)
                                             : byte_set_within(own->bytes, singles.bytes);
    id_map_free(&singles.rules);
    return is_covered ? EXPR_NOTHING : alternatives.items[index];
}

static ExprId without_covered(Draft *draft, uint32_t rule, ExprId id) {
    const Expr *expr = draft_expr(draft, id);
    if (!expr->count || draft->effort <= 0)
        return id;
    if (count_needed(draft, expr) > 1) // gathering never comes in here, so any rule may vouch
        rule = NO_ID;
    IdArray parts = {0};
    for (uint32_t i = 0; i < expr->count; i++)
        array_push(&parts, without_covered(draft, rule, expr->parts[i]));
    for (size_t i = 0; i < parts.count && expr->kind == EXPR_CHOICE; i++)
        parts.items[i] = unless_covered(draft, rule, parts_in(&parts), i);
    id = draft_with_parts(draft, id, parts_in(&parts));
    array_free(&parts);
    return id;
}

void drop_covered_alternatives(Draft *draft) {
    CallGraph graph = draft_call_graph(draft);
    array_each (rule, &graph.order) {
        ExprId before = draft_rule(draft, *rule)->body,
               after = without_covered(draft, *rule, before);
        if (after != before)
            draft_rule(draft, *rule)->body = rebuild_thoroughly(draft, after);
    }
    call_graph_free(&graph);
}
