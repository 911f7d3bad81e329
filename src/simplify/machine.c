#include "simplify/machine.h"

#include "base/hash.h"

int move_compare(const void *left, const void *right) {
    const Move *a = left, *b = right;
    if (a->callee != b->callee)
        return a->callee < b->callee ? -1 : 1;
    return (a->to > b->to) - (a->to < b->to);
}

Machine machine_new(void) {
    Machine machine = {0};
    array_resize(&machine, 2);
    machine.items[1].accepting = true;
    return machine;
}

Machine machine_copy(const Machine *self) {
    Machine copy = {0};
    array_resize(&copy, self->count);
    for (uint32_t state = 0; state < self->count; state++) {
        copy.items[state].accepting = self->items[state].accepting;
        array_each (move, &self->items[state].moves)
            machine_add_move(&copy, state, *move);
    }
    return copy;
}

Machine machine_reversed(const Machine *self) {
    Machine reversed = {0};
    array_resize(&reversed, self->count + 1);
    for (uint32_t state = 0; state < self->count; state++) {
        reversed.items[state + 1].accepting = state == 0;
        if (self->items[state].accepting)
            machine_add_empty(&reversed, 0, state + 1);
        array_each (move, &self->items[state].moves)
            machine_add_move(&reversed, move->to + 1, (Move){state + 1, move->callee, move->bytes});
    }
    return reversed;
}

void machine_free(Machine *self) {
    array_each (state, self)
        array_free(&state->moves);
    array_free(self);
}

void machines_delete(Machine *machines, size_t count) {
    for (size_t i = 0; i < count; i++)
        machine_free(&machines[i]);
    free(machines);
}

uint32_t machine_add_state(Machine *self) {
    array_push(self, (State){0});
    return self->count - 1;
}

void machine_add_move(Machine *self, uint32_t from, Move move) {
    array_push(&self->items[from].moves, move);
}

void machine_add_empty(Machine *self, uint32_t from, uint32_t to) {
    machine_add_move(self, from, (Move){.to = to, .callee = MOVE_EMPTY});
}

void machine_embed(Machine *self, const Machine *part, uint32_t from, uint32_t to) {
    uint32_t base = self->count;
    array_resize(self, base + part->count);
    machine_add_empty(self, from, base);
    for (uint32_t state = 0; state < part->count; state++) {
        if (part->items[state].accepting)
            machine_add_empty(self, base + state, to);
        array_each (move, &part->items[state].moves)
            machine_add_move(self, base + state,
                             (Move){base + move->to, move->callee, move->bytes});
    }
}

size_t machine_move_count(const Machine *self) {
    size_t count = 0;
    array_each (state, self)
        count += state->moves.count;
    return count;
}

uint64_t machine_fingerprint(const Machine *self) {
    uint64_t hash = 0;
    array_each (state, self) {
        hash = hash_mix(hash, state->accepting);
        hash = hash_mix(hash, hash_bytes(state->moves.items, state->moves.count * sizeof(Move)));
    }
    return hash;
}
