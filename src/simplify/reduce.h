// Undoes what mining multiplied: call-site copies, refinement classes and one-byte helpers.
#ifndef DRIPSTONE_SIMPLIFY_REDUCE_H
#define DRIPSTONE_SIMPLIFY_REDUCE_H

#include "simplify/routines.h"

void reduce_routines(Routines *routines);

#endif
