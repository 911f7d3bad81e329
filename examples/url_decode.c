// A filter that decodes a URL-encoded form value: "a+b%21" becomes "a b!". It holds no buffer,
// and allows only unreserved characters, '+' and percent escapes.
#include <limits.h>
#include <stdio.h>
#include <string.h>

enum status { STATUS_OK, STATUS_BAD_ESCAPE, STATUS_BAD_CHARACTER };

// One more than each digit's value, so that every other entry is zero.
static const unsigned char hex_table[UCHAR_MAX + 1] = {
    ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,  ['6'] = 7,  ['7'] = 8,
    ['8'] = 9,  ['9'] = 10, ['a'] = 11, ['b'] = 12, ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16,
    ['A'] = 11, ['B'] = 12, ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16,
};

static int is_unreserved(int ch) {
    return (ch >= 'a' && ch <= 'z') || (ch >= 'A' && ch <= 'Z') || (ch >= '0' && ch <= '9') ||
           (ch != 0 && strchr("-._~", ch) != NULL);
}

static int read_nibble(FILE *in) {
    const int ch = getc(in);
    if (ch == EOF) {
        return -1;
    }
    return hex_table[ch] - 1;
}

static enum status decode_escape(FILE *in, FILE *out) {
    const int high = read_nibble(in);
    if (high < 0) {
        return STATUS_BAD_ESCAPE;
    }
    const int low = read_nibble(in);
    if (low < 0) {
        return STATUS_BAD_ESCAPE;
    }
    putc(high << 4 | low, out);
    return STATUS_OK;
}

static enum status url_decode(FILE *in, FILE *out) {
    enum status status = STATUS_OK;
    int ch;
    while (status == STATUS_OK && (ch = getc(in)) != EOF) {
        if (ch == '%') {
            status = decode_escape(in, out);
        } else if (ch == '+') {
            putc(' ', out);
        } else if (is_unreserved(ch)) {
            putc(ch, out);
        } else {
            status = STATUS_BAD_CHARACTER;
        }
    }
    return status;
}

int main(void) {
    return url_decode(stdin, stdout);
}
