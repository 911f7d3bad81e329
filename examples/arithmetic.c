/*
 * A desk calculator: prints the value of the expression on standard input.
 * It evaluates as it parses, and stops at the first error. Arithmetic wraps
 * around, and dividing by zero gives zero.
 */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define MAXINPUT 65536

typedef unsigned long word;

static char buf[MAXINPUT + 1];
static char *p = buf;

static word expression(void);

_Noreturn static void die(const char *why) {
    fprintf(stderr, "arithmetic: %s at offset %ld\n", why, (long)(p - buf));
    exit(1);
}

static void blanks(void) {
    while (isspace((unsigned char)*p))
        p++;
}

static word divide(word a, word b) {
    if (b == 0)
        return 0;
    if ((long)b == -1) /* LONG_MIN / -1 would trap */
        return -a;
    return (long)a / (long)b;
}

static word factor(void) {
    word v;

    blanks();
    if (*p == '-') {
        p++;
        return -factor();
    }
    if (*p == '(') {
        p++;
        v = expression();
        if (*p != ')')
            die("missing )");
        p++;
    } else if (isdigit((unsigned char)*p)) {
        v = strtol(p, &p, 10);
    } else {
        die("number expected");
    }
    blanks();
    return v;
}

static word term(void) {
    word v = factor();

    while (*p == '*' || *p == '/') {
        if (*p++ == '*')
            v *= factor();
        else
            v = divide(v, factor());
    }
    return v;
}

static word expression(void) {
    word v = term();

    while (*p == '+' || *p == '-') {
        if (*p++ == '+')
            v += term();
        else
            v -= term();
    }
    return v;
}

int main(void) {
    ssize_t n, len = 0;
    word v;

    while ((n = read(0, buf + len, sizeof buf - len)) > 0)
        len += n;
    if (n < 0)
        die("read error");
    if (len > MAXINPUT)
        die("input too long");
    v = expression();
    if (p != buf + len)
        die("operator expected");
    printf("%ld\n", (long)v);
    return 0;
}
