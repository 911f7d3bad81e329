// Which of two inputs a person would rather read: the shorter, and then the one of plainer bytes.
#ifndef DRIPSTONE_EVALUATE_PHRASE_H
#define DRIPSTONE_EVALUATE_PHRASE_H

#include "base/byte_set.h"
#include "base/hash.h"
#include "base/text.h"

// A parser that lets in too much of one kind has a different fault for each.
typedef enum { BYTE_PRINTABLE, BYTE_CONTROL, BYTE_HIGH } ByteKind;

ByteKind byte_kind(uint8_t byte);
// The set must not be empty.
uint8_t plainest_byte(const ByteSet *bytes);
// Orders two Texts, the plainer first, as qsort wants it.
int phrase_compare(const void *a, const void *b);
// Makes `self` a copy of `other`.
void phrase_assign(Text *self, const Text *other);

static inline uint64_t phrase_hash(const Text *self) {
    return hash_bytes(self->items, self->count);
}

// A view of some of the bytes, which must be neither changed nor freed.
static inline Text phrase_view(const Text *self, size_t start, size_t end) {
    return (Text){start ? self->items + start : self->items, end - start, 0};
}

#endif
