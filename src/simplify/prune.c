// Each edit is a guess, and is kept if the minimal machine stays the same with the callees
// unfolded: regular ones down to the bytes, recursive ones once. A rule is never unfolded within
// itself, since that would let it vouch for its own loss.
#include "simplify/prune.h"

#include "simplify/express.h"
#include "simplify/minimize.h"
#include "simplify/routines.h"
#include "simplify/shapes.h"

typedef struct {
    Draft *draft;
    CallGraph graph;
    Machine *unfolded; // for each rule, from its current body; without states if too large
    Machine *flat;     // the same for regular rules alone, borrowed
} Pruner;

// Without states if it is too large.
static Machine unfold(Pruner *self, ExprId id, const Machine *callees) {
    Machine own = machine_from_expr(self->draft, id);
    machine_minimize(&own, &self->draft->effort);
    Machine machine = machine_unfolded(&own, callees, &self->draft->effort);
    machine_free(&own);
    return machine;
}

// Zero if it is not known.
static uint64_t language_of(Pruner *self, ExprId id) {
    Machine machine = unfold(self, id, self->unfolded);
    uint64_t fingerprint = machine.count ? machine_fingerprint(&machine) : 0;
    machine_free(&machine);
    return fingerprint;
}

static bool others_begin_alike(Draft *draft, Parts alternatives, size_t index) {
    ByteSet own = shape_edge(draft, alternatives.items[index], FRONT);
    for (size_t i = 0; i < alternatives.count; i++)
        if (i != index)
            own = byte_set_difference(own, shape_edge(draft, alternatives.items[i], FRONT));
    return byte_set_is_empty(own);
}

static bool neighbour_may_absorb(Draft *draft, Parts parts, size_t index) {
    ExprId id = parts.items[index];
    const Expr *expr = draft_expr(draft, id);
    if (expr->kind == EXPR_BYTES || expr->min || expr->kind == EXPR_CHOICE)
        return false;
    for (Side side = FRONT; side <= BACK; side++) {
        size_t beside = side == FRONT ? index + 1 : index - 1;
        if (beside < parts.count && byte_set_within(shape_edge(draft, id, side),
                                                    shape_edge(draft, parts.items[beside], side)))
            return true;
    }
    return false;
}

// Appends the expressions that lack one part of `id` which may well be needless.
static void list_removals(Draft *draft, ExprId id, IdArray *found) {
    const Expr *expr = draft_expr(draft, id);
    Parts parts = {expr->parts, expr->count};
    IdArray edited = {0};
    parts_append(&edited, parts);
    for (size_t i = 0; i < edited.count && draft->effort > 0; i++) {
        size_t first = found->count;
        if (expr->kind == EXPR_CHOICE && others_begin_alike(draft, parts, i))
            array_push(found, EXPR_NOTHING);
        if (expr->kind == EXPR_SEQUENCE && neighbour_may_absorb(draft, parts, i))
            array_push(found, EXPR_EMPTY);
        list_removals(draft, parts.items[i], found);
        for (size_t j = first; j < found->count; j++) {
            edited.items[i] = found->items[j];
            found->items[j] = draft_with_parts(draft, id, parts_in(&edited));
        }
        edited.items[i] = parts.items[i];
    }
    array_free(&edited);
}

// Appends the bodies that call, in place of a rule that only this one uses, one of the same name.
static void list_exchanges(Pruner *self, uint32_t rule, IdArray *found) {
    Draft *draft = self->draft;
    ExprId body = draft_rule(draft, rule)->body;
    array_each (old, &self->graph.order) {
        if (!*old || draft_count_calls(draft, body, *old) != self->graph.uses[*old])
            continue;
        array_each (other, &self->graph.order) {
            bool in_use = self->graph.uses[*other] && self->unfolded[*other].count;
            if (other != old && in_use &&
                !strcmp(draft_rule(draft, *old)->name, draft_rule(draft, *other)->name))
                array_push(found, draft_replace(draft, body, expr_rule(draft->grammar, *old),
                                                expr_rule(draft->grammar, *other)));
        }
    }
}

static void count_uses(Pruner *self, ExprId body, int step) {
    IdArray calls = {0};
    draft_list_calls(self->draft, body, &calls);
    array_each (callee, &calls)
        self->graph.uses[*callee] += step;
    array_free(&calls);
}

static bool prune_once(Pruner *self, uint32_t rule) {
    Draft *draft = self->draft;
    ExprId *body = &draft_rule(draft, rule)->body, before = *body;
    IdArray guesses = {0};
    if (draft_has_calls(draft, before)) { // any other came from a minimal machine
        list_removals(draft, before, &guesses);
        if (!self->graph.regular[rule]) // a regular one might come to call itself
            list_exchanges(self, rule, &guesses);
    }
    uint64_t language = guesses.count ? language_of(self, before) : 0;
    array_each (guess, &guesses) {
        if (language && draft->effort > 0 && language_of(self, *guess) == language) {
            *body = rebuild(draft, *guess);
            count_uses(self, before, -1);
            count_uses(self, *body, 1);
            break;
        }
    }
    array_free(&guesses);
    return *body != before;
}

static void remember_body(Pruner *self, uint32_t rule) {
    if (self->draft->effort > 0)
        self->unfolded[rule] = unfold(self, draft_rule(self->draft, rule)->body, self->flat);
    if (self->graph.regular[rule])
        self->flat[rule] = self->unfolded[rule];
}

bool prune_rules(Draft *draft) {
    Pruner self = {.draft = draft,
                   .graph = draft_call_graph(draft),
                   .unfolded = memory_zeroed(draft_rule_count(draft), sizeof(Machine)),
                   .flat = memory_zeroed(draft_rule_count(draft), sizeof(Machine))};
    array_each (rule, &self.graph.order)
        remember_body(&self, *rule);
    bool changed = false;
    array_each (rule, &self.graph.order) {
        Machine own = self.unfolded[*rule];
        self.unfolded[*rule] = (Machine){0};
        bool pruned = false;
        while (draft->effort > 0 && prune_once(&self, *rule))
            changed = pruned = true;
        if (pruned) {
            machine_free(&own);
            remember_body(&self, *rule);
        } else {
            self.unfolded[*rule] = own;
        }
    }
    machines_delete(self.unfolded, draft_rule_count(draft));
    free(self.flat);
    call_graph_free(&self.graph);
    return changed;
}
