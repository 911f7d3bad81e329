// Gives every kind of entry function one signature, that of Program.entry.
#ifndef DRIPSTONE_INSTRUMENT_ENTRY_H
#define DRIPSTONE_INSTRUMENT_ENTRY_H

#include "instrument/ir.h"
#include "runtime/abi.h"

#define ENTRY_SYMBOL "dripstone_entry"

typedef struct {
    EntryKind kind;
    EntryResult result;
} Entry;

// Adds the function ENTRY_SYMBOL, which calls the one that the user knows as `name`.
bool entry_add(LLVMModuleRef module, const char *name, Entry *entry, Error *error);

#endif
