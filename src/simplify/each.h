// array_each, for constant arrays too: the type of their `items` is a constant pointer, which
// cannot step.
#ifndef DRIPSTONE_SIMPLIFY_EACH_H
#define DRIPSTONE_SIMPLIFY_EACH_H

#include "base/array.h"

#undef array_each
#define array_each(item, self)                             \
    for (__typeof__(*(self)->items) *item = (self)->items; \
         item && item < (self)->items + (self)->count; item++)

#endif
