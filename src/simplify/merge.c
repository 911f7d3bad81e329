#include "simplify/merge.h"

#include "base/hash.h"
#include "simplify/minimize.h"
#include "simplify/names.h"

enum {
    FLAT_STATE_LIMIT = 400, // a larger routine stays a call when its callers are compared
    TANGLED_STATES = 16,    // from this size on, a routine may be worse than its flattened form
};

// A name that several different routines bear describes none of them.
static bool name_goes_to_one(const Routines *routines, const CallGraph *graph,
                             const uint32_t *target, uint32_t id) {
    array_each (other, &graph->order)
        if (target[*other] != target[id] &&
            !strcmp(routines->items[*other].name, routines->items[id].name))
            return false;
    return true;
}

static bool rename_callees(Machine *machine, const uint32_t *target) {
    bool changed = false;
    array_each (state, machine) {
        array_each (move, &state->moves) {
            if (move_is_call(move) && target[move->callee] != move->callee) {
                move->callee = target[move->callee];
                changed = true;
            }
        }
    }
    if (changed)
        machine_minimize(machine);
    return changed;
}

static bool redirect(Routines *routines, const CallGraph *graph, const uint32_t *target) {
    bool changed = false;
    array_each (id, &graph->order) {
        Routine *routine = &routines->items[*id], *kept = &routines->items[target[*id]];
        if (routine == kept) {
            changed |= rename_callees(&routine->machine, target);
        } else if (name_worth(routine->name) > name_worth(kept->name) &&
                   name_goes_to_one(routines, graph, target, *id)) {
            kept->name = routine->name;
            kept->place = routine->place;
        }
    }
    return changed;
}

static uint32_t aliased_by(const Machine *machine) {
    const State *states = machine->items;
    bool alias = machine->count == 2 && !states[0].accepting && states[0].moves.count == 1 &&
                 !states[1].moves.count && move_is_call(states[0].moves.items);
    return alias ? states[0].moves.items->callee : NO_ID;
}

bool merge_aliases(Routines *routines) {
    CallGraph graph = routines_call_graph(routines);
    uint32_t *target = memory_zeroed(routines->count, sizeof *target);
    // A cycle of aliases would derive nothing, so each chain ends.
    array_each (id, &graph.order)
        for (uint32_t next = *id; next && next != NO_ID;
             next = aliased_by(&routines->items[next].machine))
            target[*id] = next;
    bool changed = redirect(routines, &graph, target);
    free(target);
    call_graph_free(&graph);
    return changed;
}

// For each routine, the machine by which it is compared.
static Machine *comparable_machines(Routines *routines, const CallGraph *graph,
                                    Comparison comparison) {
    Machine *machines = memory_zeroed(routines->count, sizeof *machines);
    Machine *flat = memory_zeroed(routines->count, sizeof *flat); // borrowed from `machines`
    array_each (id, &graph->order) {
        Machine *own = &routines->items[*id].machine;
        machines[*id] = machine_expanded(own, flat);
        if (comparison == COMPARE_CALLS)
            continue;
        if (!machine_minimize(&machines[*id]) || machines[*id].count > FLAT_STATE_LIMIT) {
            machine_free(&machines[*id]);
            machines[*id] = machine_copy(own);
        } else if (graph->regular[*id]) {
            flat[*id] = machines[*id];
            if (own->count >= TANGLED_STATES && flat[*id].count < own->count) {
                machine_free(own);
                *own = machine_copy(&flat[*id]);
            }
        }
    }
    free(flat);
    return machines;
}

static uint64_t signature(const Machine *machine, const uint32_t *group) {
    Machine copy = machine_copy(machine);
    rename_callees(&copy, group);
    uint64_t fingerprint = machine_fingerprint(&copy);
    machine_free(&copy);
    return fingerprint;
}

// Recursive routines are taken to be equal until their machines, calling groups, differ.
static void group_recursive(const Machine *machines, size_t count, const IdArray *members,
                            uint32_t *group) {
    uint32_t *next = memory_zeroed(count, sizeof *next);
    bool *shared = memory_zeroed(count, sizeof *shared);
    IdMap first_with = {0};
    array_each (id, members) {
        group[*id] = members->items[0];
        shared[group[*id]] = true;
    }
    for (bool split = true; split;) {
        split = false;
        id_map_clear(&first_with);
        array_each (id, members) {
            uint64_t key = shared[group[*id]] ? signature(&machines[*id], group) : 0;
            next[*id] = *id_map_at(&first_with, hash_mix(key, group[*id]), *id);
        }
        array_each (id, members) {
            split |= group[*id] != next[*id];
            group[*id] = next[*id];
            shared[group[*id]] = group[*id] != *id;
        }
    }
    id_map_free(&first_with);
    free(shared);
    free(next);
}

// A group is known by its first member in call order. So no regular routine is replaced by one
// that calls it.
bool merge_equal_routines(Routines *routines, Comparison comparison) {
    CallGraph graph = routines_call_graph(routines);
    Machine *machines = comparable_machines(routines, &graph, comparison);
    uint32_t *group = memory_zeroed(routines->count, sizeof *group);
    IdMap first_with = {0};
    IdArray recursive = {0};
    array_each (id, &graph.order) {
        if (*id && graph.regular[*id])
            group[*id] = *id_map_at(&first_with, signature(&machines[*id], group), *id);
        else if (*id)
            array_push(&recursive, *id);
    }
    group_recursive(machines, routines->count, &recursive, group);
    bool changed = redirect(routines, &graph, group);

    array_each (id, &graph.order)
        machine_free(&machines[*id]);
    array_free(&recursive);
    id_map_free(&first_with);
    free(group);
    free(machines);
    call_graph_free(&graph);
    return changed;
}
