// A typed, growable array. All zeros is an empty one. The macros take a pointer to the array and
// evaluate it more than once; growing moves the items.
#ifndef DRIPSTONE_BASE_ARRAY_H
#define DRIPSTONE_BASE_ARRAY_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define Array(Type)      \
    struct {             \
        Type *items;     \
        size_t count;    \
        size_t capacity; \
    }

typedef Array(uint32_t) IdArray;
typedef Array(const char *) StringArray;

__attribute__((returns_nonnull)) static inline void *
array_with_room(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (items && needed <= *capacity)
        return items;
    *capacity = MAX_OF(MAX_OF(needed, 4), *capacity * 2);
    return memory_resize(items, *capacity, item_size);
}

static inline void array_set_count(void *items, size_t *count, size_t wanted, size_t item_size) {
    if (wanted > *count)
        memset((char *)items + *count * item_size, 0, (wanted - *count) * item_size);
    *count = wanted;
}

#define array_reserve(self, needed) \
    ((self)->items =                \
         array_with_room((self)->items, &(self)->capacity, needed, sizeof *(self)->items))

// New items are zeroed.
#define array_resize(self, wanted) \
    (array_reserve(self, wanted),  \
     array_set_count((self)->items, &(self)->count, wanted, sizeof *(self)->items))

// The value is computed first, so it may read or grow the same array.
#define array_push(self, ...)                             \
    do {                                                  \
        __typeof__(*(self)->items) pushed_ = __VA_ARGS__; \
        array_reserve(self, (self)->count + 1);           \
        (self)->items[(self)->count++] = pushed_;         \
    } while (0)

#define array_pop(self) ((self)->items[--(self)->count])
#define array_last(self) ((self)->items[(self)->count - 1])
#define array_free(self) (free((void *)(self)->items), (void)memset(self, 0, sizeof *(self)))

#define array_sort(self, compare)                                                            \
    ((self)->count > 1 ? qsort((self)->items, (self)->count, sizeof *(self)->items, compare) \
                       : (void)0)

// Visits a pointer to each item. The array must not grow meanwhile.
#define array_each(item, self)                               \
    for (__typeof__((self)->items + 0) item = (self)->items; \
         (self)->count && item < (self)->items + (self)->count; item++)

#endif
