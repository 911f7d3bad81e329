// Character classes of the C locale. None of them branches, so a test made of them is one test of
// the input, and splits the bytes in two.
#ifndef DRIPSTONE_MODELS_CHARACTERS_H
#define DRIPSTONE_MODELS_CHARACTERS_H

enum { CASE_BIT = 'a' - 'A', NOT_A_DIGIT = 36 };

static inline int in_range(int c, int first, int last) {
    return (c >= first) & (c <= last);
}

static inline int is_digit(int c) {
    return in_range(c, '0', '9');
}

static inline int is_letter(int c) {
    return in_range(c | CASE_BIT, 'a', 'z');
}

static inline int is_space(int c) {
    return (c == ' ') | in_range(c, '\t', '\r');
}

static inline int lower_case(int c) {
    return c + in_range(c, 'A', 'Z') * CASE_BIT;
}

// The value of c in any base up to 36, or NOT_A_DIGIT.
static inline int digit_value(int c) {
    return NOT_A_DIGIT + is_digit(c) * (c - '0' - NOT_A_DIGIT) +
           is_letter(c) * (lower_case(c) - 'a' + 10 - NOT_A_DIGIT);
}

#endif
