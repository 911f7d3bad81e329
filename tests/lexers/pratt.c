// A Pratt parser, driven by a table of function pointers. Keywords are found by nested switches.
#include <stdbool.h>
#include <string.h>

typedef enum {
    TOKEN_EOF,
    TOKEN_ERROR,
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_AND,
    TOKEN_NIL,
    TOKEN_NOT,
    TOKEN_LEFT,
    TOKEN_RIGHT,
    TOKEN_DOT,
    TOKEN_MINUS,
    TOKEN_STAR,
    TOKEN_POWER,
    TOKEN_COUNT
} TokenType;

typedef enum { PREC_NONE, PREC_AND, PREC_SUM, PREC_PRODUCT, PREC_UNARY, PREC_CALL } Precedence;

typedef struct {
    TokenType type;
    const char *start;
    int length;
} Token;

typedef struct {
    void (*prefix)(void);
    void (*infix)(void);
    Precedence precedence;
} Rule;

static const char *source;
static Token previous, current;
static bool hadError;

static bool isLetter(char c) {
    return c >= 'a' && c <= 'z';
}

static bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

static TokenType ifRest(const char *from, const char *rest, TokenType type) {
    size_t length = strlen(rest);
    return source == from + length && memcmp(from, rest, length) == 0 ? type : TOKEN_NAME;
}

static TokenType wordType(const char *word) {
    switch (word[0]) {
    case 'a':
        return ifRest(word + 1, "nd", TOKEN_AND);
    case 'n':
        switch (word[1]) {
        case 'i':
            return ifRest(word + 2, "l", TOKEN_NIL);
        case 'o':
            return ifRest(word + 2, "t", TOKEN_NOT);
        }
    }
    return TOKEN_NAME;
}

static Token makeToken(TokenType type, const char *start) {
    return (Token){type, start, (int)(source - start)};
}

static Token scanToken(void) {
    while (*source == ' ')
        source++;
    const char *start = source;
    if (*source == '\0')
        return makeToken(TOKEN_EOF, start);
    char c = *source++;
    if (isLetter(c)) {
        while (isLetter(*source))
            source++;
        return makeToken(wordType(start), start);
    }
    if (isDigit(c)) {
        while (isDigit(*source))
            source++;
        if (source[0] == '.' && isDigit(source[1]))
            for (source++; isDigit(*source);)
                source++;
        return makeToken(TOKEN_NUMBER, start);
    }
    switch (c) {
    case '(':
        return makeToken(TOKEN_LEFT, start);
    case ')':
        return makeToken(TOKEN_RIGHT, start);
    case '.':
        return makeToken(TOKEN_DOT, start);
    case '-':
        return makeToken(TOKEN_MINUS, start);
    case '*':
        if (*source != '*')
            return makeToken(TOKEN_STAR, start);
        source++;
        return makeToken(TOKEN_POWER, start);
    default:
        return makeToken(TOKEN_ERROR, start);
    }
}

static void advance(void) {
    previous = current;
    current = scanToken();
}

static void consume(TokenType type) {
    if (current.type == type)
        advance();
    else
        hadError = true;
}

static const Rule *ruleOf(TokenType type);

static void parseAbove(Precedence floor) {
    advance();
    void (*prefix)(void) = ruleOf(previous.type)->prefix;
    if (prefix == NULL) {
        hadError = true;
        return;
    }
    prefix();
    while (ruleOf(current.type)->precedence > floor) {
        advance();
        ruleOf(previous.type)->infix();
    }
}

static void atom(void) {
}

static void grouping(void) {
    parseAbove(PREC_NONE);
    consume(TOKEN_RIGHT);
}

static void unary(void) {
    parseAbove(PREC_PRODUCT);
}

static void binary(void) {
    parseAbove(ruleOf(previous.type)->precedence);
}

static void power(void) {
    parseAbove(PREC_UNARY - 1);
}

static void call(void) {
    if (current.type != TOKEN_RIGHT)
        parseAbove(PREC_NONE);
    consume(TOKEN_RIGHT);
}

static void member(void) {
    consume(TOKEN_NAME);
}

static const Rule *ruleOf(TokenType type) {
    static const Rule rules[TOKEN_COUNT] = {
        [TOKEN_NAME] = {atom, NULL, PREC_NONE},      [TOKEN_NUMBER] = {atom, NULL, PREC_NONE},
        [TOKEN_NIL] = {atom, NULL, PREC_NONE},       [TOKEN_NOT] = {unary, NULL, PREC_NONE},
        [TOKEN_AND] = {NULL, binary, PREC_AND},      [TOKEN_MINUS] = {unary, binary, PREC_SUM},
        [TOKEN_STAR] = {NULL, binary, PREC_PRODUCT}, [TOKEN_POWER] = {NULL, power, PREC_UNARY},
        [TOKEN_LEFT] = {grouping, call, PREC_CALL},  [TOKEN_DOT] = {NULL, member, PREC_CALL},
    };
    return &rules[type];
}

int compile(const char *text) {
    source = text;
    hadError = false;
    advance();
    parseAbove(PREC_NONE);
    return hadError || current.type != TOKEN_EOF;
}
