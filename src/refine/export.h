// A hypothesis as a network of automata, for the simplifier.
#ifndef DRIPSTONE_REFINE_EXPORT_H
#define DRIPSTONE_REFINE_EXPORT_H

#include "refine/hypothesis.h"
#include "simplify/network.h"

Network hypothesis_export(const Hypothesis *hypothesis, const Program *program);

#endif
