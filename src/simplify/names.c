#include "simplify/names.h"

#include <ctype.h>

#include "base/text.h"

// Each list has a blank before and after each word.
static const char EMPTY_NAMES[] = " main start LLVMFuzzerTestOneInput ";
static const char LIBRARY_PREFIXES[] = " strto strn strc strs strl ato mem scanf sscanf fscanf sto "
                                       "from_chars fget fread getc getline ";
static const char NOUNS[] =
    " value array object string number integer float list member pair key expr expression term "
    "factor primary atom sum product statement block identifier name escape comment literal "
    "field record header section element attribute date time host port path query scheme ";

static bool is_listed(const char *list, const char *word, size_t length) {
    for (const char *at = list; at[1]; at = strchr(at + 1, ' '))
        if (!strncmp(at + 1, word, length) && at[1 + length] == ' ')
            return true;
    return false;
}

static bool has_listed_prefix(const char *list, const char *name) {
    for (size_t length = strlen(name); length; length--)
        if (is_listed(list, name, length))
            return true;
    return false;
}

// Reads the next word of a snake_case or camelCase name, in lower case.
static bool next_word(const char **at, Text *word) {
    const unsigned char *rest = (const unsigned char *)*at;
    while (*rest && !isalnum(*rest))
        rest++;
    for (word->count = 0; isalnum(*rest); rest++) {
        if (word->count && isupper(*rest) && islower(rest[-1]))
            break;
        array_push(word, tolower(*rest));
    }
    *at = (const char *)rest;
    return word->count;
}

// The first word that is a known noun, or else the last word.
static char *find_subject(const char *name, bool *known) {
    Text word = {0};
    char *subject = string_copy("rule");
    for (*known = false; !*known && next_word(&name, &word);) {
        free(subject);
        subject = string_copy(text_string(&word));
        *known = is_listed(NOUNS, subject, word.count);
    }
    array_free(&word);
    return subject;
}

NameWorth name_worth(const char *name) {
    if (is_listed(EMPTY_NAMES, name, strlen(name)))
        return NAME_EMPTY;
    bool known;
    free(find_subject(name, &known));
    if (known)
        return NAME_TELLING;
    return name[0] == '_' || has_listed_prefix(LIBRARY_PREFIXES, name) ? NAME_LIBRARY : NAME_PLAIN;
}

bool name_is_better(const char *going, const char *staying, bool sole_user) {
    NameWorth worth = name_worth(going);
    return worth > name_worth(staying) || (sole_user && worth == NAME_TELLING);
}

char *name_subject(const char *name) {
    bool known;
    return find_subject(name, &known);
}

char *name_topic(const char *name) {
    bool known;
    char *subject = find_subject(name, &known);
    if (known)
        return subject;
    free(subject);
    const char *verb = strstr(name, "parse_");
    return string_copy(verb && verb[strlen("parse_")] ? verb + strlen("parse_") : name);
}
