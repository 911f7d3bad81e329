// Runs the chart over an input, and remembers each step, so that most bytes cost only a look-up.
#include "grammar/parser.h"

#include "grammar/derivation.h"
#include "grammar/ebnf.h"

enum {
    MAX_KEPT_ENTRIES = 1 << 20, // from one input to the next
    MAX_LISTED_BYTES = 6,       // in a refusal; more are shown as a class
};

// A remembered step. A state has few, made at about the same time, so a list of them is kinder to
// the cache than a hash table.
typedef struct {
    uint32_t kind, state;
    uint32_t next; // another from the same state, or 0
} Transition;

struct Parser {
    Chart chart;
    uint8_t kinds[256];            // bytes of one kind are in the same classes
    IdArray first_transitions;     // by state
    Array(Transition) transitions; // the first is not used
};

static void find_kinds(Parser *self) {
    array_each (class, &self->chart.bnf.classes) {
        uint16_t split[256][2] = {{0}}; // by old kind and membership: the new kind plus one
        uint16_t count = 0;
        for (int byte = 0; byte < 256; byte++) {
            uint16_t *kind = &split[self->kinds[byte]][byte_set_has(class, byte)];
            if (!*kind)
                *kind = ++count;
            self->kinds[byte] = *kind - 1;
        }
    }
}

static void forget(Parser *self) {
    chart_forget(&self->chart);
    self->first_transitions.count = 0;
    array_resize(&self->first_transitions, self->chart.states.ends.count);
    array_resize(&self->transitions, 1);
}

Parser *parser_new(const Grammar *grammar) {
    Parser *self = memory_zeroed(1, sizeof *self);
    self->chart = chart_new(grammar);
    find_kinds(self);
    forget(self);
    return self;
}

void parser_delete(Parser *self) {
    if (!self)
        return;
    chart_free(&self->chart);
    array_free(&self->first_transitions);
    array_free(&self->transitions);
    free(self);
}

static uint32_t add_transition(Parser *self, uint32_t state, uint8_t byte) {
    chart_step(&self->chart, state, byte);
    uint32_t next = chart_next_state(&self->chart);
    array_resize(&self->first_transitions, self->chart.states.ends.count);
    uint32_t *first = &self->first_transitions.items[state];
    array_push(&self->transitions, (Transition){self->kinds[byte], next, *first});
    *first = self->transitions.count - 1;
    return next;
}

static inline uint32_t advance(Parser *self, uint32_t state, uint8_t byte) {
    const Transition *transitions = self->transitions.items;
    for (uint32_t t = self->first_transitions.items[state]; t; t = transitions[t].next)
        if (transitions[t].kind == self->kinds[byte])
            return transitions[t].state;
    return add_transition(self, state, byte);
}

static bool may_end(Parser *self, uint32_t state) {
    chart_step(&self->chart, state, END_OF_INPUT);
    return chart_accepting_item(&self->chart) != NO_ID;
}

static Refusal refuse(Parser *self, uint32_t state, const uint8_t *input, size_t length,
                      size_t offset) {
    Refusal refusal = {offset, .line = 1, .column = 1,
                       .found = offset < length ? input[offset] : -1,
                       .may_end = may_end(self, state)};
    for (size_t i = 0; i < offset; i++) {
        refusal.line += input[i] == '\n';
        refusal.column = input[i] == '\n' ? 1 : refusal.column + 1;
    }
    for (int byte = 0; byte < 256; byte++)
        if (advance(self, state, byte) != STATE_DEAD)
            byte_set_add(&refusal.expected, byte);
    return refusal;
}

// `states`, if not null, gets the state after each byte.
static bool run(Parser *self, const uint8_t *input, size_t length, IdArray *states,
                Refusal *refusal) {
    if (self->chart.frames.entries.count + self->chart.states.entries.count > MAX_KEPT_ENTRIES)
        forget(self);
    uint32_t state = STATE_START;
    size_t offset = 0;
    for (; offset < length; offset++) {
        uint32_t next = advance(self, state, input[offset]);
        if (next == STATE_DEAD)
            break;
        state = next;
        if (states)
            array_push(states, state);
    }
    if (offset == length && may_end(self, state))
        return true;
    if (refusal)
        *refusal = refuse(self, state, input, length, offset);
    return false;
}

bool parser_accepts(Parser *self, const uint8_t *input, size_t length, Refusal *refusal) {
    return run(self, input, length, NULL, refusal);
}

bool parser_parse(Parser *self, const uint8_t *input, size_t length, Tree *tree, Refusal *refusal) {
    IdArray states = {0};
    array_push(&states, STATE_START);
    bool accepted = run(self, input, length, &states, refusal);
    if (accepted)
        derivation_find(&self->chart, input, &states, tree);
    array_free(&states);
    return accepted;
}

static void write_expected(const Refusal *refusal, Text *out) {
    int count = byte_set_count(refusal->expected);
    int listed = count > MAX_LISTED_BYTES ? 1 : count;
    int total = listed + refusal->may_end;
    for (int i = 0; i < total; i++) {
        text_append_string(out, i == 0 ? "" : i < total - 1 ? ", " : " or ");
        if (i == listed)
            text_append_string(out, "end of input");
        else if (count > MAX_LISTED_BYTES)
            ebnf_write_bytes(refusal->expected, out);
        else
            ebnf_write_bytes(byte_set_single(byte_set_select(&refusal->expected, i)), out);
    }
    if (total == 0)
        text_append_string(out, "nothing");
}

void refusal_write(const Refusal *refusal, Text *out) {
    text_append_format(out, "%zu:%zu: expected ", refusal->line, refusal->column);
    write_expected(refusal, out);
    text_append_string(out, ", found ");
    if (refusal->found < 0)
        text_append_string(out, "end of input");
    else
        ebnf_write_bytes(byte_set_single(refusal->found), out);
}
