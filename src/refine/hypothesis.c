#include "refine/hypothesis.h"

#define ENDLESS (UINT64_MAX / 4)

static void add_join(Hypothesis *self, Classes *classes, Symbol symbol, uint32_t first,
                     uint32_t second) {
    uint32_t join = classes_join(classes, symbol, first, second);
    if (!classes->joins.items[join].is_accident)
        array_push(&self->productions, (Production){.symbol = symbol,
                                                    .parts = {first, second},
                                                    .class = classes_of_join(classes, join),
                                                    .join = join});
}

static void add_bytes(Hypothesis *self, Classes *classes, uint32_t state) {
    Symbol symbol = symbol_of(state, SYMBOL_BYTE);
    size_t first = self->productions.count;
    byte_set_each (byte, &self->skeleton->states.items[state].bytes) {
        uint32_t class = classes_of_join(classes, classes_join(classes, symbol, byte, 0));
        size_t at = first;
        while (at < self->productions.count && self->productions.items[at].class != class)
            at++;
        if (at == self->productions.count)
            array_push(&self->productions, (Production){.symbol = symbol, .class = class});
        byte_set_add(&self->productions.items[at].bytes, byte);
    }
}

static Symbol prefix_symbol(const Skeleton *skeleton, uint32_t state) {
    return symbol_of(state,
                     skeleton->states.items[state].previous.count ? SYMBOL_PREFIX : SYMBOL_START);
}

static void add_state(Hypothesis *self, Classes *classes, uint32_t index) {
    const Skeleton *skeleton = self->skeleton;
    const State *state = &skeleton->states.items[index];
    const IdArray *kept = self->kept.items;
    Symbol own = prefix_symbol(skeleton, index);
    Symbol item = state->callee == NO_ID ? symbol_of(index, SYMBOL_BYTE)
                                         : phrase_symbol(skeleton, state->callee);
    if (symbol_kind(own) == SYMBOL_START)
        add_join(self, classes, own, 0, 0);
    add_bytes(self, classes, index);
    array_each (previous, &state->previous)
        array_each (before, &kept[prefix_symbol(skeleton, *previous)])
            array_each (next, &kept[item])
                add_join(self, classes, own, *before, *next);
    if (state->accepting)
        array_each (whole, &kept[own])
            add_join(self, classes, phrase_symbol(skeleton, state->phrase), *whole, 0);
}

uint64_t production_cost(const Hypothesis *self, const Production *production) {
    uint64_t cost = symbol_kind(production->symbol) == SYMBOL_BYTE ? COST_OF_BYTE : 1;
    for (uint32_t i = 0; i < symbol_arity(production->symbol); i++)
        cost += self->uses.items[production->parts[i]].least_cost;
    return MIN_OF(cost, ENDLESS);
}

static void find_costs(Hypothesis *self) {
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = 0; i < self->productions.count; i++) {
            ClassUse *made = &self->uses.items[self->productions.items[i].class];
            uint64_t cost = production_cost(self, &self->productions.items[i]);
            if (cost < made->least_cost) {
                made->least_cost = cost;
                made->cheapest = i;
                changed = true;
            }
        }
    }
}

// Breadth first from the root. A class that is not kept has no makers, and is never reached.
static void find_users(Hypothesis *self) {
    IdArray order = {0};
    array_each (root, &self->kept.items[phrase_symbol(self->skeleton, 0)]) {
        self->uses.items[*root].distance = 0;
        array_push(&order, *root);
    }
    for (size_t next = 0; next < order.count; next++) {
        const ClassUse *whole = &self->uses.items[order.items[next]];
        array_each (maker, &whole->makers) {
            const Production *production = &self->productions.items[*maker];
            // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a maker is a production
            for (uint32_t i = 0; i < symbol_arity(production->symbol); i++) {
                ClassUse *part = &self->uses.items[production->parts[i]];
                array_push(&part->users, *maker);
                if (part->distance == NO_ID) {
                    part->distance = whole->distance + 1;
                    array_push(&order, production->parts[i]);
                }
            }
        }
    }
    array_free(&order);
}

Hypothesis hypothesis_new(const Skeleton *skeleton, Classes *classes) {
    Hypothesis self = {.skeleton = skeleton};
    array_resize(&self.kept, skeleton->states.count * SYMBOL_KINDS);
    for (uint32_t i = 0; i < classes->classes.count; i++)
        if (classes->classes.items[i].kept)
            array_push(&self.kept.items[classes->classes.items[i].symbol], i);
    for (uint32_t state = 0; state < skeleton->states.count; state++)
        add_state(&self, classes, state);

    array_resize(&self.uses, classes->classes.count);
    array_each (use, &self.uses)
        *use = (ClassUse){.least_cost = ENDLESS, .distance = NO_ID};
    find_costs(&self);
    for (uint32_t i = 0; i < self.productions.count; i++) {
        const Production *production = &self.productions.items[i];
        if (classes->classes.items[production->class].kept &&
            production_cost(&self, production) < ENDLESS)
            array_push(&self.uses.items[production->class].makers, i);
    }
    find_users(&self);
    return self;
}

void hypothesis_free(Hypothesis *self) {
    array_each (use, &self->uses) {
        array_free(&use->makers);
        array_free(&use->users);
    }
    array_each (kept, &self->kept)
        array_free(kept);
    array_free(&self->productions);
    array_free(&self->uses);
    array_free(&self->kept);
}
