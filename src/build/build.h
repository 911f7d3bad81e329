// From the user's sources to an instrumented library that the runtime can load.
#ifndef DRIPSTONE_BUILD_BUILD_H
#define DRIPSTONE_BUILD_BUILD_H

#include "base/error.h"
#include "base/text.h"

typedef struct {
    StringArray sources;
    StringArray flags; // for the compiler and the linker alike
    const char *entry;
} BuildRequest;

typedef struct {
    char *folder; // private and temporary; holds all the files below
    char *library, *plain_program;
    Array(char *) modules; // the sources as bitcode
    Text diagnostics;      // what the failing compiler or linker printed
} Build;

// Whether or not it succeeds, build_free must follow.
bool build_subject(Build *self, const BuildRequest *request, Error *error);
// After build_subject: the same sources as an ordinary program. See models/plain/main.c.
bool build_plain(Build *self, const BuildRequest *request, Error *error);
// Removes the folder too.
void build_free(Build *self);

#endif
