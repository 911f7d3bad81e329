#include "simplify/minimize.h"

#include "base/hash.h"

// Determinisation gives up beyond these multiples of the machine's states and moves.
enum { STATE_GROWTH = 4, SPARE_STATES = 64, STEPS_PER_MOVE = 200, SPARE_STEPS = 20000 };

typedef Array(ByteSet) ByteSetArray;

typedef struct {
    const Machine *source;
    Machine result;
    Array(IdArray) subsets; // for each state of the result
    IdMap state_of_subset;
    IdArray pending;   // the states from which the next subset is closed
    uint32_t *seen_in; // for each source state, the last closure that met it
    uint32_t closures;
    size_t steps;
} Subsets;

static int compare_numbers(uint32_t a, uint32_t b) {
    return (a > b) - (a < b);
}

static int compare_by_callee(const void *left, const void *right) {
    const Move *a = left, *b = right;
    return a->callee != b->callee ? compare_numbers(a->callee, b->callee)
                                  : compare_numbers(a->to, b->to);
}

static int compare_by_label(const void *left, const void *right) {
    const Move *a = left, *b = right;
    int order = byte_set_next(&a->bytes, 0) - byte_set_next(&b->bytes, 0);
    return order ? order : compare_by_callee(a, b);
}

// The state for the pending states and all that empty moves reach from them.
static uint32_t close_pending(Subsets *self) {
    size_t done = 0, kept = 0;
    uint64_t key = 0;
    bool accepting = false;
    self->closures++;
    for (; done < self->pending.count; done++) {
        uint32_t id = self->pending.items[done];
        if (self->seen_in[id] == self->closures)
            continue;
        self->seen_in[id] = self->closures;
        const State *state = &self->source->items[id];
        accepting |= state->accepting;
        bool reads = false;
        array_each (move, &state->moves) {
            if (move->callee == MOVE_EMPTY)
                array_push(&self->pending, move->to);
            else
                reads = true;
        }
        if (reads) {
            self->pending.items[kept++] = id;
            key += hash_mix(1, id);
        }
    }
    self->steps += done;
    self->pending.count = 0;

    uint32_t id = *id_map_at(&self->state_of_subset, key + accepting, self->result.count);
    if (id == self->result.count) {
        IdArray subset = {0};
        for (size_t i = 0; i < kept; i++)
            array_push(&subset, self->pending.items[i]);
        array_push(&self->subsets, subset);
        array_push(&self->result, (State){.accepting = accepting});
    }
    return id;
}

// Keeps the blocks disjoint, and makes `bytes` a union of some of them.
static void split_blocks(ByteSetArray *blocks, ByteSet bytes) {
    for (size_t i = 0, count = blocks->count; i < count && !byte_set_is_empty(bytes); i++) {
        ByteSet shared = byte_set_intersection(blocks->items[i], bytes);
        if (byte_set_is_empty(shared))
            continue;
        ByteSet rest = byte_set_difference(blocks->items[i], bytes);
        blocks->items[i] = shared;
        if (!byte_set_is_empty(rest))
            array_push(blocks, rest);
        bytes = byte_set_difference(bytes, shared);
    }
    if (!byte_set_is_empty(bytes))
        array_push(blocks, bytes);
}

static void add_byte_moves(Subsets *self, uint32_t from, const MoveArray *reads) {
    ByteSetArray blocks = {0};
    array_each (move, reads)
        split_blocks(&blocks, move->bytes);
    array_each (block, &blocks) {
        array_each (move, reads)
            if (byte_set_within(*block, move->bytes))
                array_push(&self->pending, move->to);
        machine_add_move(&self->result, from, (Move){close_pending(self), MOVE_BYTES, *block});
    }
    self->steps += reads->count;
    array_free(&blocks);
}

static void add_call_moves(Subsets *self, uint32_t from, MoveArray *calls) {
    array_sort(calls, compare_by_callee);
    for (size_t i = 0; i < calls->count; i++) {
        uint32_t callee = calls->items[i].callee;
        array_push(&self->pending, calls->items[i].to);
        if (i + 1 == calls->count || calls->items[i + 1].callee != callee)
            machine_add_move(&self->result, from,
                             (Move){.to = close_pending(self), .callee = callee});
    }
}

