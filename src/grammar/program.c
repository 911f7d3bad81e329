#include "grammar/program.h"

#include "base/queue.h"
#include "grammar/graph.h"

enum {
    MAX_APPETITE = 1 << 12,
    MAX_WEIGHT = 8,
    TEXT_WEIGHT = 4, // of a printable byte in a class, against any other
};

static const Symbol *symbols_of(const Bnf *bnf, uint32_t alternative) {
    return &bnf->symbols.items[bnf->alternatives.items[alternative].dot];
}

// Each rule on a cycle adds one, to the largest appetite among what the cycle calls.
static void find_appetites(Program *self) {
    const Bnf *bnf = &self->bnf;
    Graph calls = graph_new(bnf->rules.count);
    for (uint32_t a = 0; a < bnf->alternatives.count; a++)
        for (const Symbol *at = symbols_of(bnf, a); at->kind != SYMBOL_END; at++)
            if (at->kind == SYMBOL_RULE && bnf->alternatives.items[a].shortest != LENGTH_NONE)
                graph_add_edge(&calls, bnf->alternatives.items[a].rule, at->id);
    uint32_t *component = graph_components(&calls);
    uint32_t *below = memory_zeroed(bnf->rules.count, sizeof *below);   // by component
    uint32_t *cyclic = memory_zeroed(bnf->rules.count, sizeof *cyclic); // by component
    Queue order = {0};
    for (uint32_t rule = 0; rule < bnf->rules.count; rule++)
        queue_push(&order, component[rule], rule);
    while (order.count) {
        uint32_t rule = queue_pop(&order);
        uint32_t own = component[rule];
        bool on_cycle = false;
        for (uint32_t e = calls.first_edge.items[rule]; e != NO_ID; e = calls.edges.items[e].next) {
            uint32_t other = component[calls.edges.items[e].to];
            if (other == own)
                on_cycle = true;
            else
                below[own] = MAX_OF(below[own], below[other] + cyclic[other]);
        }
        cyclic[own] += on_cycle;
    }
    for (uint32_t rule = 0; rule < bnf->rules.count; rule++)
        self->rules[rule].appetite =
            MIN_OF(below[component[rule]] + cyclic[component[rule]], MAX_APPETITE);
    array_free(&order);
    free(cyclic);
    free(below);
    free(component);
    graph_free(&calls);
}

static void add_class_tables(Program *self) {
    for (size_t class = 0; class < self->bnf.classes.count; class ++) {
        uint32_t start = self->members.count;
        byte_set_each (byte, &self->bnf.classes.items[class])
            for (int i = 0; i < (byte >= ' ' && byte <= '~' ? TEXT_WEIGHT : 1); i++)
                array_push(&self->members, byte);
        self->classes[class] = (Table){start, self->members.count - start};
    }
}

static void add_step(Program *self, uint32_t first, Symbol symbol) {
    Step step = {STEP_RULE, .id = symbol.id, .least = bnf_shortest(&self->bnf, symbol)};
    if (symbol.kind == SYMBOL_RULE) {
        array_push(&self->steps, step);
        return;
    }
    const ByteSet *class = &self->bnf.classes.items[symbol.id];
    if (byte_set_count(*class) > 1) {
        step.kind = STEP_CLASS;
        step.members = self->classes[symbol.id];
        array_push(&self->steps, step);
        return;
    }
    if (self->steps.count == first || array_last(&self->steps).kind != STEP_LITERAL ||
        array_last(&self->steps).least == LITERAL_BYTES)
        array_push(&self->steps, (Step){.kind = STEP_LITERAL});
    Step *literal = &array_last(&self->steps);
    literal->literal[literal->least++] = byte_set_next(class, 0);
}

static uint32_t claim_of(const Program *self, const Step *step) {
    uint32_t appetite = step->kind == STEP_RULE ? self->rules[step->id].appetite : 0;
    return appetite * appetite;
}

// A rule shares with those after it. What the hungriest leaves over is not all given to a lesser
// one, and a rule with no appetite may have all, since it takes little.
static void share_out(Program *self, uint32_t first) {
    uint64_t hungriest = 0;
    for (size_t i = first; i < self->steps.count; i++)
        hungriest = MAX_OF(hungriest, claim_of(self, &self->steps.items[i]));
    uint64_t rivals = 0;
    uint32_t reserve = 0;
    for (size_t i = self->steps.count; i-- > first;) {
        Step *step = &self->steps.items[i];
        uint64_t own = claim_of(self, step);
        rivals += own;
        uint64_t claims = MAX_OF(rivals, hungriest);
        step->share = own < claims && own > 0 ? own * WHOLE_SHARE / claims : WHOLE_SHARE;
        step->reserve = reserve = length_sum(reserve, step->least);
    }
}

