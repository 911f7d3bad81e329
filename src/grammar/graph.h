// A directed graph on the nodes 0 to n - 1, for the analyses of a grammar. Nothing here recurses.
#ifndef DRIPSTONE_GRAMMAR_GRAPH_H
#define DRIPSTONE_GRAMMAR_GRAPH_H

#include "base/array.h"
#include "base/byte_set.h"
#include "base/id_map.h"

typedef struct {
    uint32_t to;
    uint32_t next; // the next edge from the same node, or NO_ID
} GraphEdge;

typedef struct {
    IdArray first_edge; // by node, or NO_ID
    Array(GraphEdge) edges;
} Graph;

Graph graph_new(size_t node_count);
void graph_free(Graph *self);
void graph_add_edge(Graph *self, uint32_t from, uint32_t to);
// Each node's strongly connected component, numbered so that no edge leads to a higher number.
// The caller frees the result.
uint32_t *graph_components(const Graph *self);
// Grows `sets`, one a node, until each holds all those that have an edge to it.
void graph_spread(const Graph *self, ByteSet *sets);

#endif
