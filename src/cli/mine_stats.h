// The summary of `dripstone mine` as JSON. docs/mining.md lists its fields.
#ifndef DRIPSTONE_CLI_MINE_STATS_H
#define DRIPSTONE_CLI_MINE_STATS_H

#include "mine/report.h"

void stats_write(const Report *report, Text *out);

#endif
