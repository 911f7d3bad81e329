// No byte is looked at until the length is 36.
#include <ctype.h>
#include <string.h>

int uuid_check(const char *in) {
    if (strlen(in) != 36)
        return -1;
    for (int i = 0; i < 36; i++) {
        if (i == 8 || i == 13 || i == 18 || i == 23) {
            if (in[i] != '-')
                return -1;
        } else if (!isxdigit((unsigned char)in[i])) {
            return -1;
        }
    }
    return 0;
}
