// Traces as tables, like the paper's first.
#ifndef DRIPSTONE_MINE_DUMP_H
#define DRIPSTONE_MINE_DUMP_H

#include "runtime/view.h"

// Runs each input again, and appends its table. `tokens` is null if the inputs are bytes.
void dump_traces(const TextArray *inputs, const TokenView *tokens, Text *out);

#endif
