// Mining sees a call only where it read something. A function that may read nothing therefore
// lacks the empty string, and each of its callers has a way around it.
#ifndef DRIPSTONE_SIMPLIFY_EMPTY_CALLS_H
#define DRIPSTONE_SIMPLIFY_EMPTY_CALLS_H

#include "simplify/routines.h"

// Gives the empty string back to what the start alone calls. Marks as a skipper each routine that
// every caller can bypass and that reads no more when called twice, and turns its calls into loops.
void restore_empty_calls(Routines *routines);

#endif
