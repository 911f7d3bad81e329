/* Four octets of one to three digits, each at most 255. */
#include <ctype.h>
#include <stddef.h>

static const char *octet(const char *p) {
    unsigned value = 0;
    int digits = 0;

    while (digits < 3 && isdigit((unsigned char)*p)) {
        value = 10 * value + (unsigned)(*p++ - '0');
        digits++;
    }
    return digits > 0 && value <= 255 ? p : NULL;
}

const char *address_end(const char *p) {
    int i;

    for (i = 0; i < 4; i++) {
        if (i > 0 && *p++ != '.')
            return NULL;
        p = octet(p);
        if (p == NULL)
            return NULL;
    }
    return *p ? NULL : p;
}
