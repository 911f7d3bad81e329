#include "simplify/share.h"

// The state's move that does all that `wanted` does, or null. Loops are left where they are.
static Move *covering_move(const Machine *machine, uint32_t state, const Move *wanted) {
    array_each (move, &machine->items[state].moves)
        if (move->to == wanted->to && move->to != state && move->callee == wanted->callee &&
            byte_set_within(wanted->bytes, move->bytes))
            return move;
    return NULL;
}

static size_t count_covered(const Machine *machine, uint32_t state, uint32_t other) {
    size_t count = 0;
    array_each (move, &machine->items[other].moves)
        count += covering_move(machine, state, move) != NULL;
    return count;
}

static bool can_defer(const Machine *machine, uint32_t state, uint32_t other) {
    const MoveArray *moves = &machine->items[other].moves;
    array_each (move, moves)
        if (!covering_move(machine, state, move))
            return false;
    return state != other && moves->count &&
           (moves->count > 1 || moves->items->callee != MOVE_EMPTY);
}

// Replaces the moves that `other` has too by an empty move to it.
static void defer(Machine *machine, uint32_t state, uint32_t other) {
    MoveArray *moves = &machine->items[state].moves;
    array_each (shared, &machine->items[other].moves) {
        Move *move = covering_move(machine, state, shared);
        if (!move)
            continue;
        move->bytes = byte_set_difference(move->bytes, shared->bytes);
        if (byte_set_is_empty(move->bytes))
            *move = array_pop(moves);
    }
    machine_add_empty(machine, state, other);
}

// How much a state reads: one that can defer to another has at least as much.
static size_t breadth(const State *state) {
    size_t breadth = 0;
    array_each (move, &state->moves)
        breadth += 256 + byte_set_count(move->bytes);
    return breadth;
}

// Broad states go first, while the narrower ones that they contain are still whole.
static void defer_to_contained_states(Machine *machine) {
    IdArray order = {0};
    for (uint32_t state = 0; state < machine->count; state++) {
        array_push(&order, state);
        size_t own = breadth(&machine->items[state]), i = state;
        for (; i && breadth(&machine->items[order.items[i - 1]]) < own; i--)
            order.items[i] = order.items[i - 1];
        order.items[i] = state;
    }
    for (size_t i = 0; i < order.count; i++)
        for (size_t j = i + 1; j < order.count; j++)
            if (can_defer(machine, order.items[i], order.items[j]))
                defer(machine, order.items[i], order.items[j]);
    array_free(&order);
}

// Gives the moves that `state` shares with its closest match to a new state.
static void split_off_common_moves(Machine *machine, uint32_t state) {
    uint32_t match = NO_ID;
    size_t most = 1;
    for (uint32_t other = 0; other < machine->count; other++) {
        size_t count = other == state ? 0 : count_covered(machine, other, state);
        if (count > most) {
            most = count;
            match = other;
        }
    }
    if (match == NO_ID)
        return;
    uint32_t common = machine_add_state(machine);
    array_each (move, &machine->items[state].moves)
        if (covering_move(machine, match, move))
            machine_add_move(machine, common, *move);
    for (uint32_t other = 0; other < common; other++)
        if (can_defer(machine, other, common))
            defer(machine, other, common);
}

Machine machine_with_shared_moves(const Machine *machine) {
    // With one accepting state, accepting is a move like any other.
    Machine result = machine_copy(machine);
    uint32_t end = machine_add_state(&result);
    result.items[end].accepting = true;
    for (uint32_t state = 0; state < end; state++) {
        State *old = &result.items[state];
        if (old->accepting)
            machine_add_empty(&result, state, end);
        old->accepting = false;
    }
    defer_to_contained_states(&result);
    for (uint32_t state = 0; state < end; state++)
        if (result.items[state].moves.count > 1)
            split_off_common_moves(&result, state);
    return result;
}
