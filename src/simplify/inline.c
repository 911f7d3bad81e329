#include "simplify/inline.h"

#include "simplify/names.h"
#include "simplify/trial.h"

enum {
    INLINED_SIZE_LIMIT = 6000,
    REUSED_SIZE_MINIMUM = 3 * WORD_SIZE + 1, // smaller bodies recur by chance
};

static bool is_trivial(const Draft *draft, ExprId body) {
    ExprId starred = draft_starred(draft, body);
    return !draft_expr(draft, body)->count || draft_is_literal(draft, body) ||
           (starred != NO_ID && draft_expr(draft, starred)->kind == EXPR_BYTES);
}

static bool same_name(const Draft *draft, uint32_t a, uint32_t b) {
    return !strcmp(draft_rule(draft, a)->name, draft_rule(draft, b)->name);
}

// Returns false if that would make the caller too large.
static bool inline_into(Draft *draft, uint32_t caller, uint32_t callee) {
    ExprId *body = &draft_rule(draft, caller)->body, inlined = draft_rule(draft, callee)->body;
    uint64_t calls = draft_count_calls(draft, *body, callee);
    if (!calls || caller == callee)
        return true;
    if (draft_size(draft, *body) + calls * draft_size(draft, inlined) > INLINED_SIZE_LIMIT)
        return false;
    *body = draft_replace(draft, *body, expr_rule(draft->grammar, callee), inlined);
    return true;
}

static void inline_everywhere(Trial *trial, uint32_t callee) {
    array_each (caller, &trial->graph.order)
        inline_into(trial->draft, *caller, callee);
}

// The rule's classes together: inlining only some of them would join nothing.
static bool try_inlining_namesakes(Draft *draft, uint32_t rule) {
    Trial trial = trial_begin(draft);
    array_each (id, &trial.graph.order)
        if (*id && trial.graph.regular[*id] && same_name(draft, *id, rule))
            inline_everywhere(&trial, *id);
    return trial_keep_if_better(&trial);
}

static bool try_inlining(Draft *draft, uint32_t rule) {
    Trial trial = trial_begin(draft);
    inline_everywhere(&trial, rule);
    return trial_keep_if_better(&trial);
}

// Down to the bytes, which undoes any odd way in which the callees share them out.
static bool try_flattening(Draft *draft, uint32_t rule) {
    Trial trial = trial_begin(draft);
    for (size_t i = trial.graph.order.count; i--;) {
        if (!inline_into(draft, rule, trial.graph.order.items[i])) {
            trial_undo(&trial);
            return false;
        }
    }
    return trial_keep_if_better(&trial);
}

// How many rules in use have this one's name, and which of them comes last in call order.
static size_t count_namesakes(const Draft *draft, const CallGraph *graph, uint32_t rule,
                              uint32_t *last) {
    size_t count = 0;
    array_each (id, &graph->order) {
        if (same_name(draft, *id, rule)) {
            count++;
            *last = *id;
        }
    }
    return count;
}

// An alias that is about to go leaves its name to a rule that served it alone.
static void bequeath_name(Draft *draft, const CallGraph *graph, uint32_t alias) {
    Rule *old = draft_rule(draft, alias);
    const Expr *body = draft_expr(draft, old->body);
    if (body->kind != EXPR_RULE || graph->uses[body->rule] != 1)
        return;
    Rule *heir = draft_rule(draft, body->rule), before = *heir;
    if (name_is_better(old->name, heir->name, true)) {
        *heir = (Rule){old->name, old->comment, heir->body};
        *old = (Rule){before.name, before.comment, old->body};
    }
}

static bool says_nothing(Draft *draft, const CallGraph *graph, uint32_t rule) {
    const Rule *own = draft_rule(draft, rule);
    bool entry =
        draft_rule(draft, 0)->body == expr_rule(draft->grammar, rule) && graph->uses[rule] == 1;
    return is_trivial(draft, own->body) ||
           (entry && (is_wrapper(draft, own->body) || name_worth(own->name) == NAME_EMPTY));
}

static bool improve_rule(Draft *draft, const CallGraph *graph, uint32_t rule) {
    bool changed = graph->regular[rule] && draft_has_calls(draft, draft_rule(draft, rule)->body) &&
                   try_flattening(draft, rule);
    ExprId body = draft_rule(draft, rule)->body;
    if (!rule || draft_count_calls(draft, body, rule))
        return changed;
    uint32_t last = rule;
    bool shares_name = count_namesakes(draft, graph, rule, &last) > 1;
    if (says_nothing(draft, graph, rule)) {
        if (!shares_name && !changed)
            bequeath_name(draft, graph, rule);
        Trial trial = trial_begin(draft);
        inline_everywhere(&trial, rule);
        trial_keep(&trial);
        return true;
    }
    if (shares_name && last == rule && graph->regular[rule] && try_inlining_namesakes(draft, rule))
        return true;
    // Levels of precedence stay apart, though one rule for them all would be shorter.
    bool may_go = graph->regular[rule] || shares_name || is_wrapper(draft, body);
    return (may_go && try_inlining(draft, rule)) || changed;
}

bool inline_rules(Draft *draft) {
    CallGraph first = draft_call_graph(draft), graph = draft_call_graph(draft);
    bool changed = false;
    array_each (rule, &first.order) {
        if (draft->effort > 0 && (!*rule || graph.uses[*rule]) &&
            improve_rule(draft, &graph, *rule)) {
            call_graph_free(&graph);
            graph = draft_call_graph(draft);
            changed = true;
        }
    }
    call_graph_free(&first);
    call_graph_free(&graph);
    return changed;
}

bool reuse_rules(Draft *draft) {
    CallGraph graph = draft_call_graph(draft);
    bool changed = false;
    array_each (rule, &graph.order) {
        ExprId body = draft_rule(draft, *rule)->body, call = expr_rule(draft->grammar, *rule);
        if (!*rule || draft->effort <= 0 || draft_size(draft, body) < REUSED_SIZE_MINIMUM ||
            is_trivial(draft, body) || name_worth(draft_rule(draft, *rule)->name) == NAME_EMPTY)
            continue;
        array_each (other, &graph.order) {
            ExprId *user = &draft_rule(draft, *other)->body, before = *user;
            if (other != rule && draft_size(draft, before) >= draft_size(draft, body))
                *user = draft_replace(draft, before, body, call);
            changed |= *user != before;
        }
    }
    call_graph_free(&graph);
    return changed;
}
