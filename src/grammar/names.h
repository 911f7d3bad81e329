// Hands out rule names that any format can hold: unique, and of letters, digits and '_' only.
#ifndef DRIPSTONE_GRAMMAR_NAMES_H
#define DRIPSTONE_GRAMMAR_NAMES_H

#include "grammar/grammar.h"

// All zeros is an empty one.
typedef struct {
    Array(char *) given; // owned
    IdMap taken;         // from a name's hash to the last number that was put after it
} Names;

// A new name like `wish`, which `self` owns.
const char *names_add(Names *self, const char *wish);
// A name for each rule; those that are valid already stay. The caller frees the array alone.
const char **names_add_rules(Names *self, const Grammar *grammar);
void names_free(Names *self);

enum { CASE_BIT = 0x20 };

// Unlike <ctype.h>, these do not depend on the locale.
static inline bool is_letter_byte(int byte) {
    return (byte | CASE_BIT) >= 'a' && (byte | CASE_BIT) <= 'z';
}

static inline bool is_word_byte(int byte) {
    return is_letter_byte(byte) || (byte >= '0' && byte <= '9') || byte == '_';
}

#endif
