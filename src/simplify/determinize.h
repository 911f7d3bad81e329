// The subset construction, with calls treated as letters.
#ifndef DRIPSTONE_SIMPLIFY_DETERMINIZE_H
#define DRIPSTONE_SIMPLIFY_DETERMINIZE_H

#include "simplify/effort.h"
#include "simplify/machine.h"

// Returns false, and leaves the machine as it was, if the result would be many times larger.
bool machine_determinize(Machine *machine, Effort *effort);

#endif
