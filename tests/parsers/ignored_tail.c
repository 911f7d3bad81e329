// It stops after the first balanced group, and never asks what follows.
#include <stdio.h>

static int group(void) {
    int c;
    while ((c = getchar()) != ')')
        if (c == '(' ? !group() : c != 'x')
            return 0;
    return 1;
}

int main(void) {
    return !(getchar() == '(' && group());
}
