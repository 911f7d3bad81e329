// The natural loops of a function, which LLVM's C API does not offer.
#ifndef DRIPSTONE_INSTRUMENT_LOOPS_H
#define DRIPSTONE_INSTRUMENT_LOOPS_H

#include "instrument/ir.h"

typedef struct {
    LLVMBasicBlockRef block;
    IdArray predecessors; // reachable ones, once for each edge
    uint32_t dominator;
    uint32_t loop_depth;
    bool is_header;
} FlowNode;

// The reachable blocks in reverse postorder, so a value's definition comes before its uses.
typedef struct {
    Array(FlowNode) nodes;
    IdMap index_of_block;
    uint32_t loop_nesting;
} Flow;

Flow flow_analyse(LLVMValueRef function);
void flow_free(Flow *self);
bool flow_dominates(const Flow *self, uint32_t dominator, uint32_t node);

#endif
