#include <ctype.h>

#include "harness.h"

MODEL_OF(isalnum);
MODEL_OF(isalpha);
MODEL_OF(isascii);
MODEL_OF(isblank);
MODEL_OF(iscntrl);
MODEL_OF(isdigit);
MODEL_OF(isgraph);
MODEL_OF(islower);
MODEL_OF(isprint);
MODEL_OF(ispunct);
MODEL_OF(isspace);
MODEL_OF(isupper);
MODEL_OF(isxdigit);
MODEL_OF(tolower);
MODEL_OF(toupper);

static void classes_match_glibc(void **state) {
    (void)state;
    int (*const pairs[][2])(int) = {
        {model_isalnum, isalnum},   {model_isalpha, isalpha}, {model_isascii, isascii},
        {model_isblank, isblank},   {model_iscntrl, iscntrl}, {model_isdigit, isdigit},
        {model_isgraph, isgraph},   {model_islower, islower}, {model_isprint, isprint},
        {model_ispunct, ispunct},   {model_isspace, isspace}, {model_isupper, isupper},
        {model_isxdigit, isxdigit},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        for (int c = -128; c < 256; c++)
            assert_int_equal(pairs[i][0](c) != 0, pairs[i][1](c) != 0);
}

static void cases_match_glibc(void **state) {
    (void)state;
    for (int c = -128; c < 256; c++) {
        assert_int_equal(model_tolower(c), (tolower)(c));
        assert_int_equal(model_toupper(c), (toupper)(c));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(classes_match_glibc),
        cmocka_unit_test(cases_match_glibc),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
