// What counts as accepting an input, and what to say when that seems to be wrong.
#ifndef DRIPSTONE_MINE_ACCEPTANCE_H
#define DRIPSTONE_MINE_ACCEPTANCE_H

#include "explore/explore.h"
#include "runtime/subject.h"

// From the entry's type and, for an integer, from what it returns for random text.
AcceptRule infer_accept_rule(void);

// False, with the likely cause, if the search has shown that there is no grammar to find.
bool check_search(const Findings *findings, const Monitor *monitor, const char *entry,
                  AcceptRule rule, Error *error);

#endif
