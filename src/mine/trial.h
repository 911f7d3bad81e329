// The closing trial: fresh samples of the grammar, run through a plain build of the parser.
#ifndef DRIPSTONE_MINE_TRIAL_H
#define DRIPSTONE_MINE_TRIAL_H

#include "mine/report.h"

// In the worker: notes the samples that only a check left out of the grammar rejects.
void trial_foresee(Report *report, const char *grammar_path, uint64_t seed);
// In the supervisor. A failure is noted in the report, as it does not spoil the grammar.
void trial_run(Report *report, const char *grammar_path, uint64_t seed, const char *program);

#endif
