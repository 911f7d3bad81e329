// Finds bytes that take a branch on several bytes the other way.
#ifndef DRIPSTONE_SOLVE_SOLVE_H
#define DRIPSTONE_SOLVE_SOLVE_H

#include "base/random.h"
#include "base/text.h"
#include "runtime/trace.h"

// Whether there is an input that keeps the path of the latest run as far as `trace->joints[joint]`
// and then leaves it. If so, `solution` is set to it. The effort is bounded by a count and not by
// the clock, so the answer is the same each time.
bool solve_other_way(const Trace *trace, uint32_t joint, ByteSet alphabet, Random *random,
                     Text *solution);

// Stands for the question that solve_other_way would ask, so that none is asked twice.
uint64_t joint_question(const Trace *trace, uint32_t joint);

#endif
