#include "trace/call_tree.h"

#include "base/hash.h"
#include "trace/consumption.h"
#include "trace/passes.h"

enum { ITEM_LEFT_OVER = 1, ITEM_UNTESTED };

static uint32_t outer_frame(const Trace *trace, uint32_t frame) {
    return trace->scopes[trace->scopes[frame].parent].frame;
}

// A frame's index is above those of the frames around it.
static uint32_t common_frame(const Trace *trace, uint32_t a, uint32_t b) {
    while (a != b) {
        uint32_t *inner = a > b ? &a : &b;
        *inner = outer_frame(trace, *inner);
    }
    return a;
}

static uint32_t frame_of_access(const Trace *trace, uint32_t access) {
    return trace->scopes[trace->accesses[access].scope].frame;
}

static uint64_t item_of_access(const Trace *trace, uint32_t index) {
    const Access *access = &trace->accesses[index];
    return hash_mix(trace->scopes[access->scope].path,
                    (uint64_t)access->site << 32 | access->outcome);
}

static uint32_t frame_of_node(const CallTree *self, uint32_t node) {
    return self->nodes.items[node].scope;
}

// Adds nodes for the calls from `open`, which encloses `frame`, down to it.
static uint32_t open_calls(CallTree *self, const Trace *trace, uint32_t open, uint32_t frame,
                           uint32_t position) {
    if (frame_of_node(self, open) == frame)
        return open;
    uint32_t parent = open_calls(self, trace, open, outer_frame(trace, frame), position);
    const Scope *call = &trace->scopes[frame];
    array_push(&self->nodes, (Node){.parent = parent,
                                    .function = call->function,
                                    .scope = frame,
                                    .from = position,
                                    .item = hash_mix(trace->scopes[call->parent].path, call->site),
                                    .copy = hash_mix(call->context, call->result)});
    return self->nodes.count - 1;
}

// The test that says most about a byte that none consumed: the last that narrowed it, or failing
// that a joint one. Scans come last.
static uint32_t telling_access(const Trace *trace, uint32_t position) {
    uint32_t best = NO_ID;
    int best_rank = 1;
    for (uint32_t i = 0; i < trace->access_count; i++) {
        const Access *access = &trace->accesses[i];
        if (access->position != position)
            continue;
        int rank = !access->narrowed                      ? 2 * (access->kind == ACCESS_JOINT)
                   : trace->scopes[access->scope].in_scan ? 1
                                                          : 3;
        if (rank >= best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    return best;
}

// The deepest frame that holds two of: the byte before, the next consumption, and this byte's own
// test or load. That keeps every call's bytes together.
static uint32_t frame_for_left_over(const CallTree *self, const Trace *trace, uint32_t position,
                                    uint32_t previous, uint32_t access) {
    uint32_t next = 0;
    for (uint32_t later = position + 1; later < trace->size && !next; later++)
        if (self->consumptions[later] != NO_ID)
            next = frame_of_access(trace, self->consumptions[later]);
    bool is_tested = access != NO_ID && !trace->scopes[trace->accesses[access].scope].in_scan;
    uint32_t own = is_tested ? frame_of_access(trace, access)
                             : trace->scopes[trace->first_load_scope[position]].frame;
    uint32_t with_previous = common_frame(trace, own, previous);
    uint32_t with_next = common_frame(trace, own, next);
    uint32_t between = common_frame(trace, previous, next);
    return MAX_OF(between, MAX_OF(with_previous, with_next));
}

void call_tree_build(CallTree *self, const Trace *trace) {
    find_candidates(trace, &self->candidates);
    choose_consumptions(trace, &self->candidates, self->consumptions);
    self->nodes.count = 0;
    array_push(&self->nodes, (Node){.function = NO_ID});
    uint32_t open = 0;
    uint64_t last_consumed = 0;
    for (uint32_t position = 0; position < trace->size; position++) {
        Node leaf = {.function = NO_ID, .from = position, .to = position + 1};
        uint32_t access = self->consumptions[position];
        if (access != NO_ID) {
            leaf.scope = trace->accesses[access].scope;
            leaf.item = last_consumed = item_of_access(trace, access);
        } else {
            access = telling_access(trace, position);
            leaf.scope =
                frame_for_left_over(self, trace, position, frame_of_node(self, open), access);
            leaf.item = access == NO_ID ? ITEM_UNTESTED
                                        : hash_mix(item_of_access(trace, access), ITEM_LEFT_OVER);
            // Otherwise every skipped byte of a function would be one item.
            if (access == NO_ID || trace->scopes[trace->accesses[access].scope].in_scan)
                leaf.item = hash_mix(leaf.item,
                                     leaf.scope == frame_of_node(self, open) ? last_consumed : 0);
        }
        uint32_t frame = trace->scopes[leaf.scope].frame;
        uint32_t shared = common_frame(trace, frame, frame_of_node(self, open));
        for (; frame_of_node(self, open) != shared; open = self->nodes.items[open].parent)
            self->nodes.items[open].to = position;
        leaf.parent = open = open_calls(self, trace, open, frame, position);
        array_push(&self->nodes, leaf);
    }
    for (; open; open = self->nodes.items[open].parent)
        self->nodes.items[open].to = trace->size;
    self->nodes.items[0].to = trace->size;
}

void call_tree_free(CallTree *self) {
    array_free(&self->nodes);
    array_free(&self->candidates);
}
