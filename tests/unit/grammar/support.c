#include "support.h"

#include "grammar/ebnf.h"
#include "grammar/parser.h"
#include "grammar/source.h"

enum { MAX_RULES = 5 };

static ExprId random_expr(Grammar *grammar, Random *random, const char *alphabet, int depth) {
    uint32_t kind = random_below(random, depth > 0 ? 16 : 8);
    if (kind == 0)
        return EXPR_EMPTY;
    if (kind < 4) {
        ByteSet bytes = {{0}};
        for (uint32_t i = 0; i < (kind == 3 ? 2 : 1); i++)
            byte_set_add(&bytes, alphabet[random_below(random, strlen(alphabet))]);
        return expr_bytes(grammar, bytes);
    }
    if (kind < 8)
        return expr_rule(grammar, random_below(random, grammar->rules.count));
    ExprId parts[3];
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        parts[i] = random_expr(grammar, random, alphabet, depth - 1);
    if (kind < 14)
        return (kind < 11 ? expr_sequence : expr_choice)(grammar, parts, 2 + kind % 2);
    uint32_t min = random_below(random, 3);
    return expr_repeat(grammar, parts[0], min,
                       kind == 14 ? UNBOUNDED : min + random_below(random, 3));
}

Grammar *random_grammar(Random *random, const char *alphabet) {
    static const char *const names[] = {"start", "a", "<a>", "a_star", "", "f.4@0", "a_2"};
    Grammar *grammar = grammar_new();
    for (uint32_t count = 1 + random_below(random, MAX_RULES); count > 0; count--)
        grammar_add_rule(grammar, names[random_below(random, COUNT_OF(names))], NULL);
    array_each (rule, &grammar->rules) {
        ExprId alternatives[3];
        for (size_t i = 0; i < COUNT_OF(alternatives); i++)
            alternatives[i] = random_expr(grammar, random, alphabet, 2);
        rule->body = expr_choice(grammar, alternatives, 1 + random_below(random, 3));
    }
    return grammar;
}

Grammar *random_productive_grammar(Random *random, const char *alphabet) {
    for (;;) {
        Grammar *grammar = random_grammar(random, alphabet);
        if (find_unproductive_rule(grammar) == NO_ID)
            return grammar;
        grammar_delete(grammar);
    }
}

Text nth_string(uint32_t n, const char *alphabet) {
    Text text = text_from("", 0);
    for (; n > 0; n = (n - 1) / strlen(alphabet))
        array_push(&text, alphabet[(n - 1) % strlen(alphabet)]);
    return text;
}

// A set of positions is a mask.
typedef struct {
    const Grammar *grammar;
    const uint8_t *input;
    size_t length;
    uint32_t (*ends)[ORACLE_MAX_LENGTH + 1]; // by rule and start: those known so far
} Oracle;

static uint32_t ends_after(const Oracle *self, ExprId id, uint32_t starts) {
    const Expr *expr = grammar_expr(self->grammar, id);
    uint32_t ends = 0;
    switch (expr->kind) {
    case EXPR_SEQUENCE:
        for (uint32_t i = 0; i < expr->count; i++)
            starts = ends_after(self, expr->parts[i], starts);
        return starts;
    case EXPR_CHOICE:
        for (uint32_t i = 0; i < expr->count; i++)
            ends |= ends_after(self, expr->parts[i], starts);
        return ends;
    case EXPR_REPEAT:
        for (uint32_t n = 0; starts && n <= MIN_OF(expr->max, expr->min + self->length); n++) {
            ends |= n >= expr->min ? starts : 0;
            starts = ends_after(self, expr->parts[0], starts) & ~ends;
        }
        return ends;
    default:
        for (; starts; starts &= starts - 1) {
            size_t at = __builtin_ctz(starts);
            if (expr->kind == EXPR_RULE)
                ends |= self->ends[expr->rule][at];
            else if (at < self->length && byte_set_has(&expr->bytes, self->input[at]))
                ends |= 2U << at;
        }
        return ends;
    }
}

bool oracle_derives(const Grammar *grammar, uint32_t rule, const uint8_t *input, size_t length) {
    assert_in_range(length, 0, ORACLE_MAX_LENGTH);
    Oracle self = {grammar, input, length, memory_zeroed(grammar->rules.count, sizeof *self.ends)};
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t at = length + 1; at-- > 0;) {
            for (size_t i = grammar->rules.count; i-- > 0;) {
                uint32_t ends = ends_after(&self, grammar->rules.items[i].body, 1U << at);
                grew |= ends != self.ends[i][at];
                self.ends[i][at] = ends;
            }
        }
    }
    bool derives = self.ends[rule][0] >> length & 1;
    free(self.ends);
    return derives;
}

Grammar *grammar_of(const char *ebnf) {
    Text source = text_from(ebnf, strlen(ebnf));
    Error error;
    Grammar *grammar = ebnf_read("g", &source, &error);
    array_free(&source);
    if (!grammar)
        fail_msg("%s", error.message);
    return grammar;
}

bool grammar_accepts(const Grammar *grammar, const char *input) {
    Parser *parser = parser_new(grammar);
    bool accepts = parser_accepts(parser, (const uint8_t *)input, strlen(input), NULL);
    parser_delete(parser);
    return accepts;
}

void append_times(Text *text, const char *piece, size_t count) {
    while (count--)
        text_append_string(text, piece);
}
