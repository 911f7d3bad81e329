#include "simplify/minimize.h"

#include "base/hash.h"
#include "grammar/graph.h"
#include "simplify/determinize.h"

enum { EFFORT_PER_MOVE = 2 };

typedef struct {
    uint32_t size;
    uint32_t doubted; // how many of its states are in doubt
} Group;

// Groups of states that behave alike as far as is known. Only the states in doubt, which have a
// move to one that has just changed its group, can come to differ from their fellows.
typedef struct {
    const Machine *machine;
    Graph backwards;
    uint32_t *group; // by state; NO_ID for those that never accept
    Array(Group) groups;
    IdArray doubted;
} Partition;

static int compare_by_label(const void *left, const void *right) {
    const Move *a = left, *b = right;
    int order = byte_set_next(&a->bytes, 0) - byte_set_next(&b->bytes, 0);
    return order ? order : move_compare(a, b);
}

// A state's moves, leading to groups in place of states: sorted, and joined where they can be.
static void moves_to_groups(const State *state, const uint32_t *group, MoveArray *moves) {
    moves->count = 0;
    array_each (move, &state->moves)
        if (group[move->to] != NO_ID)
            array_push(moves, (Move){group[move->to], move->callee, move->bytes});
    array_sort(moves, move_compare);
    size_t kept = 0;
    array_each (move, moves) {
        if (kept && !move_compare(&moves->items[kept - 1], move))
            move->bytes = byte_set_union(moves->items[--kept].bytes, move->bytes);
        moves->items[kept++] = *move;
    }
    moves->count = kept;
}

// One group of the accepting states and one of those that lead there, all in doubt.
static Partition partition_new(const Machine *machine) {
    Partition self = {.machine = machine,
                      .backwards = graph_new(machine->count),
                      .group = memory_zeroed(machine->count, sizeof *self.group)};
    array_resize(&self.groups, 2);
    for (uint32_t state = 0; state < machine->count; state++) {
        array_each (move, &machine->items[state].moves)
            graph_add_edge(&self.backwards, move->to, state);
        if (machine->items[state].accepting)
            array_push(&self.doubted, state);
        else
            self.group[state] = NO_ID;
    }
    const GraphEdge *edges = self.backwards.edges.items;
    for (size_t i = 0; i < self.doubted.count; i++) {
        uint32_t state = self.doubted.items[i];
        self.groups.items[self.group[state]].size++;
        for (uint32_t at = self.backwards.first_edge.items[state]; at != NO_ID;
             at = edges[at].next) {
            if (self.group[edges[at].to] == NO_ID) {
                self.group[edges[at].to] = 1;
                array_push(&self.doubted, edges[at].to);
            }
        }
    }
    return self;
}

// The group in which each state in doubt belongs. Where a whole group is in doubt, its first
// state stays.
static IdArray sort_doubted(Partition *self) {
    IdArray wanted = {0};
    IdMap group_with = {0};
    MoveArray moves = {0};
    array_each (state, &self->doubted)
        self->groups.items[self->group[*state]].doubted++;
    array_each (state, &self->doubted) {
        uint32_t old = self->group[*state];
        Group *fellows = &self->groups.items[old];
        uint32_t group = fellows->doubted == fellows->size ? old : self->groups.count;
        fellows->doubted = 0;
        if (fellows->size > 1) {
            moves_to_groups(&self->machine->items[*state], self->group, &moves);
            uint64_t key = hash_mix(hash_bytes(moves.items, moves.count * sizeof(Move)), old);
            group = *id_map_at(&group_with, key, group);
        }
        if (group == self->groups.count)
            array_push(&self->groups, (Group){0});
        array_push(&wanted, group);
    }
    array_free(&moves);
    id_map_free(&group_with);
    return wanted;
}

static void refine(Partition *self) {
    IdArray wanted = sort_doubted(self), doubted = {0};
    IdMap listed = {0};
    const GraphEdge *edges = self->backwards.edges.items;
    for (size_t i = 0; i < wanted.count; i++) {
        uint32_t state = self->doubted.items[i];
        if (self->group[state] == wanted.items[i])
            continue;
        self->groups.items[self->group[state]].size--;
        self->group[state] = wanted.items[i];
        self->groups.items[self->group[state]].size++;
        for (uint32_t at = self->backwards.first_edge.items[state]; at != NO_ID;
             at = edges[at].next)
            if (id_map_add(&listed, edges[at].to))
                array_push(&doubted, edges[at].to);
    }
    array_free(&self->doubted);
    self->doubted = doubted;
    array_free(&wanted);
    id_map_free(&listed);
}

// For each state, the first that behaves like it, or NO_ID if it never accepts.
static uint32_t *group_states(const Machine *machine) {
    Partition self = partition_new(machine);
    while (self.doubted.count)
        refine(&self);
    uint32_t *first = memory_zeroed(self.groups.count, sizeof *first);
    for (uint32_t state = machine->count; state--;)
        if (self.group[state] != NO_ID)
            first[self.group[state]] = state;
    for (uint32_t state = 0; state < machine->count; state++)
        if (self.group[state] != NO_ID)
            self.group[state] = first[self.group[state]];
    free(first);
    graph_free(&self.backwards);
    array_free(&self.groups);
    array_free(&self.doubted);
    return self.group;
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

bool machine_minimize(Machine *self, Effort *effort) {
    bool deterministic = machine_determinize(self, effort);
    size_t states = self->count;
    *effort -= (Effort)(states + machine_move_count(self)) * EFFORT_PER_MOVE;
    join_alike_states(self);
    if (!deterministic && self->count < states && machine_determinize(self, effort)) {
        join_alike_states(self);
        return true;
    }
    return deterministic;
}
