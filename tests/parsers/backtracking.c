// Ordered choice: each alternative starts again from the same place, and rereads the name.
#include <stdbool.h>

static const char *cursor;

static bool expr(void);

static bool lit(char c) {
    return *cursor == c && ++cursor;
}

static bool ident(void) {
    const char *start = cursor;
    while (*cursor >= 'a' && *cursor <= 'z')
        cursor++;
    return cursor != start;
}

static bool attempt(bool (*rule)(void)) {
    const char *saved = cursor;
    if (rule())
        return true;
    cursor = saved;
    return false;
}

static bool call(void) {
    return ident() && lit('(') && expr() && lit(')');
}

static bool assignment(void) {
    return ident() && lit('=') && expr();
}

static bool expr(void) {
    return attempt(call) || attempt(assignment) || attempt(ident);
}

bool statement(const char *text) {
    cursor = text;
    return expr() && lit(';') && !*cursor;
}
