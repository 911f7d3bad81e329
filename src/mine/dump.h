// Traces as tables, like the paper's first.
#ifndef DRIPSTONE_MINE_DUMP_H
#define DRIPSTONE_MINE_DUMP_H

#include "base/text.h"

// Runs each input again, and appends its table.
void dump_traces(const TextArray *inputs, Text *out);

#endif
