// Merges routines that derive the same strings.
#ifndef DRIPSTONE_SIMPLIFY_MERGE_H
#define DRIPSTONE_SIMPLIFY_MERGE_H

#include "simplify/routines.h"

typedef enum {
    COMPARE_CALLS, // quick: the same machine, calling equal routines
    COMPARE_BYTES, // also where the two share out the bytes differently among regular callees
} Comparison;

// All return whether anything changed. What remains takes the most telling of the names.
bool merge_equal_routines(Routines *routines, Comparison comparison);
// Compares the recursive routines of one name with all others unfolded, and so finds them equal
// wherever their callees draw the borders. Stops at the first name that has such.
bool merge_recursive_namesakes(Routines *routines);
// An alias does nothing but call another routine.
bool merge_aliases(Routines *routines);

#endif
