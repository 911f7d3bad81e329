#include "simplify/publish.h"

#include "base/hash.h"
#include "grammar/names.h"
#include "simplify/names.h"

typedef struct {
    const Draft *draft;
    Grammar *grammar;
    IdArray order;    // the draft's rules, by first use
    uint32_t *user;   // for each of the draft's rules, the first that calls it, or NO_ID
    uint32_t *number; // for each of the draft's rules, its index in the grammar
    IdMap wished;     // the hashes of the draft's names so far
    Names names;
} Publisher;

static void visit(Publisher *self, uint32_t rule) {
    IdArray calls = {0};
    array_push(&self->order, rule);
    draft_list_calls(self->draft, draft_rule(self->draft, rule)->body, &calls);
    array_each (callee, &calls) {
        if (self->user[*callee] == NO_ID) {
            self->user[*callee] = rule;
            visit(self, *callee);
        }
    }
    array_free(&calls);
}

// A name that is taken gets its user's as well, and failing that a number.
static char *unique_name(Publisher *self, uint32_t rule) {
    const char *name = draft_rule(self->draft, rule)->name;
    char *place = name_subject(draft_rule(self->draft, self->user[rule])->name);
    bool first = id_map_add(&self->wished, hash_bytes(name, strlen(name)));
    char *wish =
        first || strstr(name, place) ? string_copy(name) : string_format("%s_in_%s", name, place);
    char *given = string_copy(names_add(&self->names, wish));
    free(wish);
    free(place);
    return given;
}

static ExprId copy_expr(Publisher *self, ExprId id) {
    const Expr *expr = draft_expr(self->draft, id);
    if (expr->kind == EXPR_BYTES)
        return expr_bytes(self->grammar, expr->bytes);
    if (expr->kind == EXPR_RULE)
        return expr_rule(self->grammar, self->number[expr->rule]);
    if (expr->kind == EXPR_REPEAT)
        return expr_repeat(self->grammar, copy_expr(self, expr->parts[0]), expr->min, expr->max);
    IdArray parts = {0};
    for (uint32_t i = 0; i < expr->count; i++)
        array_push(&parts, copy_expr(self, expr->parts[i]));
    ExprId copy = expr->kind == EXPR_CHOICE
                      ? expr_choice(self->grammar, parts.items, parts.count)
                      : expr_sequence(self->grammar, parts.items, parts.count);
    array_free(&parts);
    return copy;
}

Grammar *publish(const Draft *draft, uint32_t first_class) {
    size_t count = draft_rule_count(draft);
    Publisher self = {.draft = draft,
                      .grammar = grammar_new(),
                      .user = memory_zeroed(count, sizeof *self.user),
                      .number = memory_zeroed(count, sizeof *self.number)};
    for (uint32_t rule = 1; rule < count; rule++)
        self.user[rule] = NO_ID;
    visit(&self, 0);
    for (int classes = 0; classes <= 1; classes++)
        array_each (rule, &self.order)
            if ((*rule >= first_class) == classes)
                self.number[*rule] =
                    grammar_add_rule(self.grammar, "", draft_rule(draft, *rule)->comment);

    // In the draft's order, so that functions have the first claim on a name.
    for (uint32_t rule = 0; rule < count; rule++) {
        if (self.user[rule] == NO_ID)
            continue;
        Rule *published = &self.grammar->rules.items[self.number[rule]];
        free(published->name);
        published->name = unique_name(&self, rule);
        published->body = copy_expr(&self, draft_rule(draft, rule)->body);
    }
    array_free(&self.order);
    id_map_free(&self.wished);
    names_free(&self.names);
    free(self.user);
    free(self.number);
    return self.grammar;
}
