// Most problems are a comparison of a number made of a few digits. Intervals or plain trial settle
// those in microseconds, where Z3 takes milliseconds.
#include "runtime/arithmetic.h"
#include "solve/problem.h"

enum { MOST_EXHAUSTIVE = 12000, RANDOM_TRIALS = 200 };

typedef struct {
    uint64_t low, high;
} Interval;

static Interval truth(bool always, bool never) {
    return (Interval){always, !never};
}

// All ones, up to the highest bit of `value`.
static uint64_t smeared(uint64_t value) {
    return value ? UINT64_MAX >> __builtin_clzll(value) : 0;
}

// Reasons only about operands small enough that nothing overflows or is negative.
static Interval bound_operation(uint32_t operation, Interval a, Interval b) {
    Operator operator= OPERATOR_OF(operation);
    uint64_t mask = UINT64_MAX >> (64 - WIDTH_OF(operation));
    Interval any = {0, operator>= OP_EQ ? 1 : mask };
    uint64_t small = MIN_OF(mask >> 1, (uint64_t)INT64_MAX);
    if (operator== OP_AND)
        return (Interval){0, MIN_OF(a.high, b.high)};
    if (a.high > small || b.high > small)
        return any;
    bool apart = a.high < b.low || b.high < a.low;
    bool same = a.low == a.high && b.low == b.high && !apart;
    Interval result = any;
    // clang-format off
    switch (operator) {
    case OP_ADD: result = (Interval){a.low + b.low, a.high + b.high}; break;
    case OP_SUB: if (a.low >= b.high) result = (Interval){a.low - b.high, a.high - b.low}; break;
    case OP_MUL: if (!b.high || a.high <= small / b.high) result = (Interval){a.low * b.low, a.high * b.high}; break;
    case OP_SHL: if (b.high < 63 && a.high <= small >> b.high) result = (Interval){a.low << b.low, a.high << b.high}; break;
    case OP_OR:  result = (Interval){MAX_OF(a.low, b.low), MIN_OF(a.high + b.high, smeared(a.high | b.high))}; break;
    case OP_SEXT: if (a.high >> (b.low - 1) == 0) result = a; break;
    case OP_EQ:  result = truth(same, apart); break;
    case OP_NE:  result = truth(apart, same); break;
    case OP_ULT: case OP_SLT: result = truth(a.high < b.low, a.low >= b.high); break;
    case OP_ULE: case OP_SLE: result = truth(a.high <= b.low, a.low > b.high); break;
    default: break;
    }
    // clang-format on
    return result;
}

static Interval bound_byte(const Problem *self, const ProblemStep *step) {
    Interval interval = {UINT64_MAX, 0};
    byte_set_each (byte, &self->variables.items[step->variable].choices) {
        interval.low = MIN_OF(interval.low, step->table->values[byte]);
        interval.high = MAX_OF(interval.high, step->table->values[byte]);
    }
    return interval;
}

static bool intervals_rule_out(const Problem *self) {
    Interval *intervals = memory_zeroed(self->steps.count, sizeof *intervals);
    bool impossible = false;
    for (size_t i = 0; i < self->steps.count && !impossible; i++) {
        const ProblemStep *step = &self->steps.items[i];
        if (step->kind == STEP_CONSTANT)
            intervals[i] = (Interval){step->value, step->value};
        else if (step->kind == STEP_BYTE)
            intervals[i] = bound_byte(self, step);
        else
            intervals[i] = bound_operation(step->operation, intervals[step->operands[0]],
                                           intervals[step->operands[1]]);
        impossible = (step->want == WANT_TRUE && !intervals[i].high) ||
                     (step->want == WANT_FALSE && intervals[i].low);
    }
    free(intervals);
    return impossible;
}

static bool is_satisfied(Problem *self) {
    ProblemStep *steps = self->steps.items;
    array_each (step, &self->steps) {
        if (step->kind == STEP_BYTE)
            step->value = step->table->values[self->variables.items[step->variable].byte];
        else if (step->kind == STEP_OPERATION)
            step->value = operation_apply(step->operation, steps[step->operands[0]].value,
                                          steps[step->operands[1]].value);
        if (step->want != WANT_ANYTHING && (step->value != 0) != (step->want == WANT_TRUE))
            return false;
    }
    return true;
}

// Counts like an odometer, and so comes to every combination from any start.
static void next_combination(Problem *self) {
    array_each (variable, &self->variables) {
        int next = byte_set_next(&variable->choices, variable->byte + 1);
        variable->byte = next < 0 ? byte_set_next(&variable->choices, 0) : next;
        if (next >= 0)
            return;
    }
}

static void random_combination(Problem *self, Random *random) {
    array_each (variable, &self->variables)
        variable->byte = byte_set_select(&variable->choices,
                                         random_below(random, byte_set_count(variable->choices)));
}

Outcome problem_try_bytes(Problem *self, Random *random) {
    uint64_t combinations = 1;
    array_each (variable, &self->variables)
        combinations =
            MIN_OF(combinations * byte_set_count(variable->choices), MOST_EXHAUSTIVE + 1);
    if (!combinations || intervals_rule_out(self))
        return UNSOLVABLE;
    bool exhaustive = combinations <= MOST_EXHAUSTIVE;
    random_combination(self, random);
    for (uint64_t left = exhaustive ? combinations : RANDOM_TRIALS; left; left--) {
        if (is_satisfied(self))
            return SOLVED;
        if (exhaustive)
            next_combination(self);
        else
            random_combination(self, random);
    }
    return exhaustive ? UNSOLVABLE : UNDECIDED;
}
