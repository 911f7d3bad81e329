// What a function's name tells about the part of the input that the function reads.
#ifndef DRIPSTONE_SIMPLIFY_NAMES_H
#define DRIPSTONE_SIMPLIFY_NAMES_H

typedef enum {
    NAME_EMPTY,   // "main"
    NAME_LIBRARY, // "strtod"
    NAME_PLAIN,   // "read_it"
    NAME_TELLING, // "parse_number"
} NameWorth;

NameWorth name_worth(const char *name);

// What the function reads, in a word: "json_parse_array" gives "array". It belongs to the caller.
char *name_subject(const char *name);

#endif
