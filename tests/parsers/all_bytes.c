// A frame between two NULs. Inside, 0xff quotes any byte, and the others stand for themselves.
#include <stddef.h>

enum { FLAG = 0x00, QUOTE = 0xff };

int frame_check(const unsigned char *buf, size_t len) {
    const unsigned char *end = buf + len;

    if (buf == end || *buf++ != FLAG)
        goto bad;
    while (buf < end && *buf != FLAG) {
        if (*buf++ != QUOTE)
            continue;
        if (buf++ == end)
            goto bad;
    }
    if (end - buf == 1)
        return 0;
bad:
    return -1;
}
