// strtol and its family.
#include "integer_scanner.h"
#include "model.h"

_Static_assert(sizeof(long) == sizeof(int64_t) && sizeof(intmax_t) == sizeof(int64_t),
               "long, long long and intmax_t share one range here");

static uint64_t read_integer(const char *text, char **end, int base, bool is_signed) {
    if (base < 0 || base == 1 || base > 36) {
        errno = EINVAL;
        return 0;
    }
    Cursor cursor = {.text = text, .limit = SIZE_MAX};
    cursor_skip_space(&cursor);
    Integer integer;
    integer_scan(&integer, &cursor, base);
    if (end)
        *end = (char *)text + integer.end;
    if (integer.end == 0)
        return 0;
    return is_signed ? (uint64_t)integer_signed(&integer) : integer_unsigned(&integer);
}

MODEL_RULE long model_strtol(const char *text, char **end, int base) {
    return (long)read_integer(text, end, base, true);
}

MODEL_RULE long long model_strtoll(const char *text, char **end, int base) {
    return (long long)read_integer(text, end, base, true);
}

MODEL_RULE intmax_t model_strtoimax(const char *text, char **end, int base) {
    return (intmax_t)read_integer(text, end, base, true);
}

MODEL_RULE unsigned long model_strtoul(const char *text, char **end, int base) {
    return read_integer(text, end, base, false);
}

MODEL_RULE unsigned long long model_strtoull(const char *text, char **end, int base) {
    return read_integer(text, end, base, false);
}

MODEL_RULE uintmax_t model_strtoumax(const char *text, char **end, int base) {
    return read_integer(text, end, base, false);
}

MODEL_RULE int model_atoi(const char *text) {
    return (int)read_integer(text, NULL, 10, true);
}

MODEL_RULE long model_atol(const char *text) {
    return (long)read_integer(text, NULL, 10, true);
}

MODEL_RULE long long model_atoll(const char *text) {
    return (long long)read_integer(text, NULL, 10, true);
}
