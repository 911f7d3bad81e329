// Simplification has three steps, and each rewrite within them keeps the language.
//
// 1. As machines (reduce.h): the copies and classes of each function become one routine.
// 2. As expressions (express.h): rules are inlined, reused, pruned and have their borders moved,
//    wherever that leaves less to read. A changed rule is rebuilt from its minimal machine.
// 3. For the eye (layout.h, extract.h, publish.h): parts get names, and rules an order.
#include "simplify/simplify.h"

#include "simplify/borders.h"
#include "simplify/express.h"
#include "simplify/extract.h"
#include "simplify/inline.h"
#include "simplify/layout.h"
#include "simplify/prune.h"
#include "simplify/publish.h"
#include "simplify/reduce.h"

// Each pass has its own allowance of effort, so that one that runs out does not starve the next.
enum { EFFORT = 400000, RESTRUCTURING_EFFORT = 3 * EFFORT, ROUND_LIMIT = 5 };

static Draft draft_from_network(const Network *network) {
    Routines routines = routines_from_network(network);
    reduce_routines(&routines);
    Draft draft = {.grammar = grammar_new(), .effort = EFFORT};
    array_each (routine, &routines) {
        uint32_t rule = grammar_add_rule(draft.grammar, routine->name, routine->place);
        if (routine->is_skipper)
            id_map_add(&draft.skippers, rule);
    }
    CallGraph graph = routines_call_graph(&routines);
    array_each (id, &graph.order)
        express_as_rule(&draft, &routines.items[*id].machine, *id);
    call_graph_free(&graph);
    routines_free(&routines);
    return draft;
}

static void restructure(Draft *draft) {
    draft->effort = RESTRUCTURING_EFFORT;
    bool changed = true;
    for (int round = 0; changed && round < ROUND_LIMIT && draft->effort > 0; round++) {
        changed = reuse_rules(draft);
        changed |= mend_borders(draft);
        changed |= prune_rules(draft);
        changed |= inline_rules(draft);
    }
}

static void rebuild_all(Draft *draft) {
    CallGraph graph = draft_call_graph(draft);
    array_each (id, &graph.order)
        draft_rule(draft, *id)->body = rebuild_thoroughly(draft, draft_rule(draft, *id)->body);
    call_graph_free(&graph);
}

static void run_pass(Draft *draft, void (*pass)(Draft *)) {
    draft->effort = EFFORT;
    pass(draft);
}

Grammar *simplify(const Network *network) {
    Draft draft = draft_from_network(network);
    restructure(&draft);
    run_pass(&draft, rebuild_all);
    run_pass(&draft, lay_out_rules);
    run_pass(&draft, extract_repeated);
    run_pass(&draft, split_long_rules);
    uint32_t first_class = draft_rule_count(&draft);
    run_pass(&draft, extract_classes);
    Grammar *grammar = publish(&draft, first_class);
    draft_free(&draft);
    return grammar;
}
