// What a function's name tells about the part of the input that the function reads.
#ifndef DRIPSTONE_SIMPLIFY_NAMES_H
#define DRIPSTONE_SIMPLIFY_NAMES_H

#include <stdbool.h>

typedef enum {
    NAME_EMPTY,   // "main"
    NAME_LIBRARY, // "strtod"
    NAME_PLAIN,   // "read_it"
    NAME_TELLING, // "parse_number"
} NameWorth;

NameWorth name_worth(const char *name);
// Whether the name of a rule that goes should replace that of the one that stands in for it. Of
// two telling names, a helper's yields to that of the only function it serves.
bool name_is_better(const char *going, const char *staying, bool sole_user);

// What the function reads, in a word: "json_parse_array" gives "array". It belongs to the caller.
char *name_subject(const char *name);
// The same if that is a known noun, and otherwise all after the verb: "parse_for_in" gives
// "for_in".
char *name_topic(const char *name);

#endif
