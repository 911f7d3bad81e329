#include "mine/trial.h"

#include "base/file.h"
#include "build/process.h"
#include "grammar/generator.h"
#include "grammar/store.h"

// Both processes draw them, and get the same. None on a failure.
static TextArray draw_samples(const char *grammar_path, uint64_t seed, Error *error) {
    TextArray samples = {0};
    Grammar *grammar = grammar_load(grammar_path, error);
    Generator *generator = grammar ? generator_new(grammar, seed, error) : NULL;
    array_resize(&samples, generator ? TRIAL_SAMPLES : 0);
    array_each (sample, &samples)
        generator_next(generator, sample);
    generator_delete(generator);
    grammar_delete(grammar);
    return samples;
}

void trial_foresee(Report *report, const char *grammar_path, uint64_t seed) {
    TextArray samples = draw_samples(grammar_path, seed, &report->trial.error);
    for (size_t i = 0; i < samples.count && !subject_should_stop(); i++) {
        const Trace *trace =
            subject_run(samples.items[i].items, samples.items[i].count, RUN_FOR_VERDICT);
        report->trial.foreseen[i] = trace->accepted && trace->lifted_site;
    }
    text_array_free(&samples);
}

// Appends a 'y' or an 'n' for each sample that the program came to.
static bool ask_program(const Report *report, const char *program, const TextArray *samples,
                        Text *answers, Error *error) {
    Text content = {0};
    array_each (sample, samples) {
        text_append(&content, &(uint32_t){sample->count}, sizeof(uint32_t));
        text_append(&content, sample->items, sample->count);
    }
    char *path = string_format("%s.samples", program);
    const char *words[] = {program, report->entry_kind == ENTRY_MAIN ? "main" : "function",
                           report->accept_rule == ACCEPT_ZERO ? "zero" : "nonzero", path, NULL};
    Process process;
    bool ok = file_replace(path, &content, error) && process_start(&process, words, error) &&
              (process_finish(&process, answers) ||
               failure(error, "the plain build did not run to its end"));
    free(path);
    array_free(&content);
    return ok;
}

void trial_run(Report *report, const char *grammar_path, uint64_t seed, const char *program) {
    Trial *trial = &report->trial;
    TextArray samples = draw_samples(grammar_path, seed, &trial->error);
    Text answers = {0};
    if (ask_program(report, program, &samples, &answers, &trial->error))
        trial->samples = MIN_OF(answers.count, samples.count);
    const Text *shortest = NULL;
    for (uint32_t i = 0; i < answers.count && i < trial->samples; i++) {
        if (answers.items[i] == 'y')
            trial->accepted++;
        else if (trial->foreseen[i])
            trial->set_aside++;
        else if (!shortest || samples.items[i].count < shortest->count)
            shortest = &samples.items[i];
    }
    if (shortest && (trial->rejected_size = MIN_OF(shortest->count, sizeof trial->rejected)))
        memcpy(trial->rejected, shortest->items, trial->rejected_size);
    text_array_free(&samples);
    array_free(&answers);
}
