#include "simplify/simplify.h"

#include <ctype.h>

static void add_state_rules(Grammar *grammar, const Automaton *automaton) {
    for (uint32_t state = 0; state < automaton->state_count; state++) {
        char *name = string_format("%s_%zu", automaton->name, grammar->rules.count);
        for (char *at = name; *at; at++)
            if (!isalnum((unsigned char)*at))
                *at = '_';
        grammar_add_rule(grammar, grammar->rules.count ? name : "start", automaton->place);
        free(name);
    }
}

static void add_alternative(Grammar *grammar, uint32_t rule, ExprId alternative) {
    ExprId *body = &grammar->rules.items[rule].body;
    *body = expr_choice(grammar, (ExprId[]){*body, alternative}, 2);
}

Grammar *simplify(const Network *network) {
    Grammar *grammar = grammar_new();
    uint32_t *first_rule = memory_zeroed(network->count, sizeof *first_rule);
    for (size_t i = 0; i < network->count; i++) {
        first_rule[i] = grammar->rules.count;
        add_state_rules(grammar, &network->items[i]);
    }
    for (size_t i = 0; i < network->count; i++) {
        array_each (state, &network->items[i].accepting)
            add_alternative(grammar, first_rule[i] + *state, EXPR_EMPTY);
        array_each (arc, &network->items[i].arcs) {
            ExprId parts[] = {arc->callee == NO_ID ? expr_bytes(grammar, arc->bytes)
                                                   : expr_rule(grammar, first_rule[arc->callee]),
                              expr_rule(grammar, first_rule[i] + arc->to)};
            add_alternative(grammar, first_rule[i] + arc->from, expr_sequence(grammar, parts, 2));
        }
    }
    free(first_rule);
    return grammar;
}
