#include "grammar/graph.h"

Graph graph_new(size_t node_count) {
    Graph self = {0};
    array_resize(&self.first_edge, node_count);
    array_each (edge, &self.first_edge)
        *edge = NO_ID;
    return self;
}

void graph_free(Graph *self) {
    array_free(&self->first_edge);
    array_free(&self->edges);
}

void graph_add_edge(Graph *self, uint32_t from, uint32_t to) {
    array_push(&self->edges, (GraphEdge){to, self->first_edge.items[from]});
    self->first_edge.items[from] = self->edges.count - 1;
}

typedef struct {
    uint32_t node;
    uint32_t edge;   // the next to follow
    uint32_t height; // of `open` with this node on top
} Visit;

// Tarjan's algorithm. A node's `low` is 0 before its visit, and NO_ID once it has a component.
uint32_t *graph_components(const Graph *self) {
    size_t count = self->first_edge.count;
    uint32_t *component = memory_zeroed(count, sizeof *component);
    uint32_t *low = memory_zeroed(count, sizeof *low);
    uint32_t found = 0;
    IdArray open = {0};
    Array(Visit) path = {0};
    for (uint32_t root = 0; root < count; root++) {
        if (!low[root])
            array_push(&path, (Visit){.node = root});
        while (path.count) {
            Visit *visit = &array_last(&path);
            uint32_t node = visit->node;
            if (!low[node]) {
                array_push(&open, node);
                low[node] = visit->height = open.count;
                visit->edge = self->first_edge.items[node];
            } else if (visit->edge == NO_ID) {
                bool is_root = low[node] == visit->height;
                while (is_root && open.count >= visit->height) {
                    uint32_t member = array_pop(&open);
                    component[member] = found;
                    low[member] = NO_ID;
                }
                found += is_root;
                path.count--;
            } else {
                GraphEdge edge = self->edges.items[visit->edge];
                if (low[edge.to]) {
                    low[node] = MIN_OF(low[node], low[edge.to]);
                    visit->edge = edge.next;
                } else {
                    array_push(&path, (Visit){.node = edge.to});
                }
            }
        }
    }
    array_free(&path);
    array_free(&open);
    free(low);
    return component;
}

void graph_spread(const Graph *self, ByteSet *sets) {
    IdArray grown = {0};
    for (uint32_t node = 0; node < self->first_edge.count; node++)
        array_push(&grown, node);
    while (grown.count) {
        uint32_t node = array_pop(&grown);
        for (uint32_t e = self->first_edge.items[node]; e != NO_ID; e = self->edges.items[e].next) {
            uint32_t to = self->edges.items[e].to;
            if (!byte_set_within(sets[node], sets[to])) {
                sets[to] = byte_set_union(sets[to], sets[node]);
                array_push(&grown, to);
            }
        }
    }
    array_free(&grown);
}
