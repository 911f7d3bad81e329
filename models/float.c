// strtod and its family.
#include "float_scanner.h"
#include "model.h"

static bool take_nan_payload(Cursor *cursor) {
    if (!cursor_take(cursor, '('))
        return false;
    for (int c; c = cursor_peek(cursor), is_letter(c) | is_digit(c) | (c == '_');)
        cursor->at++;
    return cursor_take(cursor, ')');
}

static long double read_float(const char *text, char **end, FloatType type) {
    Cursor cursor = {.text = text, .limit = SIZE_MAX};
    cursor_skip_space(&cursor);
    Float number;
    float_scan(&number, &cursor);
    if (number.form == FORM_NAN && number.end != 0 && take_nan_payload(&cursor))
        number.end = cursor.at;
    if (end)
        *end = (char *)text + number.end;
    return number.end != 0 ? float_value(&number, text, type) : 0;
}

MODEL_RULE float model_strtof(const char *text, char **end) {
    return (float)read_float(text, end, AS_FLOAT);
}

MODEL_RULE double model_strtod(const char *text, char **end) {
    return (double)read_float(text, end, AS_DOUBLE);
}

MODEL_RULE long double model_strtold(const char *text, char **end) {
    return read_float(text, end, AS_LONG_DOUBLE);
}

MODEL_RULE double model_atof(const char *text) {
    return (double)read_float(text, NULL, AS_DOUBLE);
}
