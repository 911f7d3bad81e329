// Decodes each code point, and then refuses overlong forms, surrogates and all past U+10FFFF.
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static size_t decode(const uint8_t *bytes, size_t left) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80)
        return 1;
    size_t size = (bytes[0] & 0xe0) == 0xc0   ? 2
                  : (bytes[0] & 0xf0) == 0xe0 ? 3
                  : (bytes[0] & 0xf8) == 0xf0 ? 4
                                              : 0;
    if (size == 0 || size > left)
        return 0;
    uint32_t point = bytes[0] & (0x7f >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        point = point << 6 | (bytes[i] & 0x3f);
    }
    if (point < least[size] || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff))
        return 0;
    return size;
}

bool is_utf8(const uint8_t *bytes, size_t count) {
    for (size_t at = 0, size; at < count; at += size) {
        size = decode(bytes + at, count - at);
        if (!size)
            return false;
    }
    return true;
}
