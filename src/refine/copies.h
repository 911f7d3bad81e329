// Joins the copies of a function that the parser does not tell apart.
#ifndef DRIPSTONE_REFINE_COPIES_H
#define DRIPSTONE_REFINE_COPIES_H

#include "explore/explore.h"
#include "refine/oracle.h"

// A skeleton with no states yet, in which such copies share a phrase.
Skeleton skeleton_with_copies_joined(const Findings *findings, Oracle *oracle, bool over_tokens);

#endif
