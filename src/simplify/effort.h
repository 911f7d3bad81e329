// The steps that are left for searching, each of about one expression or move handled. A pass that
// runs out keeps what it has. Counting steps and not time gives one result on every machine.
#ifndef DRIPSTONE_SIMPLIFY_EFFORT_H
#define DRIPSTONE_SIMPLIFY_EFFORT_H

#include <stdint.h>

typedef int64_t Effort;

#endif
