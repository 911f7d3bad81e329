// A priority queue of ids: the least key comes out first, and of equal keys the least id.
#ifndef DRIPSTONE_GRAMMAR_HEAP_H
#define DRIPSTONE_GRAMMAR_HEAP_H

#include "base/array.h"

typedef Array(uint64_t) Heap;

static inline void heap_push(Heap *self, uint32_t key, uint32_t id) {
    uint64_t entry = (uint64_t)key << 32 | id;
    size_t at = self->count;
    array_push(self, entry);
    for (; at > 0 && self->items[(at - 1) / 2] > entry; at = (at - 1) / 2)
        self->items[at] = self->items[(at - 1) / 2];
    self->items[at] = entry;
}

static inline uint32_t heap_least_key(const Heap *self) {
    return self->items[0] >> 32;
}

static inline uint32_t heap_pop(Heap *self) {
    uint32_t id = (uint32_t)self->items[0];
    uint64_t entry = array_pop(self);
    size_t at = 0;
    for (size_t child = 1; child < self->count; at = child, child = 2 * at + 1) {
        child += child + 1 < self->count && self->items[child + 1] < self->items[child];
        if (entry <= self->items[child])
            break;
        self->items[at] = self->items[child];
    }
    self->items[at] = entry;
    return id;
}

#endif
