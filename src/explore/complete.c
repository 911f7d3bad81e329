// Searches that turn a promising but rejected input into an accepted one.
#include "explore/explorer.h"

enum {
    FILLER_LENGTH = 8,
    LONGEST_COMPLETION = 160,
    // What a step costs, in bytes of length. A repeated situation is put off and never dropped:
    // the stack does not show a counter, and so not how much of a fixed-length field is left.
    REPEATED_LOCALLY = 2,
    REPEATED_WHOLLY = 6,
    STOPS_EARLY = 12,
    LOSES_GOAL = 24,
};

typedef struct {
    Explorer *explorer;
    Goal goal;
    const Text *tail;
    size_t root_length;
    TextArray starts;
    Queue queue;
    IdMap repeats;
    Text scratch;
    bool done;
} Search;

const Trace *run_padded(Explorer *self, const Text *start, const Text *tail) {
    uint8_t input[MAX_INPUT + FILLER_LENGTH];
    size_t length = MIN_OF(start->count, MAX_INPUT);
    size_t rest = MIN_OF(tail->count, MAX_INPUT - length);
    if (length)
        memcpy(input, start->items, length);
    memset(input + length, '1', FILLER_LENGTH);
    if (rest)
        memcpy(input + length + FILLER_LENGTH, tail->items, rest);
    self->runs++;
    return subject_run(input, length + FILLER_LENGTH + rest, RUN_TRACED);
}

static bool is_success(const Explorer *explorer, const Trace *trace, Goal goal) {
    return trace->accepted &&
           (goal_is_reached(explorer, goal) || (!goal.feature && goal.edge == NO_ID));
}

static void try_ending(Search *self, const Text *start, const Text *ending) {
    if (self->done)
        return;
    text_splice(&self->scratch, 0, self->scratch.count, start->items, start->count);
    text_append(&self->scratch, ending->items, ending->count);
    const Trace *trace = explorer_try(self->explorer, &self->scratch);
    self->done = is_success(self->explorer, trace, self->goal);
    if (self->done)
        note_endings(self->explorer, trace, self->root_length ? self->root_length - 1 : 0);
}

static void try_known_ending(Search *self, const Text *start, uint64_t situation) {
    uint32_t known = id_map_get(&self->explorer->ending_after, situation);
    if (known != NO_ID && self->explorer->endings.items[known].count)
        try_ending(self, start, &self->explorer->endings.items[known]);
}

static uint32_t count_repeat(Search *self, uint64_t situation) {
    return (*id_map_at(&self->repeats, situation, 0))++;
}

// Tries to end `start`, whose padded run is `trace`, and queues it if the parser wants more.
static void consider(Search *self, const Text *start, const Trace *trace) {
    uint32_t position = start->count - 1;
    Situation situation = situation_at(trace, position);
    bool is_root = start->count == self->root_length;
    bool goes_on = situation.next || trace->accepted || !situation.local;
    uint32_t cost =
        start->count + situation.depth / 2 +
        REPEATED_LOCALLY * count_repeat(self, situation.local) +
        REPEATED_WHOLLY * count_repeat(self, hash_mix(situation.whole, situation.next)) +
        (!trace->accepted && last_tested(trace) <= position ? STOPS_EARLY : 0) +
        (goal_is_in(trace, self->goal) ? 0 : LOSES_GOAL);
    Text padded = {0};
    if (trace->accepted)
        padded = text_from(trace->input + start->count, trace->size - start->count);
    else
        note_rejected(self->explorer, trace, start->count);

    try_ending(self, start, &(Text){0});
    if (goes_on) {
        try_known_ending(self, start, situation.whole);
        try_known_ending(self, start, situation.next);
        if (self->tail->count)
            try_ending(self, start, self->tail);
    }
    if (padded.count && !is_root) // last, since filler makes a poor witness
        try_ending(self, start, &padded);
    array_free(&padded);
    if (goes_on && start->count < self->root_length + LONGEST_COMPLETION) {
        queue_push(&self->queue, cost, self->starts.count);
        array_push(&self->starts, text_from(start->items, start->count));
    }
}

static void extend(Search *self, Text *start) {
    array_push(start, 0);
    ByteSet untried = self->explorer->findings.skeleton.alphabet;
    while (!self->done && !byte_set_is_empty(untried)) {
        array_last(start) = typical_byte(&untried);
        const Trace *trace = run_padded(self->explorer, start, self->tail);
        strike_class(&untried, trace, start->count - 1);
        consider(self, start, trace);
    }
}

bool complete(Explorer *self, const Text *start, const Text *tail, Goal goal, uint32_t budget) {
    Search search = {.explorer = self, .goal = goal, .tail = tail, .root_length = start->count};
    if (start->count + tail->count + LONGEST_COMPLETION + FILLER_LENGTH > MAX_INPUT)
        return false;
    if (start->count) {
        consider(&search, start, run_padded(self, start, tail));
    } else {
        queue_push(&search.queue, 0, 0);
        array_push(&search.starts, (Text){0});
    }
    uint64_t end = self->runs + budget;
    while (!search.done && search.queue.count && self->runs < end && !subject_should_stop()) {
        Text *queued = &search.starts.items[queue_pop(&search.queue)];
        Text next = *queued;
        *queued = (Text){0};
        extend(&search, &next);
        array_free(&next);
    }
    text_array_free(&search.starts);
    array_free(&search.queue);
    array_free(&search.scratch);
    id_map_free(&search.repeats);
    return search.done;
}

typedef struct {
    Text text;
    uint32_t position;
} Fault;

typedef struct {
    Array(Fault) faults;
    Queue queue; // most tests passed first
    IdMap seen;
} Repair;

static void note_fault(Repair *self, const Trace *trace, Goal goal) {
    uint32_t position = last_tested(trace);
    if (position == NO_ID || !goal_is_in(trace, goal) ||
        !id_map_add(&self->seen, hash_mix(position, trace->accesses[trace->access_count - 1].site)))
        return;
    queue_push(&self->queue, MAX_ACCESSES - trace->access_count, self->faults.count);
    array_push(&self->faults, (Fault){text_from(trace->input, trace->size), position});
}

bool repair(Explorer *self, const Text *text, Goal goal, uint32_t budget) {
    Repair state = {0};
    uint64_t end = self->runs + budget;
    bool done = false;
    note_fault(&state, explorer_try(self, text), goal);
    while (!done && state.queue.count && self->runs < end && !subject_should_stop()) {
        Fault fault = state.faults.items[queue_pop(&state.queue)];
        for (ByteSet untried = self->findings.skeleton.alphabet;
             !done && !byte_set_is_empty(untried);) {
            fault.text.items[fault.position] = typical_byte(&untried);
            const Trace *trace = explorer_try(self, &fault.text);
            strike_class(&untried, trace, fault.position);
            done = is_success(self, trace, goal);
            note_fault(&state, trace, goal);
        }
    }
    array_each (fault, &state.faults)
        array_free(&fault->text);
    array_free(&state.faults);
    array_free(&state.queue);
    id_map_free(&state.seen);
    return done;
}
