#include "simplify/empty_calls.h"

#include "simplify/minimize.h"

static bool has_same_language(Machine changed, const Machine *minimal, Effort *effort) {
    machine_minimize(&changed, effort);
    bool same = machine_fingerprint(&changed) == machine_fingerprint(minimal);
    machine_free(&changed);
    return same;
}

static bool is_closed_under_repetition(const Machine *machine, Effort *effort) {
    Machine repeated = machine_copy(machine);
    for (uint32_t state = 0; state < repeated.count; state++)
        if (repeated.items[state].accepting)
            machine_add_empty(&repeated, state, 0);
    return has_same_language(repeated, machine, effort);
}

static bool calls(const Machine *machine, uint32_t callee) {
    array_each (state, machine)
        array_each (move, &state->moves)
            if (move->callee == callee)
                return true;
    return false;
}

// The caller, with each call of `callee` made optional, or else starred. `bodies` is all empty.
static Machine with_loose_calls(const Machine *caller, uint32_t callee, bool starred,
                                Machine *bodies) {
    Machine *loose = &bodies[callee];
    *loose = machine_new();
    loose->items[0].accepting = true;
    machine_add_move(loose, 0, (Move){.to = starred ? 0 : 1, .callee = callee});
    Machine result = machine_expanded(caller, bodies);
    machine_free(loose);
    return result;
}

static void mark_if_skipper(Routines *routines, const CallGraph *graph, uint32_t id,
                            Machine *bodies) {
    if (!is_closed_under_repetition(&routines->items[id].machine, &routines->effort) ||
        calls(&routines->items[id].machine, id))
        return;
    array_each (caller, &graph->order) {
        const Machine *machine = &routines->items[*caller].machine;
        if (calls(machine, id) && !has_same_language(with_loose_calls(machine, id, false, bodies),
                                                     machine, &routines->effort))
            return;
    }
    routines->items[id].is_skipper = true;
    array_each (caller, &graph->order) {
        Machine *machine = &routines->items[*caller].machine;
        if (calls(machine, id)) {
            Machine starred = with_loose_calls(machine, id, true, bodies);
            machine_minimize(&starred, &routines->effort);
            machine_free(machine);
            *machine = starred;
        }
    }
}

// Follows the chain of routines from the start that are no more than an optional call.
static void hand_down_empty_string(Routines *routines, const CallGraph *graph) {
    for (Machine *caller = &routines->items[0].machine;
         caller->count == 2 && machine_move_count(caller) == 1;) {
        const Move *call = caller->items[0].moves.items;
        if (!move_is_call(call) || graph->uses[call->callee] != 1)
            return;
        Machine *callee = &routines->items[call->callee].machine;
        if (caller->items[0].accepting) {
            Machine optional = machine_new();
            machine_add_empty(&optional, 0, 1);
            machine_embed(&optional, callee, 0, 1);
            machine_minimize(&optional, &routines->effort);
            machine_free(callee);
            *callee = optional;
            caller->items[0].accepting = false;
        }
        caller = callee;
    }
}

void restore_empty_calls(Routines *routines) {
    CallGraph graph = routines_call_graph(routines);
    Machine *bodies = memory_zeroed(routines->count, sizeof *bodies);
    hand_down_empty_string(routines, &graph);
    array_each (id, &graph.order)
        if (*id && routines->effort > 0)
            mark_if_skipper(routines, &graph, *id, bodies);
    free(bodies);
    call_graph_free(&graph);
}
