#include "runtime/arithmetic.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#include "base/memory.h"
#include "base/random.h"

#define expect_result(kind, width, a, b, expected) \
    assert_int_equal(operation_apply(OPERATION(kind, width), a, b), (uint##width##_t)(expected))

// Defines check_WIDTH, which compares every operation with C's own on the types of that width.
#define DEFINE_CHECK(width)                                             \
    static void check_##width(uint##width##_t a, uint##width##_t b) {   \
        int##width##_t signed_a = (int##width##_t)a;                    \
        int##width##_t signed_b = (int##width##_t)b;                    \
        unsigned shift = b % width;                                     \
        expect_result(OP_ADD, width, a, b, a + b);                      \
        expect_result(OP_SUB, width, a, b, a - b);                      \
        expect_result(OP_MUL, width, a, b, (uint64_t)a *b);             \
        expect_result(OP_AND, width, a, b, (a & b));                    \
        expect_result(OP_OR, width, a, b, a | b);                       \
        expect_result(OP_XOR, width, a, b, a ^ b);                      \
        expect_result(OP_SHL, width, a, shift, (uint64_t)a << shift);   \
        expect_result(OP_LSHR, width, a, shift, a >> shift);            \
        expect_result(OP_ASHR, width, a, shift, signed_a >> shift);     \
        expect_result(OP_SEXT, 64, a, width, signed_a);                 \
        expect_result(OP_SEXT, width, (uint8_t)a, 8, (int8_t)a);        \
        expect_result(OP_EQ, width, a, b, a == b);                      \
        expect_result(OP_NE, width, a, b, a != b);                      \
        expect_result(OP_ULT, width, a, b, a < b);                      \
        expect_result(OP_ULE, width, a, b, a <= b);                     \
        expect_result(OP_SLT, width, a, b, signed_a < signed_b);        \
        expect_result(OP_SLE, width, a, b, signed_a <= signed_b);       \
        if (b == 0 || (signed_a == INT##width##_MIN && signed_b == -1)) \
            return;                                                     \
        expect_result(OP_UDIV, width, a, b, a / b);                     \
        expect_result(OP_UREM, width, a, b, a % b);                     \
        expect_result(OP_SDIV, width, a, b, signed_a / signed_b);       \
        expect_result(OP_SREM, width, a, b, signed_a % signed_b);       \
    }

DEFINE_CHECK(8)
DEFINE_CHECK(16)
DEFINE_CHECK(32)
DEFINE_CHECK(64)

// Half of them are at or next to where some width overflows.
static uint64_t random_operand(Random *random) {
    static const uint64_t edges[] = {0, 0x80, 0x8000, 0x80000000, UINT64_C(1) << 63};
    if (random_below(random, 2))
        return random_next(random);
    uint64_t edge = edges[random_below(random, COUNT_OF(edges))];
    return edge + random_below(random, 3) - 1;
}

static void operations_mean_what_they_do_in_c(void **state) {
    (void)state;
    Random random = {1};
    for (unsigned pair = 0; pair <= UINT16_MAX; pair++) {
        uint64_t a = random_operand(&random);
        uint64_t b = random_operand(&random);
        check_8(pair >> 8, pair);
        check_16(a, b);
        check_32(a, b);
        check_64(a, b);
    }
}

static void what_c_leaves_undefined_has_a_value(void **state) {
    (void)state;
    for (Operator kind = OP_UDIV; kind <= OP_SREM; kind++)
        expect_result(kind, 32, 7, 0, 0);
    expect_result(OP_SDIV, 64, INT64_MIN, -1, INT64_MIN);
    expect_result(OP_SREM, 64, INT64_MIN, -1, 0);
    expect_result(OP_SHL, 64, 1, 64, 0);
    expect_result(OP_LSHR, 64, UINT64_MAX, 64, 0);
    expect_result(OP_ASHR, 8, 0x80, 200, 0xff);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operations_mean_what_they_do_in_c),
        cmocka_unit_test(what_c_leaves_undefined_has_a_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
