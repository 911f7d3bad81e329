#include "base/queue.h"

void queue_push(Queue *self, uint32_t priority, uint32_t id) {
    uint64_t entry = (uint64_t)priority << 32 | id;
    size_t at = self->count;
    array_push(self, entry);
    for (; at && self->items[(at - 1) / 2] > entry; at = (at - 1) / 2)
        self->items[at] = self->items[(at - 1) / 2];
    self->items[at] = entry;
}

uint32_t queue_pop(Queue *self) {
    uint64_t first = self->items[0];
    uint64_t last = array_pop(self);
    size_t at = 0;
    for (size_t child = 1; child < self->count; at = child, child = 2 * at + 1) {
        child += child + 1 < self->count && self->items[child + 1] < self->items[child];
        if (last <= self->items[child])
            break;
        self->items[at] = self->items[child];
    }
    self->items[at] = last;
    return (uint32_t)first;
}
