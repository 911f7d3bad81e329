#include "simplify/call_graph.h"

static void visit(CallGraph *self, uint32_t caller, ListCallees *list, const void *context) {
    IdArray callees = {0};
    list(context, caller, &callees);
    // A callee that is still being visited is not marked regular yet, which is how cycles show.
    bool regular = true;
    array_each (callee, &callees) {
        if (!self->uses[*callee]++ && *callee)
            visit(self, *callee, list, context);
        regular &= self->regular[*callee];
    }
    self->regular[caller] = regular;
    array_push(&self->order, caller);
    array_free(&callees);
}

CallGraph call_graph_new(size_t count, ListCallees *list, const void *context) {
    CallGraph graph = {.uses = memory_zeroed(count, sizeof *graph.uses),
                       .regular = memory_zeroed(count, sizeof *graph.regular)};
    visit(&graph, 0, list, context);
    return graph;
}

void call_graph_free(CallGraph *self) {
    array_free(&self->order);
    free(self->uses);
    free(self->regular);
}
