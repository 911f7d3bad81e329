#include "instrument/loops.h"

static void order_blocks(Flow *self, LLVMValueRef function) {
    typedef struct {
        LLVMBasicBlockRef block;
        unsigned left; // successors still to visit
    } Visit;
    Array(Visit) path = {0};
    BlockArray postorder = {0};
    for (LLVMBasicBlockRef next = LLVMGetEntryBasicBlock(function); next || path.count;) {
        if (next && id_map_add(&self->index_of_block, key_of(next)))
            array_push(&path,
                       (Visit){next, LLVMGetNumSuccessors(LLVMGetBasicBlockTerminator(next))});
        next = NULL;
        if (!path.count)
            break;
        Visit *top = &array_last(&path);
        if (top->left)
            next = LLVMGetSuccessor(LLVMGetBasicBlockTerminator(top->block), --top->left);
        else
            array_push(&postorder, array_pop(&path).block);
    }
    while (postorder.count) {
        LLVMBasicBlockRef block = array_pop(&postorder);
        id_map_put(&self->index_of_block, key_of(block), self->nodes.count);
        array_push(&self->nodes, (FlowNode){.block = block, .dominator = NO_ID});
    }
    array_free(&path);
    array_free(&postorder);
}

static void find_predecessors(Flow *self) {
    for (uint32_t from = 0; from < self->nodes.count; from++) {
        LLVMValueRef jump = LLVMGetBasicBlockTerminator(self->nodes.items[from].block);
        for (unsigned i = 0; i < LLVMGetNumSuccessors(jump); i++) {
            uint32_t to = id_map_get(&self->index_of_block, key_of(LLVMGetSuccessor(jump, i)));
            array_push(&self->nodes.items[to].predecessors, from);
        }
    }
}

static uint32_t common_dominator(const Flow *self, uint32_t a, uint32_t b) {
    while (a != b) {
        uint32_t *later = a > b ? &a : &b;
        *later = self->nodes.items[*later].dominator;
    }
    return a;
}

// Cooper, Harvey and Kennedy's iteration.
static void find_dominators(Flow *self) {
    FlowNode *nodes = self->nodes.items;
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = 0; i < self->nodes.count; i++) {
            uint32_t dominator = i ? NO_ID : 0;
            array_each (from, &nodes[i].predecessors)
                if (nodes[*from].dominator != NO_ID)
                    dominator =
                        dominator == NO_ID ? *from : common_dominator(self, dominator, *from);
            changed |= dominator != nodes[i].dominator;
            nodes[i].dominator = dominator;
        }
    }
}

bool flow_dominates(const Flow *self, uint32_t dominator, uint32_t node) {
    while (node > dominator)
        node = self->nodes.items[node].dominator;
    return node == dominator;
}

// A loop is its header and all that reaches one of its back edges without passing it.
static void mark_loop(Flow *self, uint32_t header) {
    FlowNode *nodes = self->nodes.items;
    IdArray pending = {0};
    array_each (from, &nodes[header].predecessors)
        if (flow_dominates(self, header, *from))
            array_push(&pending, *from);
    nodes[header].is_header = pending.count > 0;
    IdMap inside = {0};
    while (pending.count) {
        uint32_t node = array_pop(&pending);
        if (!id_map_add(&inside, node))
            continue;
        nodes[node].loop_depth++;
        self->loop_nesting = MAX_OF(self->loop_nesting, nodes[node].loop_depth);
        if (node != header)
            array_each (from, &nodes[node].predecessors)
                array_push(&pending, *from);
    }
    id_map_free(&inside);
    array_free(&pending);
}

Flow flow_analyse(LLVMValueRef function) {
    Flow flow = {0};
    order_blocks(&flow, function);
    find_predecessors(&flow);
    find_dominators(&flow);
    for (uint32_t i = 0; i < flow.nodes.count; i++)
        mark_loop(&flow, i);
    return flow;
}

void flow_free(Flow *self) {
    array_each (node, &self->nodes)
        array_free(&node->predecessors);
    array_free(&self->nodes);
    id_map_free(&self->index_of_block);
}
