#include "grammar/condense.h"

#include "base/hash.h"
#include "grammar/partition.h"

typedef struct {
    const Grammar *grammar;
    Grammar *condensed;
    uint32_t *blocks;
    IdMap number_of; // by block
    IdArray order;   // the blocks, by first use
} Condenser;

static uint64_t hash_expr(const Grammar *grammar, ExprId id, const uint32_t *blocks) {
    const Expr *expr = grammar_expr(grammar, id);
    if (!expr->count)
        return hash_mix(expr->kind, expr->kind == EXPR_RULE ? blocks[expr->rule] : id);
    uint64_t hash = hash_mix(expr->kind, (uint64_t)expr->min << 32 | expr->max);
    for (uint32_t i = 0; i < expr->count; i++) {
        uint64_t part = hash_expr(grammar, expr->parts[i], blocks);
        hash = expr->kind == EXPR_CHOICE ? hash + hash_mix(0, part) : hash_mix(hash, part);
    }
    return hash;
}

static uint64_t rule_signature(const void *context, uint32_t index, const uint32_t *blocks) {
    const Grammar *grammar = context;
    const Rule *rule = &grammar->rules.items[index];
    uint64_t name = hash_mix(hash_bytes(rule->name, strlen(rule->name)), rule->role);
    return hash_mix(name, hash_expr(grammar, rule->body, blocks));
}

static ExprId call_block(void *context, const Expr *leaf) {
    Condenser *self = context;
    uint32_t block = self->blocks[leaf->rule];
    uint32_t number = *id_map_at(&self->number_of, block, self->order.count);
    if (number == self->order.count)
        array_push(&self->order, block);
    return expr_rule(self->condensed, number);
}

Grammar *grammar_condensed(const Grammar *grammar) {
    Condenser self = {grammar, grammar_new(),
                      .blocks = partition(grammar->rules.count, rule_signature, grammar)};
    call_block(&self, &(Expr){.rule = 0});
    for (uint32_t i = 0; i < self.order.count; i++) {
        uint32_t rule = self.order.items[i];
        grammar_add_like(self.condensed, grammar, rule);
        self.condensed->rules.items[i].body = expr_copy(
            self.condensed, grammar, grammar->rules.items[rule].body, EXPR_RULE, call_block, &self);
    }
    free(self.blocks);
    id_map_free(&self.number_of);
    array_free(&self.order);
    return self.condensed;
}
