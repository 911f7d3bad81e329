/*
 * Checks the syntax of a program in a small statement language, read from standard input.
 * The scanner keeps one character of look-ahead in `ch`, and the parser one symbol in `sym`.
 */
#include <ctype.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#define IDLEN 31 /* significant characters in a name */

/* clang-format off */
static enum symbol {
    ENDFILE, IDENT, NUMBER,
    ELSESYM, IFSYM, LETSYM, PRINTSYM, WHILESYM,
    LPAREN, RPAREN, LBRACE, RBRACE, COMMA, SEMICOLON, BECOMES,
    OROR, ANDAND, EQL, NEQ, LSS, LEQ, GTR, GEQ, PLUS, MINUS, TIMES, SLASH, NOT, INCR
} sym;
/* clang-format on */

static const struct {
    const char *spelling;
    enum symbol sym;
} keywords[] = {
    {"else", ELSESYM}, {"if", IFSYM}, {"let", LETSYM}, {"print", PRINTSYM}, {"while", WHILESYM},
};

static int ch = ' ';
static int line = 1;
static char id[IDLEN + 1];
static const char *complaint;
static jmp_buf bailout;

_Noreturn static void error(const char *message) {
    complaint = message;
    longjmp(bailout, 1);
}

static void getch(void) {
    if (ch == '\n')
        line++;
    ch = getchar();
}

static int follows(int c) {
    if (ch != c)
        return 0;
    getch();
    return 1;
}

static void comment(void) {
    for (;;) {
        if (ch == EOF)
            error("comment is not closed");
        if (!follows('*'))
            getch();
        else if (follows('/'))
            return;
    }
}

static enum symbol word(void) {
    size_t i, n = 0;

    for (; isalnum(ch) || ch == '_'; getch())
        if (n < IDLEN)
            id[n++] = ch;
    id[n] = '\0';
    for (i = 0; i < sizeof keywords / sizeof *keywords; i++)
        if (strcmp(id, keywords[i].spelling) == 0)
            return keywords[i].sym;
    return IDENT;
}

static enum symbol punctuation(void) {
    if (follows('('))
        return LPAREN;
    if (follows(')'))
        return RPAREN;
    if (follows('{'))
        return LBRACE;
    if (follows('}'))
        return RBRACE;
    if (follows(','))
        return COMMA;
    if (follows(';'))
        return SEMICOLON;
    if (follows('*'))
        return TIMES;
    if (follows('-'))
        return MINUS;
    if (follows('+'))
        return follows('+') ? INCR : PLUS;
    if (follows('='))
        return follows('=') ? EQL : BECOMES;
    if (follows('!'))
        return follows('=') ? NEQ : NOT;
    if (follows('<'))
        return follows('=') ? LEQ : LSS;
    if (follows('>'))
        return follows('=') ? GEQ : GTR;
    if (follows('&')) {
        if (follows('&'))
            return ANDAND;
    } else if (follows('|')) {
        if (follows('|'))
            return OROR;
    }
    error("stray character");
}

static void getsym(void) {
    for (;;) {
        while (ch == ' ' || ch == '\t' || ch == '\n')
            getch();
        if (!follows('/'))
            break;
        if (follows('*')) {
            comment();
        } else if (follows('/')) {
            while (ch != '\n' && ch != EOF)
                getch();
        } else {
            sym = SLASH;
            return;
        }
    }
    if (ch == EOF) {
        sym = ENDFILE;
    } else if (isalpha(ch) || ch == '_') {
        sym = word();
    } else if (isdigit(ch)) {
        while (isdigit(ch))
            getch();
        sym = NUMBER;
    } else {
        sym = punctuation();
    }
}

static int accept(enum symbol s) {
    if (sym != s)
        return 0;
    getsym();
    return 1;
}

static void expect(enum symbol s) {
    if (!accept(s))
        error("unexpected symbol");
}

static void expression(void);

static void arguments(void) {
    do
        expression();
    while (accept(COMMA));
}

static void factor(void) {
    if (accept(MINUS) || accept(PLUS) || accept(NOT)) {
        factor();
    } else if (accept(IDENT)) {
        if (accept(LPAREN)) {
            if (sym != RPAREN)
                arguments();
            expect(RPAREN);
        }
    } else if (accept(LPAREN)) {
        expression();
        expect(RPAREN);
    } else {
        expect(NUMBER);
    }
}

static void term(void) {
    do
        factor();
    while (accept(TIMES) || accept(SLASH));
}

static void sum(void) {
    do
        term();
    while (accept(PLUS) || accept(MINUS));
}

/* Comparisons do not chain. */
static void comparison(void) {
    sum();
    if (sym >= EQL && sym <= GEQ) {
        getsym();
        sum();
    }
}

static void expression(void) {
    do
        comparison();
    while (accept(ANDAND) || accept(OROR));
}

static void condition(void) {
    expect(LPAREN);
    expression();
    expect(RPAREN);
}

static void statement(void) {
    if (accept(IFSYM)) {
        condition();
        statement();
        if (accept(ELSESYM)) /* it goes with the nearest if */
            statement();
    } else if (accept(WHILESYM)) {
        condition();
        statement();
    } else if (accept(LBRACE)) {
        while (!accept(RBRACE))
            statement();
    } else if (accept(LETSYM)) {
        expect(IDENT);
        if (accept(BECOMES))
            expression();
        expect(SEMICOLON);
    } else if (accept(PRINTSYM)) {
        arguments();
        expect(SEMICOLON);
    } else {
        expect(IDENT);
        if (!accept(INCR)) {
            expect(BECOMES);
            expression();
        }
        expect(SEMICOLON);
    }
}

static void program(void) {
    getsym();
    while (sym != ENDFILE)
        statement();
}

int main(void) {
    if (setjmp(bailout)) {
        fprintf(stderr, "line %d: %s\n", line, complaint);
        return 1;
    }
    program();
    return 0;
}
