#include "grammar/levels.h"

// operand (joint operand)*
typedef struct {
    ExprId operand, joint;
} Level;

static bool as_level(Grammar *grammar, const Rule *rule, Level *level) {
    const Expr *body = grammar_expr(grammar, rule->body);
    if (!rule_is_phrase(rule) || body->kind != EXPR_SEQUENCE || body->count != 2)
        return false;
    const Expr *loop = grammar_expr(grammar, body->parts[1]);
    if (loop->min || loop->max != UNBOUNDED)
        return false;
    const Expr *round = grammar_expr(grammar, loop->parts[0]);
    if (round->kind != EXPR_SEQUENCE || round->parts[round->count - 1] != body->parts[0])
        return false;
    *level = (Level){body->parts[0], expr_sequence(grammar, round->parts, round->count - 1)};
    return true;
}

static ExprId body_of(Grammar *grammar, Level level) {
    ExprId round = expr_sequence(grammar, (ExprId[]){level.joint, level.operand}, 2);
    ExprId parts[] = {level.operand, expr_repeat(grammar, round, 0, UNBOUNDED)};
    return expr_sequence(grammar, parts, 2);
}

void grammar_join_levels(Grammar *grammar) {
    // From the last rule up, since a level mostly comes before the one that it calls.
    for (uint32_t i = grammar->rules.count; i--;) {
        Level outer, inner;
        if (!as_level(grammar, &grammar->rules.items[i], &outer))
            continue;
        const Expr *call = grammar_expr(grammar, outer.operand);
        if (call->kind != EXPR_RULE ||
            !as_level(grammar, &grammar->rules.items[call->rule], &inner))
            continue;
        inner.joint = expr_choice(grammar, (ExprId[]){outer.joint, inner.joint}, 2);
        grammar->rules.items[i].body = body_of(grammar, inner);
    }
}
