// The kind is a field of a struct, keywords are found by bsearch, and the parser sees two tokens
// ahead: a name starts a new rule only if a colon follows it.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum type { T_END, T_ERROR, T_NAME, T_COLON, T_BAR, T_EMPTY, T_LEFT, T_RIGHT, T_START };

struct token {
    enum type type;
    char text[16];
};

struct parser {
    const char *input;
    struct token current, next;
};

static const struct keyword {
    const char *text;
    enum type type;
} keywords[] = {{"empty", T_EMPTY}, {"left", T_LEFT}, {"right", T_RIGHT}, {"start", T_START}};

static int compare(const void *text, const void *keyword) {
    return strcmp(text, ((const struct keyword *)keyword)->text);
}

static void read_token(struct parser *p) {
    struct token *t = &p->next;
    p->input += strspn(p->input, " \n");
    if (isalpha((unsigned char)*p->input)) {
        size_t n = 0;
        for (; isalpha((unsigned char)*p->input); p->input++)
            if (n < sizeof t->text - 1)
                t->text[n++] = *p->input;
        t->text[n] = '\0';
        const struct keyword *found = bsearch(t->text, keywords, sizeof keywords / sizeof *keywords,
                                              sizeof *keywords, compare);
        t->type = found ? found->type : T_NAME;
    } else if (*p->input == '\0') {
        t->type = T_END;
    } else {
        char c = *p->input++;
        t->type = c == ':' ? T_COLON : c == '|' ? T_BAR : T_ERROR;
    }
}

static void shift(struct parser *p) {
    p->current = p->next;
    read_token(p);
}

static int eat(struct parser *p, enum type type) {
    if (p->current.type != type)
        return 0;
    shift(p);
    return 1;
}

static int at_symbol(const struct parser *p) {
    return p->current.type == T_NAME && p->next.type != T_COLON;
}

static int alternative(struct parser *p) {
    if (!at_symbol(p))
        return eat(p, T_EMPTY);
    while (at_symbol(p))
        shift(p);
    return 1;
}

static int rule(struct parser *p) {
    if (eat(p, T_START) || eat(p, T_LEFT) || eat(p, T_RIGHT))
        return eat(p, T_NAME);
    if (!eat(p, T_NAME) || !eat(p, T_COLON))
        return 0;
    do {
        if (!alternative(p))
            return 0;
    } while (eat(p, T_BAR));
    return 1;
}

int read_rules(const char *text) {
    struct parser p = {.input = text};
    shift(&p);
    shift(&p);
    while (p.current.type != T_END)
        if (!rule(&p))
            return -1;
    return 0;
}
