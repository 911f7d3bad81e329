// The parser's states and frames (see chart.h): sorted lists of entries, each list stored once.
#ifndef DRIPSTONE_GRAMMAR_ENTRY_LISTS_H
#define DRIPSTONE_GRAMMAR_ENTRY_LISTS_H

#include "base/array.h"

// An item in a state, or one that waits in a frame until `rule` ends.
typedef struct {
    uint32_t rule; // 0 in a state
    uint32_t dot, frame;
} Entry;

typedef struct {
    uint32_t hash;
    uint32_t number; // a list's id plus one, or 0 if the slot is free
} EntrySlot;

// All zeros is an empty one. Ids count from 0.
typedef struct {
    Array(Entry) entries;   // a new list is pushed here, and then closed
    Array(size_t) ends;     // by list
    Array(EntrySlot) slots; // a hash table; an IdMap would take twice the memory
} EntryLists;

// Makes a list of the entries pushed since the last call, and returns its id or that of its equal.
uint32_t entry_lists_close(EntryLists *self);
void entry_lists_free(EntryLists *self);

static inline size_t entry_lists_start(const EntryLists *self, uint32_t list) {
    return list ? self->ends.items[list - 1] : 0;
}

#endif
