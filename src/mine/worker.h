// The part of mining that runs the parser, in a process of its own that the parser may ruin.
#ifndef DRIPSTONE_MINE_WORKER_H
#define DRIPSTONE_MINE_WORKER_H

#include "mine/mine.h"

// Files that the worker leaves for the supervisor.
typedef struct {
    char *grammar, *traces;
} WorkerFiles;

// Sets `report->worker_done` once it has written its files, or has set `report->failed`.
_Noreturn void worker_main(const MineOptions *options, const char *library,
                           const WorkerFiles *files, Report *report);

#endif
