#include "solve/solve.h"

#include "base/hash.h"
#include "solve/problem.h"

typedef struct {
    Problem problem;
    const Trace *trace;
    const Joint *joint;
    ByteSet alphabet;
    IdMap step_of_shadow, variable_of_position;
} Builder;

static uint32_t add_step(Builder *self, ProblemStep step) {
    array_push(&self->problem.steps, step);
    return self->problem.steps.count - 1;
}

// Bytes outside the range of the joint in question stay as they are.
static uint32_t add_byte(Builder *self, Shadow shadow) {
    uint32_t position = shadow_position(shadow);
    if (position < self->joint->first || position > shadow_term(self->joint->condition)->last)
        return add_step(self, (ProblemStep){.value = shadow_value(shadow, self->trace->input)});
    uint32_t variable =
        *id_map_at(&self->variable_of_position, position, self->problem.variables.count);
    if (variable == self->problem.variables.count) {
        ByteSet choices = self->joint->sets[position - self->joint->first];
        array_push(&self->problem.variables,
                   (Variable){position, byte_set_intersection(choices, self->alphabet),
                              self->trace->input[position]});
    }
    return add_step(
        self,
        (ProblemStep){.kind = STEP_BYTE, .table = shadow_table(shadow), .variable = variable});
}

static uint32_t add_value(Builder *self, Shadow shadow, uint64_t constant) {
    if (!shadow)
        return add_step(self, (ProblemStep){.value = constant});
    uint32_t step = id_map_get(&self->step_of_shadow, shadow);
    if (step != NO_ID)
        return step;
    if (shadow_is_term(shadow)) {
        const Term *term = shadow_term(shadow);
        ProblemStep operation = {.kind = STEP_OPERATION, .operation = term->operation};
        for (int i = 0; i < 2; i++)
            operation.operands[i] = add_value(self, term->shadows[i], term->operands[i]);
        step = add_step(self, operation);
    } else {
        step = add_byte(self, shadow);
    }
    id_map_put(&self->step_of_shadow, shadow, step);
    return step;
}

static bool overlaps(const Joint *a, const Joint *b) {
    return a->first <= shadow_term(b->condition)->last &&
           b->first <= shadow_term(a->condition)->last;
}

static uint32_t span_of(const Joint *joint) {
    return shadow_term(joint->condition)->last - joint->first + 1;
}

bool solve_other_way(const Trace *trace, uint32_t joint, ByteSet alphabet, Random *random,
                     Text *solution) {
    Builder builder = {.trace = trace, .joint = &trace->joints[joint], .alphabet = alphabet};
    if (span_of(builder.joint) > MAX_JOINT_SPAN)
        return false;
    Problem *problem = &builder.problem;
    for (uint32_t i = 0; i <= joint; i++) {
        if (!overlaps(&trace->joints[i], builder.joint))
            continue;
        uint32_t step = add_value(&builder, trace->joints[i].condition, 0);
        problem->steps.items[step].want = i == joint ? WANT_FALSE : WANT_TRUE;
    }
    Outcome outcome = problem_try_bytes(problem, random);
    if (outcome == UNDECIDED)
        outcome = problem_ask_z3(problem);
    if (outcome == SOLVED) {
        solution->count = 0;
        text_append(solution, trace->input, trace->size);
        array_each (variable, &problem->variables)
            solution->items[variable->position] = variable->byte;
    }
    array_free(&problem->steps);
    array_free(&problem->variables);
    id_map_free(&builder.step_of_shadow);
    id_map_free(&builder.variable_of_position);
    return outcome == SOLVED;
}

uint64_t joint_question(const Trace *trace, uint32_t joint) {
    const Joint *asked = &trace->joints[joint];
    const Access *access = &trace->accesses[asked->access];
    uint64_t hash = hash_mix(trace->scopes[access->scope].context,
                             (uint64_t)access->site << 32 | access->outcome);
    if (span_of(asked) > MAX_JOINT_SPAN)
        return hash;
    return hash_mix(hash, hash_bytes(asked->sets, span_of(asked) * sizeof *asked->sets));
}
