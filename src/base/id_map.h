// A hash map from 64-bit keys to 32-bit values. All zeros is an empty one.
#ifndef DRIPSTONE_BASE_ID_MAP_H
#define DRIPSTONE_BASE_ID_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NO_ID UINT32_MAX

typedef struct {
    uint64_t key;
    uint32_t value;
    uint32_t used;
} IdMapSlot;

typedef struct {
    IdMapSlot *slots;
    size_t count;
    size_t capacity; // zero or a power of two
} IdMap;

// The value of `key`, or NO_ID.
uint32_t id_map_get(const IdMap *self, uint64_t key);
// Where the value of `key` is kept, until the next insertion. A new key gets `initial`.
uint32_t *id_map_at(IdMap *self, uint64_t key, uint32_t initial);
// For use as a set: whether `key` is new.
bool id_map_add(IdMap *self, uint64_t key);
void id_map_clear(IdMap *self);
void id_map_free(IdMap *self);

static inline bool id_map_has(const IdMap *self, uint64_t key) {
    return id_map_get(self, key) != NO_ID;
}

static inline void id_map_put(IdMap *self, uint64_t key, uint32_t value) {
    *id_map_at(self, key, value) = value;
}

#endif
