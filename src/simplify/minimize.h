// Determinisation and minimisation, with calls treated as letters.
#ifndef DRIPSTONE_SIMPLIFY_MINIMIZE_H
#define DRIPSTONE_SIMPLIFY_MINIMIZE_H

#include "simplify/effort.h"
#include "simplify/machine.h"

// Makes the machine the minimal deterministic one, whose shape depends on its language alone.
// Where that would be many times larger, only drops useless states, joins states that behave
// alike, and returns false. The effort is charged, and may be overdrawn.
bool machine_minimize(Machine *self, Effort *effort);

#endif
