// Undoes what mining multiplied: call-site copies, refinement classes and one-byte helpers.
#ifndef DRIPSTONE_SIMPLIFY_REDUCE_H
#define DRIPSTONE_SIMPLIFY_REDUCE_H

#include "simplify/routines.h"

// With `widens`, a call of one class becomes a call of more wherever that adds no string. It
// restores levels of precedence among tokens; among bytes it makes variants of white space.
void reduce_routines(Routines *routines, bool widens);

#endif
