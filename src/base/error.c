#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(Error *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->message, sizeof self->message, format, arguments);
    va_end(arguments);
}
