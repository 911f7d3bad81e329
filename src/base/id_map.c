#include "base/id_map.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

// At least half of the slots are free, so the probe ends.
static IdMapSlot *find_slot(const IdMap *self, uint64_t key) {
    size_t mask = self->capacity - 1;
    size_t index = ((key ^ key >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> 32) & mask;
    while (self->slots[index].used && self->slots[index].key != key)
        index = (index + 1) & mask;
    return &self->slots[index];
}

static void grow(IdMap *self) {
    IdMap old = *self;
    self->capacity = MAX_OF(old.capacity * 2, 16);
    self->slots = memory_zeroed(self->capacity, sizeof *self->slots);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].used)
            *find_slot(self, old.slots[i].key) = old.slots[i];
    free(old.slots);
}

uint32_t id_map_get(const IdMap *self, uint64_t key) {
    if (!self->count)
        return NO_ID;
    const IdMapSlot *slot = find_slot(self, key);
    return slot->used ? slot->value : NO_ID;
}

uint32_t *id_map_at(IdMap *self, uint64_t key, uint32_t initial) {
    if (self->count * 2 >= self->capacity)
        grow(self);
    IdMapSlot *slot = find_slot(self, key);
    if (!slot->used) {
        *slot = (IdMapSlot){key, initial, true};
        self->count++;
    }
    return &slot->value;
}

bool id_map_add(IdMap *self, uint64_t key) {
    size_t before = self->count;
    id_map_at(self, key, 0);
    return self->count > before;
}

void id_map_clear(IdMap *self) {
    if (self->count)
        memset(self->slots, 0, self->capacity * sizeof *self->slots);
    self->count = 0;
}

void id_map_free(IdMap *self) {
    free(self->slots);
    *self = (IdMap){0};
}
