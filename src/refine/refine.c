// The paper restricts a rule, then its parents, and checks each try against known inputs. This is
// the general form of that. In each round the hypothesis is sampled. A sample that it derives and
// the parser rejects splits a class; an accepted one that it does not derive is added to the
// examples, whose classes are the ones kept.
#include "refine/refine.h"

#include <stdio.h>

#include "refine/copies.h"
#include "refine/export.h"
#include "refine/sample.h"
#include "solve/solve.h"

enum {
    LEAST_SAMPLES = 2000, // a round's; each clean round doubles them
    CLEAN_ROUNDS = 3,
    MOST_ROUNDS = 400,
    MOST_FAULTS = 200, // taken up in one round
    MOST_CHECKS_LEFT_OUT = 24,
    QUESTIONS_PER_BRANCH = 200,
};

typedef Array(Derivation) Derivations;

typedef struct {
    Explorer *explorer;
    Oracle *oracle;
    Random random;
    Skeleton skeleton;
    Classes classes;
    Derivations examples; // the parser's own trees of accepted inputs
    Derivations faults;   // derived and rejected
    TextArray accepted;   // met while splitting, and yet to be traced
    size_t witnesses_taken;
    IdMap questions, questions_by_site;
    uint32_t splits;
    bool outdated; // a check has been left out since this began
    // Scratch space.
    CallTree tree;
    Placements placements;
    Derivation derivation;
    IdArray joins;
    Text text;
} Refiner;

static bool should_stop(const Refiner *self) {
    return self->outdated || subject_should_stop();
}

static void derivations_free(Derivations *self) {
    array_each (derivation, self)
        array_free(derivation);
    array_free(self);
}

// Makes an example of an accepted run, unless the hypothesis already derives its tree.
static void take_accepted(Refiner *self, const Trace *trace) {
    if (!trace->accepted || trace->overflowed)
        return;
    call_tree_build(&self->tree, trace);
    self->skeleton.alphabet = explorer_findings(self->explorer)->skeleton.alphabet;
    bool is_new = skeleton_add(&self->skeleton, &self->tree, trace, &self->placements);
    derivation_of_tree(&self->skeleton, &self->tree, &self->placements, trace->input,
                       &self->derivation);
    if (is_new || !classes_sort(&self->classes, &self->derivation, &self->joins))
        array_push(&self->examples, derivation_copy(&self->derivation));
}

static void take_witnesses(Refiner *self) {
    const TextArray *witnesses = &explorer_findings(self->explorer)->witnesses;
    for (; self->witnesses_taken < witnesses->count; self->witnesses_taken++) {
        const Text *witness = &witnesses->items[self->witnesses_taken];
        take_accepted(self, subject_run(witness->items, witness->count, RUN_TRACED));
    }
}

// `self->joins` are those of the derivation.
static void split(Refiner *self, const Derivation *derivation, size_t count, bool verdict) {
    Text accepted = {0};
    Text rejected = {0};
    classes_split(&self->classes, derivation, &self->joins, count, verdict, &accepted, &rejected);
    self->splits++;
    self->outdated |= oracle_blame(self->oracle, &rejected);
    array_push(&self->accepted, accepted);
    array_free(&rejected);
}

static Class *class_of_step(Refiner *self, size_t step) {
    uint32_t class = classes_of_join(&self->classes, self->joins.items[step]);
    return &self->classes.classes.items[class];
}

// Checks that the example can do with the representative of each class that nothing has vouched
// for yet. Where it cannot, a class is split, and this is false.
static bool vouch(Refiner *self, const Derivation *example) {
    classes_sort(&self->classes, example, &self->joins);
    for (size_t step = 0; self->splits && step < example->count; step++) {
        if (class_of_step(self, step)->vouched)
            continue;
        classes_substitute(&self->classes, example, &self->joins, step + 1, &self->text);
        if (!oracle_accepts(self->oracle, &self->text)) {
            split(self, example, step + 1, true);
            return false;
        }
        class_of_step(self, step)->vouched = true;
    }
    return true;
}

