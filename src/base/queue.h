// A priority queue of ids: least priority first, and among equals the least id.
#ifndef DRIPSTONE_BASE_QUEUE_H
#define DRIPSTONE_BASE_QUEUE_H

#include "base/array.h"

typedef Array(uint64_t) Queue;

void queue_push(Queue *self, uint32_t priority, uint32_t id);
// The queue must not be empty.
uint32_t queue_pop(Queue *self);

#endif
