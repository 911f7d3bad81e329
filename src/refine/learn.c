// Mends the classes, so that no fault is derived and every example is.
#include "base/queue.h"
#include "refine/refiner.h"

void derivations_free(Derivations *self) {
    array_each (derivation, self)
        array_free(derivation);
    array_free(self);
}

// Sets `self->derivation`, and says whether the skeleton has grown.
static bool derive_run(Refiner *self, const Trace *trace) {
    call_tree_build(&self->tree, trace);
    if (self->ground->flattened.count)
        call_tree_flatten(&self->tree, &self->ground->flattened);
    bool is_new = skeleton_add(&self->skeleton, &self->tree, trace, &self->placements);
    derivation_of_tree(&self->skeleton, &self->tree, &self->placements, trace->input,
                       &self->derivation);
    return is_new;
}

// Whether the hypothesis derives it.
static bool sort_real_tree(Refiner *self, const Derivation *derivation) {
    bool is_derived = classes_sort(&self->classes, derivation, &self->joins);
    array_each (join, &self->joins)
        self->classes.joins.items[*join].is_real = true;
    return is_derived;
}

void take_accepted(Refiner *self, const Trace *trace) {
    if (trace->accepted && explorer_observe(self->ground->explorer, trace) &&
        (derive_run(self, trace) || !sort_real_tree(self, &self->derivation)))
        array_push(&self->examples, derivation_copy(&self->derivation));
}

// A witness is an example even if it is derived now, as a later split could lose it.
static void take_witness(Refiner *self, const Text *witness) {
    const Trace *trace = subject_run(witness->items, witness->count, RUN_TRACED);
    if (!trace->accepted || trace->overflowed)
        return;
    derive_run(self, trace);
    array_push(&self->examples, derivation_copy(&self->derivation));
}

// `self->joins` are those of the derivation.
static void split(Refiner *self, const Derivation *derivation, size_t count, bool verdict) {
    Text accepted = {0};
    Text rejected = {0};
    classes_split(&self->classes, derivation, &self->joins, count, verdict, &accepted, &rejected);
    self->splits++;
    self->outdated |= oracle_blame(&self->ground->oracle, &rejected);
    array_push(&self->accepted, accepted);
    array_free(&rejected);
}

static Class *class_of_step(Refiner *self, size_t step) {
    uint32_t class = classes_of_join(&self->classes, self->joins.items[step]);
    return &self->classes.classes.items[class];
}

// Checks that the example can do with the representative of each class that is not kept, or that
// nothing has vouched for. Where it cannot, a class is split, and this is false.
static bool vouch(Refiner *self, const Derivation *example) {
    classes_sort(&self->classes, example, &self->joins);
    for (size_t step = 0; self->splits && step < example->count; step++) {
        if (class_of_step(self, step)->vouched && class_of_step(self, step)->kept)
            continue;
        classes_substitute(&self->classes, example, &self->joins, step + 1, &self->text);
        if (!oracle_accepts(&self->ground->oracle, &self->text)) {
            split(self, example, step + 1, true);
            return false;
        }
        class_of_step(self, step)->vouched = class_of_step(self, step)->kept = true;
    }
    return true;
}

static void keep_classes_of_examples(Refiner *self) {
    for (uint32_t splits = NO_ID; splits != self->splits && !refiner_should_stop(self);) {
        splits = self->splits;
        array_each (example, &self->examples)
            while (!refiner_should_stop(self) && !vouch(self, example))
                continue;
    }
    array_each (class, &self->classes.classes)
        class->kept = false;
    array_each (example, &self->examples) {
        sort_real_tree(self, example);
        for (size_t step = 0; step < example->count; step++)
            class_of_step(self, step)->kept = true;
    }
}

static int shorter_first(const void *left, const void *right) {
    const Derivation *a = left;
    const Derivation *b = right;
    return (a->count > b->count) - (a->count < b->count);
}

void learn(Refiner *self) {
    array_sort(&self->faults, shorter_first);
    array_each (fault, &self->faults)
        if (!refiner_should_stop(self) && classes_sort(&self->classes, fault, &self->joins))
            split(self, fault, fault->count, false);
    derivations_free(&self->faults);

    array_each (text, &self->accepted)
        take_accepted(self, subject_run(text->items, text->count, RUN_TRACED));
    text_array_free(&self->accepted);
    explorer_catch_up(self->ground->explorer);
    const Findings *findings = explorer_findings(self->ground->explorer);
    const TextArray *witnesses = &findings->witnesses;
    self->outdated |= !byte_set_equal(findings->skeleton.alphabet, self->skeleton.alphabet);
    Queue shortest_first = {0}; // the first text of a symbol becomes its representative
    for (; self->witnesses_taken < witnesses->count; self->witnesses_taken++)
        queue_push(&shortest_first, witnesses->items[self->witnesses_taken].count,
                   self->witnesses_taken);
    while (shortest_first.count)
        take_witness(self, &witnesses->items[queue_pop(&shortest_first)]);
    array_free(&shortest_first);
    keep_classes_of_examples(self);
}