static void keep_classes_of_examples(Refiner *self) {
    for (uint32_t splits = NO_ID; splits != self->splits && !should_stop(self);) {
        splits = self->splits;
        array_each (example, &self->examples)
            while (!should_stop(self) && !vouch(self, example))
                continue;
    }
    array_each (class, &self->classes.classes)
        class->kept = false;
    array_each (example, &self->examples) {
        classes_sort(&self->classes, example, &self->joins);
        for (size_t step = 0; step < example->count; step++)
            class_of_step(self, step)->kept = true;
    }
}

// The inputs on the other side of the run's branches on several bytes. Random samples would
// hardly find the one value in thousands that such a branch may single out.
static void solve_joints(Refiner *self, const Trace *trace, TextArray *solutions) {
    for (uint32_t i = 0; i < trace->joint_count; i++) {
        const Access *access = &trace->accesses[trace->joints[i].access];
        uint32_t *asked = id_map_at(&self->questions_by_site,
                                    trace->scopes[access->scope].context + access->site, 0);
        Text solution = {0};
        if (*asked < QUESTIONS_PER_BRANCH &&
            id_map_add(&self->questions, joint_question(trace, i)) && ++*asked &&
            solve_other_way(trace, i, self->skeleton.alphabet, &self->random, &solution))
            array_push(solutions, solution);
    }
}

static void test_sample(Refiner *self, const Derivation *sample, TextArray *solutions) {
    derivation_text(sample, &self->text);
    const Trace *trace = subject_run(self->text.items, self->text.count, RUN_TRACED);
    if (trace->accepted) {
        explorer_observe(self->explorer, trace);
        if (solutions)
            solve_joints(self, trace, solutions);
        take_accepted(self, trace);
    } else if (!oracle_passes(self->oracle, trace) &&
               classes_sort(&self->classes, sample, &self->joins)) {
        array_push(&self->faults, derivation_copy(sample));
    }
}

// Puts the text's bytes at the leaves, if the skeleton allows them there.
static bool replace_leaves(const Skeleton *skeleton, Derivation *sample, const Text *text) {
    size_t position = 0;
    bool allowed = true;
    array_each (step, sample) {
        if (symbol_kind(step->symbol) != SYMBOL_BYTE)
            continue;
        step->byte = text->items[position++];
        allowed &=
            byte_set_has(&skeleton->states.items[symbol_state(step->symbol)].bytes, step->byte);
    }
    return allowed;
}

static void test_production(Refiner *self, const Hypothesis *hypothesis, uint32_t index,
                            Derivation *sample) {
    enum { ELSEWHERE_ONE_IN = 4 };
    const Production *production = &hypothesis->productions.items[index];
    const IdArray *places = &hypothesis->kept.items[production->symbol];
    if (!places->count)
        return;
    bool at_home =
        production_is_live(hypothesis, production) && random_below(&self->random, ELSEWHERE_ONE_IN);
    uint32_t place =
        at_home ? production->class : places->items[random_below(&self->random, places->count)];
    if (!sample_through(hypothesis, index, place, &self->random, sample))
        return;
    TextArray solutions = {0};
    test_sample(self, sample, &solutions);
    array_each (solution, &solutions)
        if (replace_leaves(&self->skeleton, sample, solution))
            test_sample(self, sample, NULL);
    text_array_free(&solutions);
}

// Stops early once there is enough to learn from.
static void test_hypothesis(Refiner *self, uint32_t effort) {
    Hypothesis hypothesis = hypothesis_new(&self->skeleton, &self->classes);
    size_t count = hypothesis.productions.count;
    size_t most_examples = self->examples.count + MOST_FAULTS;
    IdArray order = {0};
    array_resize(&order, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t other = random_below(&self->random, i + 1);
        order.items[i] = order.items[other];
        order.items[other] = i;
    }
    Derivation sample = {0};
    for (size_t i = 0; i < (LEAST_SAMPLES + count) * effort && self->faults.count < MOST_FAULTS &&
                       self->examples.count < most_examples && !should_stop(self);
         i++)
        test_production(self, &hypothesis, order.items[i % count], &sample);
    array_free(&sample);
    array_free(&order);
    hypothesis_free(&hypothesis);
}

