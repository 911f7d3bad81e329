// Each container goes through seeded random steps beside a plain array that does the same.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/byte_set.h"
#include "base/id_map.h"
#include "base/queue.h"
#include "base/random.h"
#include "base/text.h"

enum { STEPS = 20000 };

// Zero, all ones, and keys that differ only in their low bits or only in their high ones.
static uint64_t key_of(uint32_t index) {
    uint64_t rank = index / 3;
    return index % 3 == 0 ? rank : index % 3 == 1 ? (rank + 1) << 48 : ~rank;
}

static void an_id_map_agrees_with_an_array(void **state) {
    (void)state;
    uint32_t expected[900];
    IdMap map = {0};
    Random random = {1};
    size_t count = 0;
    for (uint32_t step = 0; step < STEPS; step++) {
        if (step % 3000 == 0) {
            id_map_clear(&map);
            memset(expected, 0xff, sizeof expected);
            count = 0;
        }
        uint32_t index = random_below(&random, COUNT_OF(expected));
        uint64_t key = key_of(index);
        bool is_new = expected[index] == NO_ID;
        assert_int_equal(id_map_get(&map, key), expected[index]);
        assert_int_equal(id_map_has(&map, key), !is_new);
        if (step % 3 == 0) {
            id_map_put(&map, key, expected[index] = step);
        } else if (step % 3 == 1) {
            expected[index] = is_new ? step : expected[index];
            assert_int_equal(*id_map_at(&map, key, step), expected[index]);
        } else {
            expected[index] = is_new ? 0 : expected[index];
            assert_int_equal(id_map_add(&map, key), is_new);
        }
        count += is_new;
        assert_int_equal(map.count, count);
    }
    id_map_free(&map);
    assert_false(id_map_has(&map, 0));
}

static void a_queue_gives_the_least_priority_and_then_the_least_id(void **state) {
    (void)state;
    enum { IDS = 40 };
    static const uint32_t priorities[] = {0, 1, 7, UINT32_MAX};
    int waiting[COUNT_OF(priorities) * IDS] = {0}; // in the order that they should come out
    Queue queue = {0};
    Random random = {2};
    for (int step = 0; step < STEPS || queue.count; step++) {
        if (step < STEPS && (!queue.count || random_below(&random, 100) < 52)) {
            uint32_t entry = random_below(&random, COUNT_OF(waiting));
            queue_push(&queue, priorities[entry / IDS], entry % IDS);
            waiting[entry]++;
            continue;
        }
        size_t least = 0;
        while (least + 1 < COUNT_OF(waiting) && !waiting[least])
            least++;
        assert_int_equal(queue_pop(&queue), least % IDS);
        waiting[least]--;
    }
    for (size_t entry = 0; entry < COUNT_OF(waiting); entry++)
        assert_int_equal(waiting[entry], 0);
    array_free(&queue);
}

static void splicing_a_text_keeps_what_is_on_both_sides(void **state) {
    (void)state;
    Text text = text_from("", 0);
    Random random = {3};
    for (int step = 0; step < STEPS; step++) {
        uint64_t added = random_next(&random);
        size_t count = random_below(&random, sizeof added + 1);
        size_t position = random_below(&random, text.count + 1);
        size_t removed = random_below(&random, (text.count - position) / 4 + 1);
        Text expected = text_from(text.items, position);
        text_append(&expected, &added, count);
        text_append(&expected, text.items + position + removed, text.count - position - removed);
        text_splice(&text, position, removed, &added, count);
        assert_int_equal(text.count, expected.count);
        assert_memory_equal(text_string(&text), text_string(&expected), expected.count + 1);
        array_free(&expected);
    }
    array_free(&text);
}

static void a_text_may_hold_nul(void **state) {
    (void)state;
    Text a = text_from("x\0a", 3);
    Text b = text_from("x\0b", 3);
    assert_false(text_equal(&a, &b));
    b.count--;
    assert_false(text_equal(&a, &b));
    a.count--;
    assert_true(text_equal(&a, &b));
    assert_true(text_equal(&(Text){0}, &(Text){0}));
    array_free(&a);
    array_free(&b);
}

static void a_text_is_formatted_and_quoted(void **state) {
    (void)state;
    Text text = {0};
    assert_string_equal(text_string(&text), "");
    text_append_format(&text, "%d ", -12);
    text_append_quoted(&text, "a \"\\\n\r\t\0\x7f\xff", 10);
    assert_string_equal(text_string(&text), "-12 \"a \\\"\\\\\\n\\r\\t\\x00\\x7f\\xff\"");
    text.count = 0;
    text_append_format(&text, "%5000s", "end");
    assert_int_equal(text.count, 5000);
    assert_string_equal(text_string(&text) + 4996, " end");
    array_free(&text);
}

static ByteSet random_set(Random *random, bool members[256]) {
    static const uint32_t densities[] = {0, 1, 50, 99, 100};
    uint32_t percent = densities[random_below(random, COUNT_OF(densities))];
    ByteSet set = byte_set_all();
    for (int byte = 0; byte < 256; byte++) {
        members[byte] = random_below(random, 100) < percent;
        if (!members[byte])
            byte_set_remove(&set, byte);
    }
    return set;
}

static void expect_members(ByteSet set, const bool members[256]) {
    int count = 0;
    int previous = -1;
    for (int byte = 0; byte < 256; byte++) {
        assert_int_equal(byte_set_has(&set, byte), members[byte]);
        if (!members[byte])
            continue;
        assert_int_equal(byte_set_next(&set, previous + 1), byte);
        assert_int_equal(byte_set_select(&set, count++), byte);
        previous = byte;
    }
    assert_int_equal(byte_set_next(&set, previous + 1), -1);
    assert_int_equal(byte_set_select(&set, count), -1);
    assert_int_equal(byte_set_count(set), count);
    assert_int_equal(byte_set_is_empty(set), count == 0);
}

static void byte_sets_agree_with_arrays_of_flags(void **state) {
    (void)state;
    Random random = {4};
    for (int round = 0; round < 300; round++) {
        bool in_a[256], in_b[256], either[256], both[256], only_a[256], in_range[256];
        ByteSet a = random_set(&random, in_a);
        ByteSet b = random_set(&random, in_b);
        unsigned first = random_below(&random, 256);
        unsigned last = round % 8 ? random_below(&random, 256) : 255;
        for (unsigned byte = 0; byte < 256; byte++) {
            either[byte] = in_a[byte] || in_b[byte];
            both[byte] = in_a[byte] && in_b[byte];
            only_a[byte] = in_a[byte] && !in_b[byte];
            in_range[byte] = first <= byte && byte <= last;
        }
        expect_members(byte_set_union(a, b), either);
        expect_members(byte_set_intersection(a, b), both);
        expect_members(byte_set_difference(a, b), only_a);
        expect_members(byte_set_range(first, last), in_range);
        assert_int_equal(byte_set_within(a, b), !memcmp(in_a, both, sizeof both));
        assert_int_equal(byte_set_equal(a, b), !memcmp(in_a, in_b, sizeof in_b));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_id_map_agrees_with_an_array),
        cmocka_unit_test(a_queue_gives_the_least_priority_and_then_the_least_id),
        cmocka_unit_test(splicing_a_text_keeps_what_is_on_both_sides),
        cmocka_unit_test(a_text_may_hold_nul),
        cmocka_unit_test(a_text_is_formatted_and_quoted),
        cmocka_unit_test(byte_sets_agree_with_arrays_of_flags),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
