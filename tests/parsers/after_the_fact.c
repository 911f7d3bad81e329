// A name is scanned freely, and another function then looks back at its two ends.
#include <stddef.h>

static int label_is_tidy(const char *label, size_t len) {
    if (len == 0 || label[0] == '-' || label[len - 1] == '-') {
        return 0;
    }
    return len == 1 || label[0] != '0';
}

static int parse_label(const char **text) {
    const char *start = *text;
    while ((**text >= 'a' && **text <= 'z') || (**text >= '0' && **text <= '9') || **text == '-') {
        (*text)++;
    }
    return label_is_tidy(start, (size_t)(*text - start));
}

int parse_host(const char *text) {
    while (parse_label(&text)) {
        if (*text != '.') {
            return *text == '\0' ? 0 : -1;
        }
        text++;
    }
    return -1;
}
