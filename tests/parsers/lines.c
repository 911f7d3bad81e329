// An INI-like file, read line by line into one buffer. Every line must end in a newline.
#include <stdio.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyz"

static int section_ok(const char *line) {
    size_t name = strspn(line + 1, LETTERS);
    return name > 0 && strcmp(line + 1 + name, "]") == 0;
}

static int setting_ok(char *line) {
    char *equals = strchr(line, '=');
    if (!equals || equals == line)
        return 0;
    *equals = '\0';
    return line[strspn(line, LETTERS)] == '\0';
}

int main(void) {
    static char line[1 << 16];
    while (fgets(line, sizeof line, stdin)) {
        char *newline = strchr(line, '\n');
        if (!newline)
            return 1;
        *newline = '\0';
        if (line[0] == '\0' || line[0] == ';')
            continue;
        if (!(line[0] == '[' ? section_ok(line) : setting_ok(line)))
            return 1;
    }
    return 0;
}
