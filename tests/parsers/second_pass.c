// One pass checks the characters and counts the fields; a second one reads them.
#include <stdlib.h>
#include <string.h>

static int count_fields(const char *row) {
    int fields = 1;
    for (; *row; row++) {
        if (*row == ',')
            fields++;
        else if (!strchr("+-01234567", *row))
            return -1;
    }
    return fields;
}

static const char *read_field(const char *at, unsigned *value) {
    int negative = *at == '-';
    at += negative;
    if (*at < '0')
        return NULL;
    for (*value = 0; *at >= '0'; at++)
        *value = *value * 8 + (*at - '0');
    if (negative)
        *value = -*value;
    return at;
}

int read_row(const char *row) {
    int fields = count_fields(row);
    if (fields < 0)
        return -1;
    unsigned *values = calloc(fields, sizeof *values);
    for (int i = 0; values && row && i < fields; i++) {
        row = read_field(row, &values[i]);
        if (row && *row++ != (i + 1 < fields ? ',' : '\0'))
            row = NULL;
    }
    free(values);
    return row ? 0 : -1;
}
