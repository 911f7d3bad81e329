// Simplification keeps the language: both sides are enumerated up to a length, by code that
// shares nothing with it.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "grammar/ebnf.h"
#include "networks.h"
#include "simplify/simplify.h"

#ifndef SEEDS
#define SEEDS 200
#endif

// A set of strings: for each length, a bit for each string, read as a number in base four.
enum { LETTERS = 4, LONGEST = 5, WORDS = (1 << 2 * LONGEST) / 64 };

typedef struct {
    uint64_t bits[LONGEST + 1][WORDS];
} Strings;

// Each begins with a blank, and brings out other rewrites: of keywords, brackets and quotes.
static const char *const ALPHABETS[] = {" abc", " a()", " \t\"a", " 01\\"};
static const Strings EMPTY_STRING = {{{1}}};

static bool has_string(const Strings *self, int length, uint32_t code) {
    return self->bits[length][code / 64] >> code % 64 & 1;
}

static bool add_strings(Strings *self, const Strings *more) {
    Strings before = *self;
    for (int length = 0; length <= LONGEST; length++)
        for (int i = 0; i < WORDS; i++)
            self->bits[length][i] |= more->bits[length][i];
    return memcmp(&before, self, sizeof before) != 0;
}

static Strings concatenation(const Strings *heads, const Strings *tails) {
    Strings result = {0};
    for (int head = 0; head <= LONGEST; head++) {
        for (uint32_t code = 0; code < 1U << 2 * head; code++) {
            for (int tail = 0; head + tail <= LONGEST && has_string(heads, head, code); tail++) {
                uint32_t first = code << 2 * tail;
                for (uint32_t i = 0; i * 64 < 1U << 2 * tail; i++)
                    result.bits[head + tail][first / 64 + i] |= tails->bits[tail][i] << first % 64;
            }
        }
    }
    return result;
}

static Strings strings_of_bytes(ByteSet bytes, const char *alphabet) {
    Strings result = {0};
    for (int i = 0; i < LETTERS; i++)
        result.bits[1][0] |= (uint64_t)byte_set_has(&bytes, alphabet[i]) << i;
    assert_int_equal(__builtin_popcountll(result.bits[1][0]), byte_set_count(bytes));
    return result;
}

static Strings strings_of_network(const Network *network, const char *alphabet) {
    Strings **from_state = memory_zeroed(network->count, sizeof *from_state); // by automaton
    for (size_t id = 0; id < network->count; id++) {
        from_state[id] = memory_zeroed(network->items[id].state_count, sizeof(Strings));
        array_each (state, &network->items[id].accepting)
            from_state[id][*state] = EMPTY_STRING;
    }
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t id = network->count; id--;) {
            Strings *own = from_state[id];
            for (size_t i = network->items[id].arcs.count; i--;) {
                const Arc *arc = &network->items[id].arcs.items[i];
                Strings read = arc->callee == NO_ID ? strings_of_bytes(arc->bytes, alphabet)
                                                    : from_state[arc->callee][0];
                read = concatenation(&read, &own[arc->to]);
                grew |= add_strings(&own[arc->from], &read);
            }
        }
    }
    Strings result = network->count ? from_state[0][0] : (Strings){0};
    for (size_t id = 0; id < network->count; id++)
        free(from_state[id]);
    free(from_state);
    return result;
}

static Strings strings_of_expr(const Grammar *grammar, ExprId id, const Strings *rules,
                               const char *alphabet) {
    const Expr *expr = grammar_expr(grammar, id);
    if (expr->kind == EXPR_BYTES)
        return strings_of_bytes(expr->bytes, alphabet);
    if (expr->kind == EXPR_RULE)
        return rules[expr->rule];
    Strings any = {0}, all = EMPTY_STRING;
    for (uint32_t i = 0; i < expr->count; i++) {
        Strings part = strings_of_expr(grammar, expr->parts[i], rules, alphabet);
        add_strings(&any, &part);
        all = concatenation(&all, &part);
    }
    if (expr->kind != EXPR_REPEAT)
        return expr->kind == EXPR_CHOICE ? any : all;
    Strings result = {0}, power = EMPTY_STRING;
    for (uint32_t times = 0; times <= MIN_OF(expr->max, expr->min + LONGEST); times++) {
        if (times >= expr->min)
            add_strings(&result, &power);
        power = concatenation(&power, &any);
    }
    return result;
}

