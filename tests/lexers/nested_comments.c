// Comments nest, so the lexer's language is not regular.
#include <ctype.h>

enum kind { END, ERROR, NAME, OPEN, CLOSE, COMMA };

static const char *rest;
static enum kind kind;

static enum kind lex(void) {
    for (int depth = 0; depth > 0 || *rest == ' ' || *rest == '{'; rest++) {
        if (*rest == '\0')
            return ERROR;
        if (*rest == '{')
            depth++;
        else if (*rest == '}')
            depth--;
    }
    if (*rest == '\0')
        return END;
    char c = *rest++;
    if (!islower((unsigned char)c))
        return c == '(' ? OPEN : c == ')' ? CLOSE : c == ',' ? COMMA : ERROR;
    while (islower((unsigned char)*rest))
        rest++;
    return NAME;
}

static int skip(enum kind wanted) {
    if (kind != wanted)
        return 0;
    kind = lex();
    return 1;
}

static int pattern(void) {
    if (!skip(OPEN))
        return skip(NAME);
    do {
        if (!pattern())
            return 0;
    } while (skip(COMMA));
    return skip(CLOSE);
}

int read_pattern(const char *text) {
    rest = text;
    kind = lex();
    return !pattern() || kind != END;
}
