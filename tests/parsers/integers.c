// A range of two numbers, each in any base that strtol can tell from its prefix.
#include <stdbool.h>
#include <stdlib.h>

bool parse_range(const char *text) {
    char *end;
    strtol(text, &end, 0);
    if (end == text || *end != ':')
        return false;
    text = end + 1;
    strtol(text, &end, 0);
    return end != text && *end == '\0';
}
