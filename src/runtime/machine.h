// The state of the run in progress, private to this folder. It is global because hooks take no
// context: a process holds one parser.
#ifndef DRIPSTONE_RUNTIME_MACHINE_H
#define DRIPSTONE_RUNTIME_MACHINE_H

#include "runtime/subject.h"
#include "runtime/values.h"

typedef struct {
    const SiteInfo *sites;
    const FunctionInfo *functions;
    uint8_t *edges;       // an EdgeState for each
    uint32_t *edge_runs;  // the last run that noted each as rare
    uint8_t *sites_input; // whether each has ever depended on input
    uint32_t run;
    int64_t fuel; // branches left before the run counts as hung
    RunMode mode;
    uintptr_t image, image_size; // the parser's code and static data
    uintptr_t last_plain_byte;   // the last byte loaded that is not input, since the last test
    uint32_t text_loads;         // of single bytes other than NUL
    bool loaded[MAX_INPUT];      // since the last test
    Trace trace;
} Machine;

extern Machine machine;

// subject.c
_Noreturn void machine_end_run(Ending ending, int64_t result);
// Copies from an address that may not be mapped.
bool machine_peek(void *to, uintptr_t address, size_t size);

// scopes.c
void scopes_reset(void);
// The scope that `site` is in now, entered into the trace if it was not.
uint32_t scope_at(uint32_t site);

bool call_has_seen_text(void);

// decisions.c
void note_load(uint32_t site, Shadow shadow);

// shadow_memory.c
void shadow_memory_reset(void);
void shadow_memory_mark_input(uintptr_t address, uint32_t position, uint32_t count);

// heap.c
bool heap_open(void);
// Keeps what has been allocated so far as the state to return to.
void heap_keep(void);
void heap_reset(void);

static inline void burn_fuel(void) {
    if (--machine.fuel < 0)
        machine_end_run(END_HUNG, 0);
}

// The shadow, or none if it does not give `value` and so is left over from another value.
static inline Shadow verified(Shadow shadow, uint64_t value) {
    return shadow && shadow_value(shadow, machine.trace.input) == value ? shadow : 0;
}

#endif
