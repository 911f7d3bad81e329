// The closing summary of `dripstone mine`.
#ifndef DRIPSTONE_CLI_MINE_SUMMARY_H
#define DRIPSTONE_CLI_MINE_SUMMARY_H

#include "mine/report.h"

void summary_write(const Report *report, const char *entry, Text *out);

#endif
