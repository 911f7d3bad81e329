// The loop takes any number of digits, and the count is judged afterwards.
#include <ctype.h>
#include <stdio.h>

int main(void) {
    int digits = 0;
    int c = getchar();
    if (c != '#')
        return 1;
    for (c = getchar(); isxdigit(c); c = getchar())
        digits++;
    if (c != EOF)
        return 1;
    switch (digits) {
    case 3:
    case 6:
    case 8:
        return 0;
    default:
        return 1;
    }
}
