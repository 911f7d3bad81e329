// All the syntax is in two tables, and the code has no branch on a byte.
#include <stddef.h>
#include <stdint.h>

enum { OTHER, DIGIT, SIGN, POINT, EXPONENT, CLASSES };
enum { DEAD, START, SIGNED, WHOLE, DOT, FRACTION, MARK, MARK_SIGNED, POWER, STATES };

static const uint8_t class_of[256] = {
    ['0'] = DIGIT, ['1'] = DIGIT, ['2'] = DIGIT, ['3'] = DIGIT,    ['4'] = DIGIT,
    ['5'] = DIGIT, ['6'] = DIGIT, ['7'] = DIGIT, ['8'] = DIGIT,    ['9'] = DIGIT,
    ['+'] = SIGN,  ['-'] = SIGN,  ['.'] = POINT, ['e'] = EXPONENT, ['E'] = EXPONENT,
};

static const uint8_t next_state[STATES][CLASSES] = {
    [START] = {[DIGIT] = WHOLE, [SIGN] = SIGNED},
    [SIGNED] = {[DIGIT] = WHOLE},
    [WHOLE] = {[DIGIT] = WHOLE, [POINT] = DOT, [EXPONENT] = MARK},
    [DOT] = {[DIGIT] = FRACTION},
    [FRACTION] = {[DIGIT] = FRACTION, [EXPONENT] = MARK},
    [MARK] = {[DIGIT] = POWER, [SIGN] = MARK_SIGNED},
    [MARK_SIGNED] = {[DIGIT] = POWER},
    [POWER] = {[DIGIT] = POWER},
};

int match_number(const uint8_t *data, size_t size) {
    uint8_t state = START;
    for (size_t i = 0; i < size; i++)
        state = next_state[state][class_of[data[i]]];
    return state == WHOLE || state == FRACTION || state == POWER;
}
