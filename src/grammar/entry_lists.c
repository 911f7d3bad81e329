#include "grammar/entry_lists.h"

#include "base/hash.h"

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left;
    const Entry *b = right;
    if (a->rule != b->rule)
        return a->rule < b->rule ? -1 : 1;
    if (a->dot != b->dot)
        return a->dot < b->dot ? -1 : 1;
    return (a->frame > b->frame) - (a->frame < b->frame);
}

// The slot of the list that equals the entries from `start` to `end`, or a free one.
static uint32_t *find_slot(const EntryLists *self, size_t start, size_t end) {
    const Entry *entries = self->entries.items;
    size_t size = (end - start) * sizeof *entries;
    for (uint64_t hash = hash_bytes(entries + start, size);; hash++) {
        uint32_t *slot = &self->slots.items[hash & (self->slots.count - 1)];
        if (!*slot)
            return slot;
        size_t other = entry_lists_start(self, *slot - 1);
        if (self->ends.items[*slot - 1] - other == end - start &&
            memcmp(entries + other, entries + start, size) == 0)
            return slot;
    }
}

static void grow_table(EntryLists *self) {
    size_t count = MAX_OF(self->slots.count * 2, 64);
    array_free(&self->slots);
    array_resize(&self->slots, count);
    array_reserve(&self->entries, 1);
    for (uint32_t list = 0; list < self->ends.count; list++)
        *find_slot(self, entry_lists_start(self, list), self->ends.items[list]) = list + 1;
}

uint32_t entry_lists_close(EntryLists *self) {
    if (self->ends.count * 2 >= self->slots.count)
        grow_table(self);
    size_t start = entry_lists_start(self, self->ends.count);
    size_t end = self->entries.count;
    if (end - start > 1)
        qsort(self->entries.items + start, end - start, sizeof(Entry), compare_entries);
    uint32_t *slot = find_slot(self, start, end);
    if (*slot) {
        self->entries.count = start;
    } else {
        array_push(&self->ends, end);
        *slot = self->ends.count;
    }
    return *slot - 1;
}

void entry_lists_free(EntryLists *self) {
    array_free(&self->entries);
    array_free(&self->ends);
    array_free(&self->slots);
}
