#include "evaluate/phrase.h"

#include <ctype.h>

ByteKind byte_kind(uint8_t byte) {
    return byte >= 0x80 ? BYTE_HIGH : iscntrl(byte) ? BYTE_CONTROL : BYTE_PRINTABLE;
}

// 1 comes before 0, which is a special case to many parsers.
static int byte_rank(uint8_t byte) {
    int group = byte == '1'     ? 0
                : islower(byte) ? 1
                : isalnum(byte) ? 2
                : byte == '\0'  ? 4 + BYTE_HIGH
                                : 3 + (int)byte_kind(byte);
    return group << 8 | byte;
}

uint8_t plainest_byte(const ByteSet *bytes) {
    int plainest = byte_set_next(bytes, 0);
    byte_set_each (byte, bytes)
        if (byte_rank(byte) < byte_rank(plainest))
            plainest = byte;
    return plainest;
}

int phrase_compare(const void *a, const void *b) {
    const Text *first = a;
    const Text *second = b;
    if (first->count != second->count)
        return first->count < second->count ? -1 : 1;
    for (size_t i = 0; i < first->count; i++)
        if (first->items[i] != second->items[i])
            return byte_rank(first->items[i]) - byte_rank(second->items[i]);
    return 0;
}

void phrase_assign(Text *self, const Text *other) {
    self->count = 0;
    text_append(self, other->items, other->count);
}
