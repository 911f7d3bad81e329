// Checked allocation. Running out of memory ends the process here, so callers do not check.
#ifndef DRIPSTONE_BASE_MEMORY_H
#define DRIPSTONE_BASE_MEMORY_H

#include <stddef.h>

// Each result is non-null, belongs to the caller, and is released with free().
__attribute__((returns_nonnull)) void *memory_zeroed(size_t count, size_t size);
__attribute__((returns_nonnull)) void *memory_resize(void *block, size_t count, size_t size);
__attribute__((returns_nonnull)) void *memory_copy(const void *block, size_t size);
__attribute__((returns_nonnull)) char *string_copy(const char *string);
__attribute__((returns_nonnull, format(printf, 1, 2))) char *string_format(const char *format, ...);

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN_OF(a, b) ((a) < (b) ? (a) : (b))
#define MAX_OF(a, b) ((a) > (b) ? (a) : (b))

#endif
