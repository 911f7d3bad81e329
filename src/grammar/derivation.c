// Walks from the accepting item back to the first, making each step again to see why its items are
// there. A frame stands for many call stacks; the walk keeps the one that it has chosen. A node is
// finished when the walk reaches its start, so the nodes come out in preorder, reversed.
#include "grammar/derivation.h"

// A return that the walk has passed, and whose call it has yet to reach. A chain of tail calls
// has one return for all its rules.
typedef struct {
    uint32_t dot, frame; // of the item that was waiting
    uint32_t position;
    uint32_t node_count; // at that time
} Return;

typedef struct {
    Chart *chart;
    const uint8_t *input;
    const IdArray *states;
    Tree *tree;
    uint32_t position;
    Array(Return) returns;
} Walk;

static void add_node(Walk *self, uint32_t rule, uint32_t end, uint32_t descendants) {
    if (!self->chart->bnf.rules.items[rule].role)
        array_push(self->tree, (TreeNode){rule, self->position, end, descendants});
}

// The item of the previous step that read a byte and became `item`.
static uint32_t step_back(Walk *self, Item item) {
    Chart *chart = self->chart;
    self->position--;
    chart_step(chart, self->states->items[self->position], self->input[self->position]);
    const uint32_t *reader = chart->readers.items;
    while (chart->items.items[*reader].dot + 1 != item.dot ||
           chart_frame_of(chart, &chart->items.items[*reader]) != item.frame)
        reader++;
    return *reader;
}

static bool leads_to(const Chart *chart, const Item *caller, Return target) {
    uint32_t frame = chart_frame_of(chart, caller);
    if (!chart_is_tail_call(chart, caller))
        return caller->dot + 1 == target.dot && frame == target.frame;
    EntryRange waiting = chart_waiting(chart, frame, chart->owner[caller->dot]);
    for (size_t i = waiting.start; i < waiting.end; i++) {
        Entry entry = chart_entry(chart, frame, i);
        if (entry.dot == target.dot && entry.frame == target.frame)
            return true;
    }
    return false;
}

// Finishes the node of a rule that starts here, and returns the item that called it. There is one,
// since the latest return came from an entry of the frame that these callers made.
static uint32_t leave_rule(Walk *self, uint32_t rule) {
    const Chart *chart = self->chart;
    Return target = array_last(&self->returns);
    add_node(self, rule, target.position, self->tree->count - target.node_count);
    uint32_t caller = chart->rules[rule].first_caller;
    while (!leads_to(chart, &chart->items.items[caller], target))
        caller = chart->items.items[caller].next_caller;
    if (!chart_is_tail_call(chart, &chart->items.items[caller]))
        self->returns.count--;
    return caller;
}

static uint32_t walk_back(Walk *self, Item item) {
    if (item.cause == FROM_STATE)
        return step_back(self, item);
    if (item.cause == FROM_PREDICTION)
        return leave_rule(self, self->chart->owner[item.dot]);
    if (item.cause == FROM_EMPTY_MATCH)
        add_node(self, self->chart->bnf.symbols.items[item.dot - 1].id, self->position, 0);
    else
        array_push(&self->returns,
                   (Return){item.dot, item.frame, self->position, self->tree->count});
    return item.source;
}

void derivation_find(Chart *chart, const uint8_t *input, const IdArray *states, Tree *tree) {
    Walk self = {chart, input, states, tree, .position = states->count - 1};
    array_reserve(&self.returns, 1);
    tree->count = 0;
    chart_step(chart, array_last(states), END_OF_INPUT);
    for (uint32_t item = chart_accepting_item(chart); chart->items.items[item].dot != chart->root;)
        item = walk_back(&self, chart->items.items[item]);
    array_free(&self.returns);

    for (size_t i = 0; i < tree->count / 2; i++) {
        TreeNode node = tree->items[i];
        tree->items[i] = tree->items[tree->count - 1 - i];
        tree->items[tree->count - 1 - i] = node;
    }
}
