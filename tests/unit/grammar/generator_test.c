#include "grammar/generator.h"
#include "grammar/parser.h"
#include "grammar/store.h"
#include "support.h"

static TextArray generate(const Grammar *grammar, uint64_t seed, size_t count) {
    Error error;
    Generator *generator = generator_new(grammar, seed, &error);
    assert_non_null(generator);
    TextArray inputs = {0};
    array_resize(&inputs, count);
    array_each (input, &inputs)
        generator_next(generator, input);
    generator_delete(generator);
    return inputs;
}

// The first inputs of a grammar, each on a line.
static Text first_inputs(const char *ebnf, uint64_t seed, size_t count) {
    Grammar *grammar = grammar_of(ebnf);
    TextArray inputs = generate(grammar, seed, count);
    Text all = text_from("\n", 1);
    array_each (input, &inputs) {
        text_append(&all, input->items, input->count);
        array_push(&all, '\n');
    }
    text_array_free(&inputs);
    grammar_delete(grammar);
    return all;
}

static void inputs_are_in_the_language(void **state) {
    (void)state;
    Random random = {2};
    size_t checked = 0;
    for (int round = 0; round < 1000; round++) {
        Grammar *grammar = random_grammar(&random, "abc");
        Error error;
        Generator *generator = generator_new(grammar, round, &error);
        Text input = {0};
        for (int i = 0; generator && i < 40; i++) {
            input.count = 0;
            generator_next(generator, &input);
            if (input.count <= ORACLE_MAX_LENGTH) {
                assert_true(oracle_derives(grammar, 0, input.items, input.count));
                checked++;
            }
        }
        if (!generator)
            assert_string_equal(error.message, "the grammar derives no string");
        array_free(&input);
        generator_delete(generator);
        grammar_delete(grammar);
    }
    assert_true(checked > 20000);
}

static void sizes_vary_within_the_budget(void **state) {
    (void)state;
    static const char *const paths[] = {"tests/unit/grammar/version1.ebnf",
                                        "tests/unit/grammar/version1.json"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        Error error;
        Grammar *grammar = grammar_load(paths[i], &error);
        assert_non_null(grammar);
        Parser *parser = parser_new(grammar);
        TextArray inputs = generate(grammar, 1, 1000);
        size_t medium = 0;
        size_t large = 0;
        array_each (input, &inputs) {
            assert_true(parser_accepts(parser, input->items, input->count, NULL));
            assert_in_range(input->count, 1, 250);
            medium += input->count >= 10 && input->count <= 200;
            large += input->count > 100;
        }
        assert_true(medium > 700 && large > 100);
        text_array_free(&inputs);
        parser_delete(parser);
        grammar_delete(grammar);
    }
}

static void the_first_inputs_reach_every_alternative(void **state) {
    (void)state;
    enum { LEVELS = 40 }; // chance alone would reach the last once in 2^40 tries
    Text ebnf = {0};
    for (int i = 0; i < LEVELS; i++)
        text_append_format(&ebnf, "r%d ::= '<%d>' | 'long prefix' r%d\n", i, i, i + 1);
    text_append_format(&ebnf, "r%d ::= '<%d>'", LEVELS, LEVELS);
    Text all = first_inputs(text_string(&ebnf), 1, LEVELS + 1);
    for (int i = 0; i <= LEVELS; i++) {
        char *mark = string_format("<%d>", i);
        assert_non_null(strstr(text_string(&all), mark));
        free(mark);
    }
    array_free(&all);
    array_free(&ebnf);
}

static void the_first_inputs_reach_every_byte_of_a_class(void **state) {
    (void)state;
    Text all = first_inputs("s ::= [^\\n]", 1, 255);
    for (int byte = 0; byte < 256; byte++)
        assert_non_null(memchr(all.items, byte, all.count));
    array_free(&all);
}

static void a_seed_decides_the_output(void **state) {
    (void)state;
    const char *ebnf = "s ::= '(' s* ')' | [a-z]";
    Text runs[] = {first_inputs(ebnf, 5, 20), first_inputs(ebnf, 5, 20), first_inputs(ebnf, 6, 20)};
    assert_true(text_equal(&runs[0], &runs[1]));
    assert_false(text_equal(&runs[0], &runs[2]));
    for (size_t i = 0; i < COUNT_OF(runs); i++)
        array_free(&runs[i]);
}

// Each of `depth` rules is `copies` of the next.
static Text tower(int depth, int copies, const char *last) {
    Text ebnf = {0};
    for (int i = 0; i < depth; i++)
        text_append_format(&ebnf, "r%d ::= r%d{%d}\n", i, i + 1, copies);
    text_append_format(&ebnf, "r%d ::= %s", depth, last);
    return ebnf;
}

static void expect_first_inputs(Text ebnf, const char *expected) {
    Text all = first_inputs(text_string(&ebnf), 1, 2);
    assert_string_equal(text_string(&all), expected);
    array_free(&all);
    array_free(&ebnf);
}

static void deep_and_explosive_grammars_end(void **state) {
    (void)state;
    expect_first_inputs(tower(100000, 1, "'x'"), "\nx\nx\n");
    expect_first_inputs(tower(100, 2, "''"), "\n\n\n");
    expect_first_inputs(tower(1, 1, "r0 | 'x'"), "\nx\nx\n");

    Text ebnf = tower(100, 2, "'x'");
    Grammar *grammar = grammar_of(text_string(&ebnf));
    Error error;
    assert_null(generator_new(grammar, 1, &error));
    assert_string_equal(error.message,
                        "the grammar's shortest string is longer than 16777216 bytes");
    grammar_delete(grammar);
    array_free(&ebnf);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(inputs_are_in_the_language),
        cmocka_unit_test(sizes_vary_within_the_budget),
        cmocka_unit_test(the_first_inputs_reach_every_alternative),
        cmocka_unit_test(the_first_inputs_reach_every_byte_of_a_class),
        cmocka_unit_test(a_seed_decides_the_output),
        cmocka_unit_test(deep_and_explosive_grammars_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
