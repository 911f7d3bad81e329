// Time, for limits and reports only: no result may depend on it.
#ifndef DRIPSTONE_BASE_CLOCK_H
#define DRIPSTONE_BASE_CLOCK_H

#include <time.h>

static inline double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#endif
