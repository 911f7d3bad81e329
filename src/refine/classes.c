#include "refine/classes.h"

#include "base/hash.h"

void classes_free(Classes *self) {
    array_each (class, &self->classes)
        array_free(&class->text);
    array_each (node, &self->nodes) {
        array_free(&node->left);
        array_free(&node->right);
    }
    array_free(&self->classes);
    array_free(&self->joins);
    array_free(&self->nodes);
    array_free(&self->scratch);
    id_map_free(&self->root_of_symbol);
    id_map_free(&self->join_of_parts);
}

static void append_class(const Classes *self, uint32_t class, Text *text) {
    text_append(text, self->classes.items[class].text.items, self->classes.items[class].text.count);
}

static void append_join(const Classes *self, const Join *join, Text *text) {
    if (symbol_kind(join->symbol) == SYMBOL_BYTE)
        array_push(text, join->parts[0]);
    for (uint32_t i = 0; i < symbol_arity(join->symbol); i++)
        append_class(self, join->parts[i], text);
}

static uint32_t add_leaf(Classes *self, uint32_t class) {
    array_push(&self->nodes,
               (DecisionNode){.symbol = self->classes.items[class].symbol, .class = class});
    return self->nodes.count - 1;
}

// Returns its leaf.
static uint32_t add_class(Classes *self, const Join *representative) {
    Class class = {.symbol = representative->symbol};
    append_join(self, representative, &class.text);
    array_push(&self->classes, class);
    return add_leaf(self, self->classes.count - 1);
}

uint32_t classes_join(Classes *self, Symbol symbol, uint32_t first, uint32_t second) {
    uint32_t index = *id_map_at(
        &self->join_of_parts, hash_mix(symbol, (uint64_t)first << 32 | second), self->joins.count);
    if (index < self->joins.count)
        return index;
    Join join = {.symbol = symbol,
                 .parts = {first, second},
                 .node = id_map_get(&self->root_of_symbol, symbol)};
    if (join.node == NO_ID) {
        join.node = add_class(self, &join);
        id_map_put(&self->root_of_symbol, symbol, join.node);
    }
    array_push(&self->joins, join);
    return index;
}

bool classes_parts_are_kept(const Classes *self, const Join *join) {
    for (uint32_t i = 0; i < symbol_arity(join->symbol); i++)
        if (!self->classes.items[join->parts[i]].kept)
            return false;
    return true;
}

void classes_join_in_context(const Classes *self, const Join *join, uint32_t node, Text *text) {
    const DecisionNode *context = &self->nodes.items[node];
    text_splice(text, 0, text->count, context->left.items, context->left.count);
    append_join(self, join, text);
    text_append(text, context->right.items, context->right.count);
}

uint32_t classes_of_join(Classes *self, uint32_t index) {
    Join *join = &self->joins.items[index];
    const DecisionNode *node = &self->nodes.items[join->node];
    while (node->class == NO_ID) {
        classes_join_in_context(self, join, join->node, &self->scratch);
        join->node = node->children[oracle_accepts(self->oracle, &self->scratch)];
        node = &self->nodes.items[join->node];
    }
    return node->class;
}

bool classes_sort(Classes *self, const Derivation *derivation, IdArray *joins) {
    IdArray stack = {0};
    array_reserve(&stack, derivation->count);
    joins->count = 0;
    bool all_kept = true;
    array_each (step, derivation) {
        uint32_t parts[2] = {step->byte, 0};
        for (uint32_t i = symbol_arity(step->symbol); i--;)
            parts[i] = array_pop(&stack);
        array_push(joins, classes_join(self, step->symbol, parts[0], parts[1]));
        array_push(&stack, classes_of_join(self, array_last(joins)));
        all_kept &= self->classes.items[array_last(&stack)].kept;
    }
    array_free(&stack);
    return all_kept;
}

// The texts around what step `at` makes, when the steps before it have been substituted.
static void context_of_step(Classes *self, const Derivation *derivation, const IdArray *joins,
                            size_t at, Text *left, Text *right) {
    IdArray stack = {0};
    for (size_t i = 0; i <= at; i++) {
        stack.count -= symbol_arity(derivation->items[i].symbol);
        array_push(&stack, classes_of_join(self, joins->items[i]));
    }
    left->count = 0;
    for (size_t i = 0; i + 1 < stack.count; i++)
        append_class(self, stack.items[i], left);
    array_free(&stack);
    derivation_text(
        &(Derivation){.items = derivation->items + at + 1, .count = derivation->count - at - 1},
        right);
}

void classes_substitute(Classes *self, const Derivation *derivation, const IdArray *joins,
                        size_t count, Text *text) {
    if (!count) {
        derivation_text(derivation, text);
        return;
    }
    Text right = {0};
    context_of_step(self, derivation, joins, count - 1, text, &right);
    append_class(self, classes_of_join(self, joins->items[count - 1]), text);
    text_append(text, right.items, right.count);
    array_free(&right);
}

void classes_split(Classes *self, const Derivation *derivation, const IdArray *joins, size_t count,
                   bool verdict, Text *accepted, Text *rejected) {
    size_t same = 0;
    for (size_t flipped = count; same + 1 < flipped;) {
        size_t middle = (same + flipped) / 2;
        classes_substitute(self, derivation, joins, middle, accepted);
        *(oracle_accepts(self->oracle, accepted) == verdict ? &same : &flipped) = middle;
    }
    classes_substitute(self, derivation, joins, same, verdict ? accepted : rejected);
    classes_substitute(self, derivation, joins, same + 1, verdict ? rejected : accepted);

    DecisionNode test = {.symbol = derivation->items[same].symbol, .class = NO_ID};
    context_of_step(self, derivation, joins, same, &test.left, &test.right);
    Join *join = &self->joins.items[joins->items[same]];
    uint32_t old_leaf = join->node;
    test.children[!verdict] = add_leaf(self, self->nodes.items[old_leaf].class);
    test.children[verdict] = join->node = add_class(self, join);
    self->nodes.items[old_leaf] = test;
}