static Strings strings_of_grammar(const Grammar *grammar, const char *alphabet) {
    Strings *rules = memory_zeroed(grammar->rules.count, sizeof *rules);
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = grammar->rules.count; i--;) {
            Strings found = strings_of_expr(grammar, grammar->rules.items[i].body, rules, alphabet);
            grew |= add_strings(&rules[i], &found);
        }
    }
    Strings result = rules[0];
    free(rules);
    return result;
}

static Text simplified_text(const Network *network, const char *alphabet, uint32_t seed) {
    Grammar *grammar = simplify(network);
    Text text = {0};
    ebnf_write(grammar, &text);
    Strings wanted = strings_of_network(network, alphabet);
    Strings derived = strings_of_grammar(grammar, alphabet);
    if (memcmp(&wanted, &derived, sizeof wanted) != 0)
        fail_msg("seed %u changes the language to\n%s", seed, text_string(&text));
    assert_string_equal(grammar->rules.items[0].name, "start");
    grammar_delete(grammar);
    return text;
}

static Network network_from_random_grammar(Random *random, const char *alphabet, bool recursive) {
    Grammar *grammar = random_grammar(random, alphabet, recursive);
    Network network = mined_network(grammar, 2, random);
    grammar_delete(grammar);
    return network;
}

static void check_seeds(Network (*make)(Random *, const char *, bool), bool recursive) {
    IdMap lengths = {0};
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        Random random = {seed};
        const char *alphabet = ALPHABETS[seed % COUNT_OF(ALPHABETS)];
        Network network = make(&random, alphabet, recursive);
        Text text = simplified_text(&network, alphabet, seed);
        id_map_add(&lengths, text.count);
        if (seed % 10 == 0) {
            Text again = simplified_text(&network, alphabet, seed);
            assert_true(text_equal(&text, &again));
            array_free(&again);
        }
        array_free(&text);
        network_free(&network);
    }
    assert_true(lengths.count > 50); // the languages are not all trivial
    id_map_free(&lengths);
}

static void regular_networks_keep_their_language(void **state) {
    (void)state;
    check_seeds(random_network, false);
}

static void recursive_networks_keep_their_language(void **state) {
    (void)state;
    check_seeds(random_network, true);
}

static void regular_grammars_keep_their_language(void **state) {
    (void)state;
    check_seeds(network_from_random_grammar, false);
}

static void recursive_grammars_keep_their_language(void **state) {
    (void)state;
    check_seeds(network_from_random_grammar, true);
}

// Its deterministic form is out of reach, and so is a single expression.
static void a_large_tangle_keeps_its_language_and_its_scale(void **state) {
    (void)state;
    enum { STATES = 400, ARCS = 3 * STATES };
    Random random = {1};
    Network network = {0};
    network_add(&network, "tangle", NULL);
    Automaton *automaton = &network.items[0];
    automaton->state_count = STATES;
    for (uint32_t i = 0; i < ARCS; i++) {
        ByteSet bytes = byte_set_single(ALPHABETS[0][random_below(&random, LETTERS)]);
        array_push(&automaton->arcs,
                   (Arc){i % STATES, random_below(&random, STATES), NO_ID, bytes});
        if (i < STATES / 4)
            array_push(&automaton->accepting, random_below(&random, STATES));
    }
    Text text = simplified_text(&network, ALPHABETS[0], 0);
    assert_in_range(text.count, ARCS, ARCS * 60);
    array_free(&text);
    network_free(&network);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(regular_networks_keep_their_language),
        cmocka_unit_test(recursive_networks_keep_their_language),
        cmocka_unit_test(regular_grammars_keep_their_language),
        cmocka_unit_test(recursive_grammars_keep_their_language),
        cmocka_unit_test(a_large_tangle_keeps_its_language_and_its_scale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
