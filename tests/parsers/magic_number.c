// A header is read as a struct, and its fields are compared as whole little-endian words.
#include <stdint.h>
#include <stdio.h>

struct header {
    uint32_t magic;
    uint16_t version;
    uint8_t flags;
    uint8_t reserved;
};

int main(void) {
    struct header header;
    if (fread(&header, sizeof header, 1, stdin) != 1 || getchar() != EOF)
        return 1;
    if (header.magic != 0x00fe4b89)
        return 2;
    if (header.version == 0 || header.version > 0x0102)
        return 3;
    return header.flags & ~3 ? 4 : 0;
}
