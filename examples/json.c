// Accepts a JSON text as RFC 8259 defines it, over bytes: a string may hold any byte from 0x20 up,
// and an escaped surrogate must be half of a pair.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The text ends in a NUL, which no rule matches.
typedef struct {
    const char *next;
} Parser;

static bool parse_value(Parser *parser);

static bool accept(Parser *parser, char wanted) {
    if (*parser->next != wanted)
        return false;
    parser->next++;
    return true;
}

static bool accept_word(Parser *parser, const char *word) {
    size_t length = strlen(word);
    if (strncmp(parser->next, word, length) != 0)
        return false;
    parser->next += length;
    return true;
}

static void skip_space(Parser *parser) {
    while (*parser->next == ' ' || *parser->next == '\t' || *parser->next == '\n' ||
           *parser->next == '\r')
        parser->next++;
}

static bool parse_digits(Parser *parser) {
    const char *start = parser->next;
    while (*parser->next >= '0' && *parser->next <= '9')
        parser->next++;
    return parser->next > start;
}

static bool parse_number(Parser *parser) {
    accept(parser, '-');
    if (!accept(parser, '0') && !parse_digits(parser))
        return false;
    if (accept(parser, '.') && !parse_digits(parser))
        return false;
    if (!accept(parser, 'e') && !accept(parser, 'E'))
        return true;
    if (!accept(parser, '+'))
        accept(parser, '-');
    return parse_digits(parser);
}

static bool parse_code_unit(Parser *parser, unsigned *unit) {
    *unit = 0;
    for (int i = 0; i < 4; i++) {
        char c = *parser->next;
        if (c >= '0' && c <= '9')
            *unit = *unit * 16 + (c - '0');
        else if (c >= 'a' && c <= 'f')
            *unit = *unit * 16 + (c - 'a' + 10);
        else if (c >= 'A' && c <= 'F')
            *unit = *unit * 16 + (c - 'A' + 10);
        else
            return false;
        parser->next++;
    }
    return true;
}

static bool parse_code_point(Parser *parser) {
    unsigned unit;
    if (!parse_code_unit(parser, &unit))
        return false;
    if (unit < 0xd800 || unit > 0xdfff)
        return true;
    if (unit > 0xdbff || !accept_word(parser, "\\u") || !parse_code_unit(parser, &unit))
        return false;
    return unit >= 0xdc00 && unit <= 0xdfff;
}

static bool parse_escape(Parser *parser) {
    switch (*parser->next++) {
    case '"':
    case '\\':
    case '/':
    case 'b':
    case 'f':
    case 'n':
    case 'r':
    case 't':
        return true;
    case 'u':
        return parse_code_point(parser);
    default:
        return false;
    }
}

static bool parse_string(Parser *parser) {
    if (!accept(parser, '"'))
        return false;
    while (!accept(parser, '"')) {
        unsigned char c = *parser->next++;
        if (c < 0x20 || (c == '\\' && !parse_escape(parser)))
            return false;
    }
    return true;
}

static bool parse_element(Parser *parser) {
    skip_space(parser);
    if (!parse_value(parser))
        return false;
    skip_space(parser);
    return true;
}

static bool parse_array(Parser *parser) {
    if (!accept(parser, '['))
        return false;
    skip_space(parser);
    if (accept(parser, ']'))
        return true;
    do {
        if (!parse_element(parser))
            return false;
    } while (accept(parser, ','));
    return accept(parser, ']');
}

static bool parse_member(Parser *parser) {
    skip_space(parser);
    if (!parse_string(parser))
        return false;
    skip_space(parser);
    return accept(parser, ':') && parse_element(parser);
}

static bool parse_object(Parser *parser) {
    if (!accept(parser, '{'))
        return false;
    skip_space(parser);
    if (accept(parser, '}'))
        return true;
    do {
        if (!parse_member(parser))
            return false;
    } while (accept(parser, ','));
    return accept(parser, '}');
}

static bool parse_value(Parser *parser) {
    switch (*parser->next) {
    case '{':
        return parse_object(parser);
    case '[':
        return parse_array(parser);
    case '"':
        return parse_string(parser);
    case 't':
        return accept_word(parser, "true");
    case 'f':
        return accept_word(parser, "false");
    case 'n':
        return accept_word(parser, "null");
    default:
        return parse_number(parser);
    }
}

// Returns NULL if memory runs out. The caller frees the text.
static char *read_all(FILE *file, size_t *size) {
    char *text = NULL;
    *size = 0;
    for (size_t capacity = 256;; capacity *= 2) {
        char *larger = realloc(text, capacity + 1);
        if (!larger) {
            free(text);
            return NULL;
        }
        text = larger;
        *size += fread(text + *size, 1, capacity - *size, file);
        if (*size < capacity) {
            text[*size] = '\0';
            return text;
        }
    }
}

int main(void) {
    size_t size;
    char *text = read_all(stdin, &size);
    if (!text)
        return EXIT_FAILURE;
    Parser parser = {text};
    bool valid = parse_element(&parser) && parser.next == text + size;
    free(text);
    return valid ? EXIT_SUCCESS : EXIT_FAILURE;
}
