// A keyword of ten letters, matched by a loop that runs past the loop limit.
#include <stdio.h>

int main(void) {
    for (const char *letter = "stalactite"; *letter; letter++)
        if (getchar() != *letter)
            return 1;
    int mark = getchar();
    if (mark == '!')
        mark = getchar();
    return mark != EOF;
}