static bool determinize(Machine *machine) {
    size_t state_limit = machine->count * STATE_GROWTH + SPARE_STATES;
    size_t step_limit = machine_move_count(machine) * STEPS_PER_MOVE + SPARE_STEPS;
    Subsets self = {.source = machine, .seen_in = memory_zeroed(machine->count, sizeof(uint32_t))};
    MoveArray reads = {0}, calls = {0};
    array_push(&self.pending, 0);
    close_pending(&self);
    uint32_t from = 0;
    for (; from < self.subsets.count && from < state_limit && self.steps < step_limit; from++) {
        reads.count = calls.count = 0;
        array_each (state, &self.subsets.items[from])
            array_each (move, &machine->items[*state].moves)
                if (move->callee != MOVE_EMPTY)
                    array_push(move_is_call(move) ? &calls : &reads, *move);
        add_byte_moves(&self, from, &reads);
        add_call_moves(&self, from, &calls);
    }

    bool finished = from == self.subsets.count;
    machine_free(finished ? machine : &self.result);
    if (finished)
        *machine = self.result;
    array_each (subset, &self.subsets)
        array_free(subset);
    array_free(&self.subsets);
    array_free(&self.pending);
    array_free(&reads);
    array_free(&calls);
    id_map_free(&self.state_of_subset);
    free(self.seen_in);
    return finished;
}

// For each state, the fewest moves that lead to acceptance, or NO_ID.
static uint32_t *distances_to_accept(const Machine *machine) {
    // The moves into a state form a list: `latest` has its head, and `earlier` its links.
    uint32_t *distance = memory_zeroed(machine->count, sizeof *distance);
    uint32_t *latest = memory_zeroed(machine->count, sizeof *latest);
    IdArray source = {0}, earlier = {0}, queue = {0};
    for (uint32_t state = 0; state < machine->count; state++) {
        array_each (move, &machine->items[state].moves) {
            array_push(&source, state);
            array_push(&earlier, latest[move->to]);
            latest[move->to] = source.count;
        }
        if (machine->items[state].accepting)
            array_push(&queue, state);
        else
            distance[state] = NO_ID;
    }
    for (size_t i = 0; i < queue.count && source.count; i++) {
        for (uint32_t link = latest[queue.items[i]]; link; link = earlier.items[link - 1]) {
            uint32_t state = source.items[link - 1];
            if (distance[state] == NO_ID) {
                distance[state] = distance[queue.items[i]] + 1;
                array_push(&queue, state);
            }
        }
    }
    array_free(&source);
    array_free(&earlier);
    array_free(&queue);
    free(latest);
    return distance;
}

// A state's moves, leading to groups in place of states: sorted, and joined where they can be.
static void moves_to_groups(const State *state, const uint32_t *group, MoveArray *moves) {
    moves->count = 0;
    array_each (move, &state->moves)
        if (group[move->to] != NO_ID)
            array_push(moves, (Move){group[move->to], move->callee, move->bytes});
    array_sort(moves, compare_by_callee);
    size_t kept = 0;
    array_each (move, moves) {
        if (kept && !compare_by_callee(&moves->items[kept - 1], move))
            move->bytes = byte_set_union(moves->items[--kept].bytes, move->bytes);
        moves->items[kept++] = *move;
    }
    moves->count = kept;
}

// Moore's algorithm. A group is known by its first state; a dead state's group is NO_ID.
static uint32_t *group_states(const Machine *machine) {
    uint32_t *group = distances_to_accept(machine);
    uint32_t *next = memory_zeroed(machine->count, sizeof *next);
    IdMap first_with = {0};
    MoveArray moves = {0};
    size_t before;
    do {
        before = first_with.count;
        id_map_clear(&first_with);
        for (uint32_t state = 0; state < machine->count; state++) {
            moves_to_groups(&machine->items[state], group, &moves);
            uint64_t key =
                hash_mix(hash_bytes(moves.items, moves.count * sizeof(Move)), group[state]);
            next[state] = group[state] == NO_ID ? NO_ID : *id_map_at(&first_with, key, state);
        }
        memcpy(group, next, machine->count * sizeof *group);
    } while (first_with.count != before && first_with.count != machine->count);
    array_free(&moves);
    id_map_free(&first_with);
    free(next);
    return group;
}

// One state for each group, numbered breadth first in the order of the labels.
static void join_alike_states(Machine *machine) {
    uint32_t *group = group_states(machine);
    uint32_t *number = memory_zeroed(machine->count, sizeof *number);
    Machine result = {0};
    IdArray queue = {0};
    array_push(&queue, 0);
    for (size_t i = 0; i < queue.count; i++) {
        const State *old = &machine->items[queue.items[i]];
        State state = {.accepting = old->accepting};
        moves_to_groups(old, group, &state.moves);
        array_sort(&state.moves, compare_by_label);
        array_each (move, &state.moves) {
            if (move->to && !number[move->to]) {
                number[move->to] = queue.count;
                array_push(&queue, move->to);
            }
            move->to = number[move->to];
        }
        array_push(&result, state);
    }
    array_free(&queue);
    free(number);
    free(group);
    machine_free(machine);
    *machine = result;
}

bool machine_minimize(Machine *self) {
    bool deterministic = determinize(self);
    if (!deterministic) {
        join_alike_states(self);
        deterministic = determinize(self);
    }
    join_alike_states(self);
    return deterministic;
}
