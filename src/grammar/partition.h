// Finds which of some things that refer to each other behave alike, by Moore's refinement.
#ifndef DRIPSTONE_GRAMMAR_PARTITION_H
#define DRIPSTONE_GRAMMAR_PARTITION_H

#include <stddef.h>
#include <stdint.h>

// A hash of one thing, in which each thing that it refers to counts as its block.
typedef uint64_t Signature(const void *context, uint32_t thing, const uint32_t *blocks);

// For each thing, the first that is like it. Where that would take long to find out, each stands
// alone. The caller frees the result.
uint32_t *partition(size_t count, Signature *signature, const void *context);

#endif
