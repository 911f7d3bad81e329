/* Words are copied to a buffer, then looked up in a table with strcmp. */
#include <ctype.h>
#include <string.h>

static const char *const styles[] = {"bold", "blink", "italic", "underline", "underlined", NULL};

static int known(const char *word) {
    const char *const *style;

    for (style = styles; *style != NULL; ++style)
        if (strcmp(*style, word) == 0)
            return 1;
    return 0;
}

int check_styles(const char *list) {
    char word[16];
    size_t n;

    do {
        for (n = 0; n < sizeof word - 1 && islower((unsigned char)*list); ++n)
            word[n] = *list++;
        word[n] = '\0';
        if (!known(word))
            return -1;
    } while (*list++ == ',');
    return list[-1] == '\0' ? 0 : -1;
}
