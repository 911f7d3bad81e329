// All the syntax is in one format string.
#include <stdio.h>

int parse_size(const char *text) {
    char name[4];
    int width, end = 0;
    if (sscanf(text, "%3[a-z] =%dpx%n", name, &width, &end) != 2 || end == 0)
        return -1;
    return text[end] ? -1 : 0;
}
