// A comment takes any text, up to the first "end".
#include <string.h>

static const char *skip_comment(const char *s) {
    for (; *s; s++)
        if (!strncmp(s, "end", 3))
            return s + 3;
    return NULL;
}

int check_marks(const char *s) {
    while (s && *s) {
        if (*s == '#')
            s = skip_comment(s + 1);
        else if (*s++ != '*')
            return -1;
    }
    return s ? 0 : -1;
}
