// Compares machines that read bytes and call nothing.
#ifndef DRIPSTONE_SIMPLIFY_OVERLAP_H
#define DRIPSTONE_SIMPLIFY_OVERLAP_H

#include "simplify/machine.h"

// Neither machine may have empty moves.

// The strings of `machine` that `other` lacks, not yet minimal.
Machine machine_without(const Machine *machine, const Machine *other);
bool machine_is_within(const Machine *machine, const Machine *other);
bool machines_meet(const Machine *machine, const Machine *other);
// Whether a string of `machine` begins with one of `other`, or is one.
bool machine_extends(const Machine *machine, const Machine *other);

#endif
