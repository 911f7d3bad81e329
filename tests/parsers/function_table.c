// A value's first byte picks its reader from a table of function pointers.
#include <stddef.h>

typedef const char *(*reader_fn)(const char *);

static const char *read_value(const char *in);

static const char *read_flag(const char *in) {
    return *in == '0' || *in == '1' ? in + 1 : NULL;
}

static const char *read_integer(const char *in) {
    const char *first = in;
    while (*in >= '0' && *in <= '9')
        in++;
    return in != first && *in == 'e' ? in + 1 : NULL;
}

static const char *read_list(const char *in) {
    while (in && *in != 'e')
        in = read_value(in);
    return in ? in + 1 : NULL;
}

static const char *read_pair(const char *in) {
    in = read_value(in);
    return in ? read_value(in) : NULL;
}

static const reader_fn readers[256] = {
    ['b'] = read_flag, ['i'] = read_integer, ['l'] = read_list, ['p'] = read_pair};

static const char *read_value(const char *in) {
    reader_fn reader = readers[(unsigned char)*in];
    return reader ? reader(in + 1) : NULL;
}

int decode(const char *in) {
    in = read_value(in);
    return in && !*in ? 0 : -1;
}
