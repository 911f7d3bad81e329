// Prolog-like terms. An error jumps straight out of the recursion.
#include <setjmp.h>

struct reader {
    const char *pos;
    jmp_buf on_error;
};

static void need(struct reader *r, int condition) {
    if (!condition)
        longjmp(r->on_error, 1);
}

static void name(struct reader *r) {
    need(r, *r->pos >= 'a' && *r->pos <= 'z');
    while (*r->pos >= 'a' && *r->pos <= 'z')
        r->pos++;
}

static void term(struct reader *r) {
    name(r);
    if (*r->pos != '(')
        return;
    do {
        r->pos++;
        term(r);
    } while (*r->pos == ',');
    need(r, *r->pos++ == ')');
}

int read_fact(const char *text) {
    struct reader r = {.pos = text};
    if (setjmp(r.on_error))
        return 1;
    term(&r);
    need(&r, *r.pos++ == '.');
    need(&r, *r.pos == '\0');
    return 0;
}
