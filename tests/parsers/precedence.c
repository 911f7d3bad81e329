// Precedence climbing: one function, with a bound as its argument, reads every binary operator.
#include <stdio.h>
#include <stdlib.h>

static int look;

static void climb(int min_prec);

static int prec_of(int op) {
    switch (op) {
    case '+':
    case '-':
        return 1;
    case '*':
        return 2;
    case '^':
        return 3;
    }
    return 0;
}

static void primary(void) {
    if (look == '(') {
        look = getchar();
        climb(1);
        if (look != ')')
            exit(EXIT_FAILURE);
    } else if (look < '0' || look > '9') {
        exit(EXIT_FAILURE);
    }
    look = getchar();
}

static void climb(int min_prec) {
    primary();
    while (prec_of(look) >= min_prec) {
        int op = look;
        look = getchar();
        climb(op == '^' ? prec_of(op) : prec_of(op) + 1);
    }
}

int main(void) {
    look = getchar();
    climb(1);
    return look == EOF ? EXIT_SUCCESS : EXIT_FAILURE;
}
