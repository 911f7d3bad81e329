/**
 * Validates one SELECT query from standard input.
 *
 * The text is first split into an array of tokens. Keywords and operators have no kinds of their
 * own: the parser recognises them by their text, in either case.
 */
#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MAX_QUERY_SIZE 16384

typedef enum { TK_END, TK_KEYWORD, TK_NAME, TK_NUMBER, TK_STRING, TK_OPERATOR } TokenKind;

typedef struct {
    TokenKind kind;
    const char *text;
    size_t length;
} Token;

typedef struct {
    Token tokens[MAX_QUERY_SIZE + 1];
    size_t position;
} Parser;

static const char *const KEYWORDS[] = {"and",  "as", "asc",   "by",     "desc",  "distinct",
                                       "from", "in", "is",    "like",   "limit", "not",
                                       "null", "or", "order", "select", "where", NULL};

static bool hasText(const Token *token, const char *text) {
    return token->length == strlen(text) && strncasecmp(token->text, text, token->length) == 0;
}

static bool isKeyword(const Token *token) {
    for (const char *const *keyword = KEYWORDS; *keyword != NULL; ++keyword)
        if (hasText(token, *keyword))
            return true;
    return false;
}

/** Returns the end of the string that opens at `p`, or NULL. A quote inside it is doubled. */
static const char *skipString(const char *p) {
    for (++p; *p != '\0'; ++p)
        if (*p == '\'' && *++p != '\'')
            return p;
    return NULL;
}

/** Fills `tokens`, which has room for one for each character and one for the end. */
static bool tokenize(const char *p, Token *tokens) {
    while (*p != '\0') {
        if (isspace((unsigned char)*p)) {
            ++p;
            continue;
        }
        Token *token = tokens++;
        token->text = p;
        if (isalpha((unsigned char)*p)) {
            token->kind = TK_NAME;
            while (isalnum((unsigned char)*p) || *p == '_')
                ++p;
        } else if (isdigit((unsigned char)*p)) {
            token->kind = TK_NUMBER;
            while (isdigit((unsigned char)*p))
                ++p;
        } else if (*p == '\'') {
            token->kind = TK_STRING;
            p = skipString(p);
            if (p == NULL)
                return false;
        } else if (!strncmp(p, "<=", 2) || !strncmp(p, ">=", 2) || !strncmp(p, "<>", 2)) {
            token->kind = TK_OPERATOR;
            p += 2;
        } else if (strchr("()*,.;<=>", *p) != NULL) {
            token->kind = TK_OPERATOR;
            ++p;
        } else {
            return false;
        }
        token->length = p - token->text;
        if (token->kind == TK_NAME && isKeyword(token))
            token->kind = TK_KEYWORD;
    }
    *tokens = (Token){TK_END, p, 0};
    return true;
}

static bool matchKind(Parser *parser, TokenKind kind) {
    if (parser->tokens[parser->position].kind != kind)
        return false;
    ++parser->position;
    return true;
}

static bool match(Parser *parser, const char *text) {
    if (!hasText(&parser->tokens[parser->position], text))
        return false;
    ++parser->position;
    return true;
}

static bool parseColumn(Parser *parser) {
    return matchKind(parser, TK_NAME) && (!match(parser, ".") || matchKind(parser, TK_NAME));
}

static bool parseValue(Parser *parser) {
    return matchKind(parser, TK_NUMBER) || matchKind(parser, TK_STRING) || parseColumn(parser);
}

static bool parseValueList(Parser *parser) {
    do {
        if (!parseValue(parser))
            return false;
    } while (match(parser, ","));
    return true;
}

static bool parsePredicate(Parser *parser) {
    if (!parseValue(parser))
        return false;
    if (match(parser, "is")) {
        match(parser, "not");
        return match(parser, "null");
    }
    if (match(parser, "like"))
        return matchKind(parser, TK_STRING);
    if (match(parser, "in"))
        return match(parser, "(") && parseValueList(parser) && match(parser, ")");
    if (match(parser, "=") || match(parser, "<>") || match(parser, "<") || match(parser, "<=") ||
        match(parser, ">") || match(parser, ">="))
        return parseValue(parser);
    return false;
}

static bool parseCondition(Parser *parser) {
    do {
        match(parser, "not");
        if (match(parser, "(")) {
            if (!parseCondition(parser) || !match(parser, ")"))
                return false;
        } else if (!parsePredicate(parser)) {
            return false;
        }
    } while (match(parser, "and") || match(parser, "or"));
    return true;
}

static bool parseSelection(Parser *parser) {
    if (match(parser, "*"))
        return true;
    do {
        if (!parseValue(parser) || (match(parser, "as") && !matchKind(parser, TK_NAME)))
            return false;
    } while (match(parser, ","));
    return true;
}

static bool parseOrdering(Parser *parser) {
    do {
        if (!parseColumn(parser))
            return false;
        if (!match(parser, "asc"))
            match(parser, "desc");
    } while (match(parser, ","));
    return true;
}

static bool parseQuery(Parser *parser) {
    if (!match(parser, "select"))
        return false;
    match(parser, "distinct");
    if (!parseSelection(parser) || !match(parser, "from") || !matchKind(parser, TK_NAME))
        return false;
    if (match(parser, "where") && !parseCondition(parser))
        return false;
    if (match(parser, "order") && !(match(parser, "by") && parseOrdering(parser)))
        return false;
    if (match(parser, "limit") && !matchKind(parser, TK_NUMBER))
        return false;
    match(parser, ";");
    return matchKind(parser, TK_END);
}

static int refuse(const char *reason) {
    fprintf(stderr, "query: %s\n", reason);
    return EXIT_FAILURE;
}

int main(void) {
    static char text[MAX_QUERY_SIZE + 1];
    static Parser parser;

    size_t size = fread(text, 1, sizeof text, stdin);
    if (size > MAX_QUERY_SIZE)
        return refuse("too long");
    if (strlen(text) != size || !tokenize(text, parser.tokens))
        return refuse("stray character or open string");
    if (!parseQuery(&parser))
        return refuse("syntax error");
    return EXIT_SUCCESS;
}
