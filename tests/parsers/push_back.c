/* S-expressions, with one character of look-ahead by getchar and ungetc. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

static int peek(void) {
    return ungetc(getchar(), stdin);
}

static void atom(void) {
    int c;

    if (!islower(getchar()))
        exit(1);
    while (islower(c = getchar()) || isdigit(c))
        ;
    ungetc(c, stdin);
}

static void datum(void) {
    int c = getchar();

    if (c == '\'') {
        datum();
    } else if (c != '(') {
        ungetc(c, stdin);
        atom();
    } else if (peek() == ')') {
        getchar();
    } else {
        do
            datum();
        while ((c = getchar()) == ' ');
        if (c != ')')
            exit(1);
    }
}

int main(void) {
    datum();
    return peek() != EOF;
}
