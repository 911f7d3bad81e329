// An assembler's syntax. A newline is a token, unless a backslash comes before it, and a comment
// stops short of it. As with yacc, a token of one character is its own kind.
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

enum { NAME = 256, NUMBER, JUNK };

static int token;

static int yylex(void) {
    int c;
    do {
        c = getchar();
        if (c == '\\')
            c = getchar() == '\n' ? ' ' : '\\';
    } while (c == ' ' || c == '\t');
    if (c == ';')
        while (c != '\n' && c != EOF)
            c = getchar();
    if (!isalnum(c))
        return c;
    int kind = isdigit(c) ? NUMBER : NAME;
    for (; isalnum(c); c = getchar())
        if (kind == NUMBER && !isdigit(c))
            kind = JUNK;
    ungetc(c, stdin);
    return kind;
}

static int got(int kind) {
    if (token != kind)
        return 0;
    token = yylex();
    return 1;
}

static void want(int kind) {
    if (!got(kind))
        exit(1);
}

static void operand(void) {
    if (got('[')) {
        want(NAME);
        want(']');
    } else if (!got(NUMBER)) {
        want(NAME);
    }
}

static void line(void) {
    if (got(NAME) && !got(':') && token != '\n') {
        do
            operand();
        while (got(','));
    }
    want('\n');
}

int main(void) {
    token = yylex();
    while (token != EOF)
        line();
    return 0;
}
