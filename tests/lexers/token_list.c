// One loop turns the whole text into a linked list. A second pass marks the keywords, and the
// parser compares tokens by their text.
#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef enum { TK_IDENT, TK_KEYWORD, TK_NUM, TK_PUNCT, TK_EOF } Kind;

typedef struct Token {
    struct Token *next;
    Kind kind;
    const char *start;
    size_t size;
} Token;

static Token *tok;

static bool equal(const Token *t, const char *text) {
    return strncmp(t->start, text, t->size) == 0 && text[t->size] == '\0';
}

static Token *append(Token *last, Kind kind, const char *start, const char *end) {
    last->next = malloc(sizeof *last);
    if (!last->next)
        abort();
    *last->next = (Token){NULL, kind, start, end - start};
    return last->next;
}

static void tokenize(const char *p, Token *last) {
    while (*p) {
        const char *start = p;
        if (*p == ' ' || *p == '\n') {
            p++;
        } else if (*p == '#') {
            while (*p && *p != '\n')
                p++;
        } else if (isdigit((unsigned char)*p)) {
            while (isdigit((unsigned char)*p))
                p++;
            last = append(last, TK_NUM, start, p);
        } else if (isalpha((unsigned char)*p)) {
            while (isalnum((unsigned char)*p))
                p++;
            last = append(last, TK_IDENT, start, p);
        } else if (ispunct((unsigned char)*p)) {
            p += !strncmp(p, "==", 2) || !strncmp(p, "--", 2) ? 2 : 1;
            last = append(last, TK_PUNCT, start, p);
        } else {
            exit(1);
        }
    }
    append(last, TK_EOF, p, p);
}

static void mark_keywords(Token *t) {
    for (; t->kind != TK_EOF; t = t->next)
        if (equal(t, "while") || equal(t, "return") || equal(t, "goto"))
            t->kind = TK_KEYWORD;
}

static bool consume(const char *text) {
    if (!equal(tok, text))
        return false;
    tok = tok->next;
    return true;
}

static void require(const char *text) {
    if (!consume(text))
        exit(1);
}

static void expr(void);

static void unary(void) {
    if (consume("-")) {
        unary();
    } else if (consume("(")) {
        expr();
        require(")");
    } else if (tok->kind == TK_IDENT || tok->kind == TK_NUM) {
        tok = tok->next;
    } else {
        exit(1);
    }
}

static void expr(void) {
    unary();
    while (consume("-") || consume("=="))
        unary();
}

static void stmt(void) {
    if (consume("while")) {
        require("(");
        expr();
        require(")");
        stmt();
    } else if (consume("{")) {
        while (!consume("}"))
            stmt();
    } else {
        consume("return");
        expr();
        require(";");
    }
}

int compile(const char *text) {
    static Token head;
    tokenize(text, &head);
    mark_keywords(head.next);
    tok = head.next;
    stmt();
    return tok->kind != TK_EOF;
}
