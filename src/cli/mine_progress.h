// Progress on standard error: one live line on a terminal, and plain lines otherwise.
#ifndef DRIPSTONE_CLI_MINE_PROGRESS_H
#define DRIPSTONE_CLI_MINE_PROGRESS_H

#include "mine/report.h"

typedef struct {
    bool is_live;
    Phase phase;
    double shown_at;
} Progress;

Progress progress_new(void);
// Has the type of MineOptions.on_progress, with a Progress as its context.
void progress_show(const Report *report, double seconds, void *context);
void progress_end(const Progress *self);

#endif