uint32_t program_add(Program *self, const Symbol *symbols) {
    uint32_t first = self->steps.count;
    for (; symbols->kind != SYMBOL_END; symbols++)
        add_step(self, first, *symbols);
    if (self->steps.count == first)
        array_push(&self->steps, (Step){.kind = STEP_LITERAL});
    array_last(&self->steps).is_last = true;
    share_out(self, first);
    return first;
}

// A class counts for several alternatives, as it does in plain BNF.
static uint32_t plain_weight(const Program *self, const Symbol *symbols) {
    bool is_class = symbols[0].kind == SYMBOL_BYTES && symbols[1].kind == SYMBOL_END;
    return is_class ? byte_set_count(self->bnf.classes.items[symbols->id]) : 1;
}

static uint32_t growing_weight(const Program *self, const Symbol *symbols) {
    uint32_t weight = 0;
    for (; symbols->kind != SYMBOL_END; symbols++)
        if (symbols->kind == SYMBOL_RULE)
            weight = MAX_OF(weight, self->rules[symbols->id].appetite);
    return weight;
}

static Table add_table(Program *self, const BnfRule *rule,
                       uint32_t (*weight_of)(const Program *, const Symbol *)) {
    uint32_t start = self->picks.count;
    for (uint32_t a = rule->first; a < rule->end; a++) {
        uint32_t weight = weight_of(self, symbols_of(&self->bnf, a));
        for (uint32_t i = 0; i < MIN_OF(weight, MAX_WEIGHT); i++)
            array_push(&self->picks, self->picks.items[a]);
    }
    return (Table){start, self->picks.count - start};
}

// The class that a symbol is, itself or as the whole of a rule; otherwise NO_ID.
static uint32_t class_of(const Bnf *bnf, Symbol symbol) {
    if (symbol.kind == SYMBOL_RULE)
        return bnf_whole_class(bnf, symbol.id);
    return symbol.kind == SYMBOL_BYTES ? symbol.id : NO_ID;
}

// Recognises `rule ::= class rule | ""` and `rule ::= class rule | class`, in either order.
static Table find_run(const Program *self, uint32_t index) {
    const Bnf *bnf = &self->bnf;
    const BnfRule *rule = &bnf->rules.items[index];
    if (rule->end - rule->first != 2 || rule->shortest > 1)
        return (Table){0};
    const Symbol *last = symbols_of(bnf, rule->best);
    const Symbol *more = symbols_of(bnf, rule->first + (rule->best == rule->first));
    uint32_t class = class_of(bnf, more[0]);
    bool is_run = class != NO_ID && more[1].kind == SYMBOL_RULE && more[1].id == index &&
                  more[2].kind == SYMBOL_END &&
                  (last[0].kind == SYMBOL_END ||
                   (class_of(bnf, last[0]) == class && last[1].kind == SYMBOL_END));
    return is_run ? self->classes[class] : (Table){0};
}

Program program_from(const Grammar *grammar) {
    Program self = {.bnf = bnf_from(grammar)};
    const Bnf *bnf = &self.bnf;
    self.rules = memory_zeroed(bnf->rules.count, sizeof *self.rules);
    self.classes = memory_zeroed(bnf->classes.count, sizeof *self.classes);
    find_appetites(&self);
    add_class_tables(&self);
    array_reserve(&self.picks, bnf->alternatives.count);
    for (uint32_t a = 0; a < bnf->alternatives.count; a++) {
        const BnfAlternative *alternative = &bnf->alternatives.items[a];
        uint32_t extra = alternative->shortest - bnf->rules.items[alternative->rule].shortest;
        array_push(&self.picks, (Pick){a, program_add(&self, symbols_of(bnf, a)), extra});
    }
    for (uint32_t i = 0; i < bnf->rules.count; i++) {
        ProgramRule *rule = &self.rules[i];
        rule->run = find_run(&self, i);
        rule->any = add_table(&self, &bnf->rules.items[i], plain_weight);
        rule->growing =
            rule->appetite ? add_table(&self, &bnf->rules.items[i], growing_weight) : rule->any;
    }
    return self;
}

void program_free(Program *self) {
    bnf_free(&self->bnf);
    array_free(&self->steps);
    array_free(&self->picks);
    array_free(&self->members);
    free(self->rules);
    free(self->classes);
}
