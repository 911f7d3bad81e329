// All that strtod reads, and then a unit.
#include <stdlib.h>
#include <string.h>

int parse_length(const char *text, double *metres) {
    char *unit;
    *metres = strtod(text, &unit);
    if (unit == text)
        return -1;
    return strcmp(unit, "m") == 0 || strcmp(unit, "em") == 0 ? 0 : -1;
}
