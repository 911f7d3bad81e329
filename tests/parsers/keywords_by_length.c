// A word is measured first, and compared by memcmp only with the keywords of its length.
#include <stdbool.h>
#include <string.h>

#define METHOD(name) \
    { name, sizeof name - 1 }

static const struct {
    const char *name;
    size_t length;
} methods[] = {METHOD("GET"), METHOD("PUT"), METHOD("PATCH"), METHOD("UNSUBSCRIBE")};

static bool is_method(const char *word, size_t length) {
    for (size_t i = 0; i < sizeof methods / sizeof *methods; i++)
        if (methods[i].length == length && !memcmp(word, methods[i].name, length))
            return true;
    return false;
}

bool is_request(const char *line) {
    size_t length = 0;
    while (line[length] >= 'A' && line[length] <= 'Z')
        length++;
    return is_method(line, length) && !strcmp(line + length, " /");
}
