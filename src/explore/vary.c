// Varies an input at one place: every class of byte there, and longer runs of one byte.
#include "explore/explorer.h"

enum {
    POINT_BUDGET = 120, // runs to complete one byte at a point, which known endings mostly do
    LEAD_BUDGET = 200,
    HARD_LEAD_BUDGET = 3000,
    REPAIR_BUDGET = 600,
    MOST_FAILED_STARTS = 2,
    // Lengths are concrete in a run, so a test of one is passed by trying lengths.
    LONGEST_TOKEN = 24,
    LONGEST_FIELD = 80,
};

// Printable if possible, and not '0', which would make evaluating parsers divide by zero.
uint8_t typical_byte(const ByteSet *set) {
    static const uint8_t ranges[][2] = {{'a', 'z'}, {'1', '9'}, {' ', '~'}, {1, 255}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        int byte = byte_set_next(set, ranges[i][0]);
        if (byte >= 0 && byte <= ranges[i][1])
            return byte;
    }
    return 0;
}

void strike_class(ByteSet *untried, const Trace *trace, uint32_t position) {
    *untried = byte_set_difference(*untried, trace->sets[position]);
    byte_set_remove(untried, trace->input[position]);
}

ByteSet try_classes(Explorer *self, Text *text, uint32_t position) {
    ByteSet accepted = {{0}};
    for (ByteSet untried = self->findings.skeleton.alphabet; !byte_set_is_empty(untried);) {
        text->items[position] = typical_byte(&untried);
        const Trace *trace = explorer_try(self, text);
        strike_class(&untried, trace, position);
        if (trace->accepted)
            accepted = byte_set_union(accepted, trace->sets[position]);
    }
    return accepted;
}

static void try_lengths(Explorer *self, const Text *text, uint32_t position, uint8_t byte,
                        uint32_t most) {
    Text longer = text_from(text->items, text->count);
    for (uint32_t added = 0; added < most; added++) {
        text_splice(&longer, position, 0, &byte, 1);
        explorer_try(self, &longer);
    }
    array_free(&longer);
}

// Completes each of the `untried` bytes that the parser reads on from.
static void complete_classes(Explorer *self, Text *start, const Text *tail, ByteSet untried) {
    uint32_t position = start->count;
    array_push(start, 0);
    while (!byte_set_is_empty(untried)) {
        array_last(start) = typical_byte(&untried);
        const Trace *trace = run_padded(self, start, tail);
        strike_class(&untried, trace, position);
        Situation situation = situation_at(trace, position);
        bool goes_on = trace->accepted || last_tested(trace) + 1 > position + 1;
        if (!trace->accepted)
            note_rejected(self, trace, position + 1);
        if (!goes_on)
            explorer_try(self, start);
        else if (*id_map_at(&self->failed_starts, situation.local, 0) < MOST_FAILED_STARTS &&
                 complete(self, start, tail, ANY_ACCEPTED, POINT_BUDGET) != SEARCH_SUCCEEDED)
            ++*id_map_at(&self->failed_starts, situation.local, 0);
    }
}

void visit_point(Explorer *self, Point point) {
    const Text *witness = &self->findings.witnesses.items[point.witness];
    uint32_t position = point.position;
    Text text = text_from(witness->items, witness->count);
    if (point.repeats) {
        try_lengths(self, &text, position, text.items[position - 1], LONGEST_TOKEN);
        array_free(&text);
        return;
    }
    Text start = text_from(text.items, position);
    Text tail = text_from(text.items + position, text.count - position);
    text_splice(&text, position, 0, "?", 1);
    ByteSet accepted = try_classes(self, &text, position);
    if (tail.count) {
        explorer_try(self, &start);
        text_splice(&text, position, 2, NULL, 0);
        explorer_try(self, &text);
        text_splice(&text, position, 0, "?", 1);
        accepted = byte_set_union(accepted, try_classes(self, &text, position));
    }
    complete_classes(self, &start, &tail,
                     byte_set_difference(self->findings.skeleton.alphabet, accepted));
    array_free(&text);
    array_free(&start);
    array_free(&tail);
}

static SearchResult complete_lead(Explorer *self, const Lead *lead, uint32_t budget) {
    Text start = {.items = lead->text.items, .count = lead->length};
    Text tail = {.items = lead->text.items + lead->length,
                 .count = lead->text.count - lead->length};
    return complete(self, &start, &tail, lead->goal, budget);
}

bool follow_lead(Explorer *self, const Lead *lead) {
    if (goal_is_reached(self, lead->goal))
        return false;
    SearchResult result = complete_lead(self, lead, LEAD_BUDGET);
    if (result == SEARCH_SUCCEEDED || repair(self, &lead->text, lead->goal, REPAIR_BUDGET))
        return false;
    Text text = text_from(lead->text.items, lead->text.count);
    if (lead->may_be_length && id_map_add(&self->lengths_tried, lead->goal.edge))
        try_lengths(self, &text, lead->length, lead->length ? text.items[lead->length - 1] : FILLER,
                    LONGEST_FIELD);
    if (lead->length < text.count) // the next letter of a keyword whose length is tested first
        try_classes(self, &text, lead->length);
    array_free(&text);
    return result == SEARCH_CUT_SHORT;
}

void follow_lead_further(Explorer *self, const Lead *lead) {
    if (!goal_is_reached(self, lead->goal))
        complete_lead(self, lead, HARD_LEAD_BUDGET);
}
