// Reads s-expressions from stdin and counts their atoms.

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

typedef enum {
    TOKEN_END,
    TOKEN_INVALID,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_DOT,
    TOKEN_QUOTE,
    TOKEN_INTEGER,
    TOKEN_STRING,
    TOKEN_SYMBOL,
} token_type;

typedef struct {
    token_type type;
    size_t length;       // of a string or symbol
    unsigned long value; // of an integer; it wraps around
} token;

typedef struct {
    FILE *stream;
    size_t atoms;
} reader;

static bool is_symbol_char(int c) {
    return isalnum(c) || (c > 0 && strchr("+-*/<=>!?_", c) != NULL);
}

// Returns the first character that is neither white space nor in a comment.
static int skip_blank(FILE *stream) {
    bool in_comment = false;
    int c;
    while ((c = getc(stream)) != EOF) {
        if (c == ';') {
            in_comment = true;
        } else if (c == '\n') {
            in_comment = false;
        } else if (!in_comment && !isspace(c)) {
            break;
        }
    }
    return c;
}

static token scan_string(FILE *stream) {
    token result = {.type = TOKEN_STRING};
    for (int c = getc(stream); c != '"'; c = getc(stream)) {
        if (c == EOF) {
            return (token){.type = TOKEN_INVALID};
        }
        if (c == '\\') {
            const int escaped = getc(stream);
            if (escaped != '"' && escaped != '\\' && escaped != 'n' && escaped != 't') {
                return (token){.type = TOKEN_INVALID};
            }
        }
        result.length++;
    }
    return result;
}

// An atom is an integer if it is all digits, so `1+` is a symbol.
static token scan_atom(FILE *stream) {
    token result = {.type = TOKEN_INTEGER};
    int c;
    while (is_symbol_char(c = getc(stream))) {
        if (isdigit(c)) {
            result.value = result.value * 10 + (c - '0');
        } else {
            result.type = TOKEN_SYMBOL;
        }
        result.length++;
    }
    ungetc(c, stream);
    return result;
}

static token next_token(FILE *stream) {
    const int c = skip_blank(stream);
    switch (c) {
    case EOF:
        return (token){.type = TOKEN_END};
    case '(':
        return (token){.type = TOKEN_OPEN};
    case ')':
        return (token){.type = TOKEN_CLOSE};
    case '.':
        return (token){.type = TOKEN_DOT};
    case '\'':
        return (token){.type = TOKEN_QUOTE};
    case '"':
        return scan_string(stream);
    default:
        if (!is_symbol_char(c)) {
            return (token){.type = TOKEN_INVALID};
        }
        ungetc(c, stream);
        return scan_atom(stream);
    }
}

static bool read_datum(reader *self, token first);

// The opening parenthesis has been read.
static bool read_list(reader *self) {
    token next = next_token(self->stream);
    while (next.type != TOKEN_CLOSE) {
        if (!read_datum(self, next)) {
            return false;
        }
        next = next_token(self->stream);
        if (next.type == TOKEN_DOT) {
            return read_datum(self, next_token(self->stream)) &&
                   next_token(self->stream).type == TOKEN_CLOSE;
        }
    }
    return true;
}

static bool read_datum(reader *self, token first) {
    switch (first.type) {
    case TOKEN_OPEN:
        return read_list(self);
    case TOKEN_QUOTE:
        return read_datum(self, next_token(self->stream));
    case TOKEN_INTEGER:
    case TOKEN_STRING:
    case TOKEN_SYMBOL:
        self->atoms++;
        return true;
    default:
        return false;
    }
}

int main(void) {
    reader input = {.stream = stdin};
    for (token next = next_token(stdin); next.type != TOKEN_END; next = next_token(stdin)) {
        if (!read_datum(&input, next)) {
            fprintf(stderr, "sexp: syntax error after %zu atoms\n", input.atoms);
            return 1;
        }
    }
    printf("%zu atoms\n", input.atoms);
    return 0;
}