static int shorter_first(const void *left, const void *right) {
    const Derivation *a = left;
    const Derivation *b = right;
    return (a->count > b->count) - (a->count < b->count);
}

static void learn_from_faults(Refiner *self) {
    array_sort(&self->faults, shorter_first);
    array_each (fault, &self->faults)
        if (!should_stop(self) && classes_sort(&self->classes, fault, &self->joins))
            split(self, fault, fault->count, false);
    derivations_free(&self->faults);
}

static void take_pending(Refiner *self) {
    array_each (text, &self->accepted)
        take_accepted(self, subject_run(text->items, text->count, RUN_TRACED));
    text_array_free(&self->accepted);
    explorer_catch_up(self->explorer);
    take_witnesses(self);
}

// Whether it settled.
static bool run_rounds(Refiner *self) {
    uint32_t clean = 0;
    for (uint32_t round = 0; round < MOST_ROUNDS && clean < CLEAN_ROUNDS && !should_stop(self);
         round++) {
        size_t progress = self->splits + self->examples.count;
        test_hypothesis(self, 1 << clean);
        learn_from_faults(self);
        take_pending(self);
        keep_classes_of_examples(self);
        clean = self->splits + self->examples.count == progress ? clean + 1 : 0;
        if (getenv("DS_DEBUG"))
            dprintf(9, "round %u: splits %u examples %zu classes %zu joins %zu witnesses %zu\n",
                    round, self->splits, self->examples.count, self->classes.classes.count,
                    self->classes.joins.count, self->witnesses_taken);
    }
    return clean == CLEAN_ROUNDS && !should_stop(self);
}

// Takes over `skeleton`.
static Refiner refiner_new(Explorer *explorer, Oracle *oracle, Skeleton skeleton, uint64_t seed) {
    Refiner self = {.explorer = explorer,
                    .oracle = oracle,
                    .random = {seed},
                    .skeleton = skeleton,
                    .classes.oracle = oracle};
    take_witnesses(&self);
    keep_classes_of_examples(&self);
    return self;
}

static Network refiner_network(Refiner *self) {
    Hypothesis hypothesis = hypothesis_new(&self->skeleton, &self->classes);
    Network network = hypothesis_export(&hypothesis, subject_program());
    hypothesis_free(&hypothesis);
    return network;
}

static void refiner_free(Refiner *self) {
    skeleton_free(&self->skeleton);
    classes_free(&self->classes);
    derivations_free(&self->examples);
    text_array_free(&self->accepted);
    id_map_free(&self->questions);
    id_map_free(&self->questions_by_site);
    call_tree_free(&self->tree);
    array_free(&self->placements);
    array_free(&self->derivation);
    array_free(&self->joins);
    array_free(&self->text);
}

Refinement refine(Explorer *explorer, uint64_t seed) {
    const Findings *findings = explorer_findings(explorer);
    Oracle oracle = {.known_rejected = &findings->rejected};
    Refinement result = {0};
    while (!result.network.count) {
        Refiner refiner =
            refiner_new(explorer, &oracle, skeleton_with_copies_joined(findings, &oracle), seed);
        result.settled = oracle.checks.count < MOST_CHECKS_LEFT_OUT && run_rounds(&refiner);
        result.splits = refiner.splits;
        if (!refiner.outdated)
            result.network = refiner_network(&refiner);
        refiner_free(&refiner);
    }
    result.left_out = oracle.checks;
    oracle.checks = (Checks){0};
    oracle_free(&oracle);
    return result;
}

Refinement leave_unrefined(Explorer *explorer) {
    Oracle oracle = {0};
    Refiner refiner = refiner_new(explorer, &oracle,
                                  skeleton_new(explorer_findings(explorer)->skeleton.alphabet), 0);
    Refinement result = {.network = refiner_network(&refiner)};
    refiner_free(&refiner);
    oracle_free(&oracle);
    return result;
}

void refinement_free(Refinement *self) {
    network_free(&self->network);
    checks_free(&self->left_out);
}
