#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "harness.h"

MODEL_OF(atof);
MODEL_OF(atoi);
MODEL_OF(atol);
MODEL_OF(atoll);
MODEL_OF(strtod);
MODEL_OF(strtof);
MODEL_OF(strtoimax);
MODEL_OF(strtol);
MODEL_OF(strtold);
MODEL_OF(strtoll);
MODEL_OF(strtoul);
MODEL_OF(strtoull);
MODEL_OF(strtoumax);

static const char integer_pieces[] = " |\t|+|-|-|0|0|0x|0X|1|7|9|f|Z|_|\xb2|0000000000|"
                                     "922337203685477580|7|8|1844674407370955161|5|6|"
                                     "fffffffffffffff|800000000000000";
static const char float_pieces[] =
    " |+|-|0|0|0x|0X|1|9|a|.|.|e|E|e-|p|P-|1e|0x1p|38|308|324|1024|4933|99999999999999999999|"
    "in|inf|INF|inity|init|nan|NaN(|nan(|(|)|)|_";

static bool same_float(long double left, long double right) {
    return !signbit(left) == !signbit(right) && (left == right || (isnan(left) && isnan(right)));
}

// `call` is the list of arguments, which names `text` and `end`.
#define assert_same_number(type, function, call, same) \
    do {                                               \
        char *end = NULL;                              \
        errno = EDOM;                                  \
        type ours = model_##function call;             \
        int our_errno = errno;                         \
        char *our_end = end;                           \
        end = NULL;                                    \
        errno = EDOM;                                  \
        type theirs = function call;                   \
        assert_same(our_errno, errno, text);           \
        assert_same(our_end, end, text);               \
        assert_same(same, true, text);                 \
    } while (0)

#define assert_same_integer(function) \
    assert_same_number(uint64_t, function, (text, &end, base), ours == theirs)
#define assert_same_float(function) \
    assert_same_number(long double, function, (text, &end), same_float(ours, theirs))

static void integers_match_glibc(void **state) {
    (void)state;
    static const int bases[] = {0, 0, 10, 10, 16, 16, 8, 2, 36};
    Random random = {1};
    char text[TEXT_SIZE];
    for (int round = 0; round < 5 * ROUNDS; round++) {
        random_text(&random, text, integer_pieces, 5);
        int base = PICK(&random, bases);
        assert_same_integer(strtol);
        assert_same_integer(strtoll);
        assert_same_integer(strtoimax);
        assert_same_integer(strtoul);
        assert_same_integer(strtoull);
        assert_same_integer(strtoumax);
        assert_same(model_atoi(text), atoi(text), text);
        assert_same(model_atol(text), atol(text), text);
        assert_same(model_atoll(text), atoll(text), text);
    }
}

static void integers_at_the_limits_match_glibc(void **state) {
    (void)state;
    static const char *const texts[] = {"9223372036854775807",   "9223372036854775808",
                                        "-9223372036854775808",  "-9223372036854775809",
                                        "18446744073709551615",  "18446744073709551616",
                                        "-18446744073709551615", "-18446744073709551616"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const char *text = texts[i];
        int base = 10;
        assert_same_integer(strtol);
        assert_same_integer(strtoul);
    }
}

static void a_bad_base_is_refused(void **state) {
    (void)state;
    static const int bases[] = {-1, 1, 37};
    for (size_t i = 0; i < COUNT_OF(bases); i++) {
        errno = 0;
        assert_int_equal(model_strtol("11", NULL, bases[i]), 0);
        assert_int_equal(errno, EINVAL);
    }
}

static void floats_match_glibc(void **state) {
    (void)state;
    fake_runtime.prefers_regular = false;
    Random random = {2};
    char text[TEXT_SIZE];
    for (int round = 0; round < 5 * ROUNDS; round++) {
        random_text(&random, text, float_pieces, 6);
        assert_same_float(strtof);
        assert_same_float(strtod);
        assert_same_float(strtold);
        assert_same(same_float(model_atof(text), atof(text)), true, text);
    }
}

static void while_mining_the_exponent_decides_the_range(void **state) {
    (void)state;
    static const struct {
        const char *text;
        double value;
        int error;
    } cases[] = {
        {"1.5e2", 150, 0},
        {"1e308", 1e308, 0},
        {"9e308", DBL_MAX, 0},
        {"-9e+000308", -DBL_MAX, 0},
        {"1e309", HUGE_VAL, ERANGE},
        {"-0.001e309", -HUGE_VAL, ERANGE},
        {"1e18446744073709551616", HUGE_VAL, ERANGE},
        {"0.00e999", 0, 0},
        {"1e-307", 1e-307, 0},
        {"0.001e-307", 1e-310, 0},
        {"1000e-308", 0, ERANGE},
        {"-1e-999", -0.0, ERANGE},
        {"0xfp1023", DBL_MAX, 0},
        {"0x.1p1024", HUGE_VAL, ERANGE},
        {"0x1p-1022", DBL_MIN, 0},
        {"0xap-1023", 0, ERANGE},
        {"-inf", -HUGE_VAL, 0},
    };
    fake_runtime.prefers_regular = true;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *text = cases[i].text;
        errno = 0;
        assert_same(same_float(model_strtod(text, NULL), cases[i].value), true, text);
        assert_same(errno, cases[i].error, text);
    }
    assert_true(model_strtof("9e38", NULL) == FLT_MAX);
    assert_true(model_strtof("0.01e39", NULL) == HUGE_VALF);
    assert_true(model_strtold("9e4932", NULL) == LDBL_MAX);
    assert_true(model_strtold("0.01e4933", NULL) == HUGE_VALL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_match_glibc),
        cmocka_unit_test(integers_at_the_limits_match_glibc),
        cmocka_unit_test(a_bad_base_is_refused),
        cmocka_unit_test(floats_match_glibc),
        cmocka_unit_test(while_mining_the_exponent_decides_the_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
