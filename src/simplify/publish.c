#include "simplify/publish.h"

#include "base/hash.h"
#include "grammar/names.h"
#include "simplify/names.h"
#include "simplify/shapes.h"

typedef struct {
    Draft *draft;
    Grammar *grammar;
    IdArray order;    // the draft's rules, by first use
    uint32_t *user;   // for each of the draft's rules, the first that calls it, or NO_ID
    uint32_t *number; // for each of the draft's rules, its index in the grammar
    bool *is_variant; // for each of the draft's rules, whether another has its name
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

// Whether the rule is the first thing in its user, and that is a pair.
static bool is_key(const Publisher *self, uint32_t rule) {
    const Rule *user = draft_rule(self->draft, self->user[rule]);
    char *shape = shape_name(self->draft, user->body, user);
    bool pair = shape && !strcmp(shape, "pair");
    free(shape);
    return pair && parts_of(self->draft, &user->body, EXPR_SEQUENCE).items[0] ==
                       expr_rule(self->draft->grammar, rule);
}

// A word for where the rule is used. The parts of a variant take the variant's word.
static char *setting_of(const Publisher *self, uint32_t rule) {
    while (self->is_variant[self->user[rule]])
        rule = self->user[rule];
    return is_key(self, rule) ? string_copy("key")
                              : name_subject(draft_rule(self->draft, self->user[rule])->name);
}

// A name that is taken gets its setting as well, and failing that a number.
static char *unique_name(Publisher *self, uint32_t rule) {
    const char *name = draft_rule(self->draft, rule)->name;
    self->is_variant[rule] = !id_map_add(&self->wished, hash_bytes(name, strlen(name)));
    if (!self->is_variant[rule])
        return string_copy(names_add(&self->names, name));
    char *setting = setting_of(self, rule);
    char *wish =
        strstr(name, setting) ? string_copy(name) : string_format("%s_in_%s", name, setting);
    char *given = string_copy(names_add(&self->names, wish));
    free(wish);
    free(setting);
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

static void fill_in(Publisher *self, uint32_t rule) {
    Rule *published = &self->grammar->rules.items[self->number[rule]];
    free(published->name);
    published->name = unique_name(self, rule);
    published->body = copy_expr(self, draft_rule(self->draft, rule)->body);
}

static bool serves_variant(const Publisher *self, uint32_t rule, uint32_t first_helper) {
    while (rule >= first_helper)
        rule = self->user[rule];
    return self->is_variant[rule];
}

Grammar *publish(Draft *draft, uint32_t first_helper, uint32_t first_class) {
    size_t count = draft_rule_count(draft);
    Publisher self = {.draft = draft,
                      .grammar = grammar_new(),
                      .user = memory_zeroed(count, sizeof *self.user),
                      .number = memory_zeroed(count, sizeof *self.number),
                      .is_variant = memory_zeroed(count, sizeof *self.is_variant)};
    for (uint32_t rule = 1; rule < count; rule++)
        self.user[rule] = NO_ID;
    visit(&self, 0);
    for (int classes = 0; classes <= 1; classes++)
        array_each (rule, &self.order)
            if ((*rule >= first_class) == classes)
                self.number[*rule] =
                    grammar_add_rule(self.grammar, "", draft_rule(draft, *rule)->comment);

    // The first claim on a name has a function, and the last a part of a function's variant.
    for (uint32_t rule = 0; rule < first_helper; rule++)
        if (self.user[rule] != NO_ID)
            fill_in(&self, rule);
    for (int variants = 0; variants <= 1; variants++)
        array_each (rule, &self.order)
            if (*rule >= first_helper && serves_variant(&self, *rule, first_helper) == variants)
                fill_in(&self, *rule);
    array_free(&self.order);
    id_map_free(&self.wished);
    names_free(&self.names);
    free(self.user);
    free(self.number);
    free(self.is_variant);
    return self.grammar;
}
