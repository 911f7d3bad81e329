#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *block) {
    if (!block) {
        fputs("dripstone: out of memory\n", stderr);
        exit(2);
    }
    return block;
}

void *memory_zeroed(size_t count, size_t size) {
    return checked(calloc(MAX_OF(count, 1), MAX_OF(size, 1)));
}

void *memory_resize(void *block, size_t count, size_t size) {
    return checked(reallocarray(block, MAX_OF(count, 1), MAX_OF(size, 1)));
}

void *memory_copy(const void *block, size_t size) {
    void *copy = memory_resize(NULL, size, 1);
    return size ? memcpy(copy, block, size) : copy;
}

char *string_copy(const char *string) {
    return memory_copy(string, strlen(string) + 1);
}

char *string_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *string = NULL;
    int length = vasprintf(&string, format, arguments);
    va_end(arguments);
    return checked(length < 0 ? NULL : string);
}
