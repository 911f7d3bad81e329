// A failure's description, filled in by the function that fails and printed by the command line.
#ifndef DRIPSTONE_BASE_ERROR_H
#define DRIPSTONE_BASE_ERROR_H

#include <stdbool.h>

typedef struct {
    char message[1024]; // lower case, no final full stop; cut short if it does not fit
} Error;

__attribute__((format(printf, 2, 3))) void error_set(Error *self, const char *format, ...);

// Sets the message and is false, for `return failure(error, ...)`.
#define failure(...) (error_set(__VA_ARGS__), false)

#endif
