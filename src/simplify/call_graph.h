// Who calls whom, among routines or rules, as seen from number 0.
#ifndef DRIPSTONE_SIMPLIFY_CALL_GRAPH_H
#define DRIPSTONE_SIMPLIFY_CALL_GRAPH_H

#include <stdbool.h>

#include "base/array.h"

typedef struct {
    IdArray order;  // all that number 0 reaches; callees come before callers, but for cycles
    uint32_t *uses; // how many calls each one gets from those
    bool *regular;  // whether it is reached, and reaches no cycle
} CallGraph;

// Appends the callee of each call that `caller` makes.
typedef void ListCallees(const void *context, uint32_t caller, IdArray *callees);

CallGraph call_graph_new(size_t count, ListCallees *list, const void *context);
void call_graph_free(CallGraph *self);

#endif
