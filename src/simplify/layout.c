#include "simplify/layout.h"

#include "simplify/classes.h"
#include "simplify/eliminate.h"
#include "simplify/express.h"
#include "simplify/minimize.h"
#include "simplify/polish.h"

enum {
    SHARED_TAIL_LIMIT = 5 * WORD_SIZE, // the most that is said again for each statement
    NUMBER_LENGTH_LIMIT = 6,
    GROUP_LENGTH_LIMIT = 6, // parts in a group that is counted
    GROUP_COUNT_MINIMUM = 3,
};

static bool is_led_by_keyword(const Draft *draft, ExprId id) {
    Parts parts = parts_of(draft, &id, EXPR_SEQUENCE);
    return draft_parts_word(draft, parts, 1) && !draft_is_literal(draft, id);
}

// Turns ("if" test | "while" test) body into two alternatives.
static ExprId part_statements(Draft *draft, ExprId id) {
    Parts parts = parts_of(draft, &id, EXPR_SEQUENCE);
    if (parts.count < 2)
        return id;
    ExprId tail = draft_sequence(draft, parts_without(parts, FRONT, 1));
    const Expr *head = draft_expr(draft, parts.items[0]);
    bool optional = head->kind == EXPR_REPEAT && head->max == 1, statements = false;
    Parts heads = parts_of(draft, optional ? head->parts : parts.items, EXPR_CHOICE);
    for (size_t i = 0; i < heads.count; i++)
        statements |= is_led_by_keyword(draft, heads.items[i]);
    if (!statements || draft_size(draft, tail) > SHARED_TAIL_LIMIT)
        return id;
    IdArray whole = {0};
    for (size_t i = 0; i < heads.count + optional; i++)
        array_push(&whole,
                   polish(draft, draft_attach(draft, tail, FRONT,
                                              i < heads.count ? heads.items[i] : EXPR_EMPTY)));
    id = draft_choice(draft, parts_in(&whole));
    array_free(&whole);
    return id;
}

// The length of its longest string if it reads only digits; otherwise more than the limit.
static uint64_t number_length(const Draft *draft, ExprId id) {
    const Expr *expr = draft_expr(draft, id);
    if (expr->kind == EXPR_BYTES || expr->kind == EXPR_RULE)
        return expr->kind == EXPR_BYTES && byte_set_within(expr->bytes, class_of("0-9"))
                   ? 1
                   : NUMBER_LENGTH_LIMIT + 1;
    uint64_t length = 0;
    for (uint32_t i = 0; i < expr->count && length <= NUMBER_LENGTH_LIMIT; i++) {
        uint64_t part = number_length(draft, expr->parts[i]);
        length = expr->kind == EXPR_CHOICE ? MAX_OF(length, part) : length + part;
    }
    return MIN_OF(length * MAX_OF(expr->max, 1), NUMBER_LENGTH_LIMIT + 1);
}

// The strings of one length, of a machine without empty moves.
static Machine cut_to_length(const Machine *machine, uint32_t length) {
    Machine cut = {0};
    array_resize(&cut, machine->count * (length + 1));
    for (uint32_t id = 0; id < cut.count; id++) {
        const State *state = &machine->items[id % machine->count];
        uint32_t read = id / machine->count;
        cut.items[id].accepting = state->accepting && read == length;
        array_each (move, &state->moves)
            if (read < length)
                machine_add_move(
                    &cut, id,
                    (Move){(read + 1) * machine->count + move->to, MOVE_BYTES, move->bytes});
    }
    machine_minimize(&cut);
    return cut;
}

static ExprId sort_by_length(Draft *draft, ExprId id, uint32_t longest) {
    Machine machine = machine_from_expr(draft, id);
    IdArray lengths = {0};
    bool done = machine_minimize(&machine);
    for (uint32_t length = 1; length <= longest && done; length++) {
        Machine cut = cut_to_length(&machine, length);
        array_push(&lengths, eliminate_states(draft, &cut, NULL));
        done = array_last(&lengths) != NO_ID;
        machine_free(&cut);
    }
    if (done) {
        ExprId sorted = expr_repeat(draft->grammar, draft_choice(draft, parts_in(&lengths)),
                                    !machine.items[0].accepting, 1);
        if (2 * draft_size(draft, sorted) <= 3 * draft_size(draft, id))
            id = sorted;
    }
    array_free(&lengths);
    machine_free(&machine);
    return id;
}

// How often the `length` parts at the front stand in a row.
static size_t times_in_a_row(Parts parts, size_t length) {
    size_t end = length;
    while (end < parts.count && parts.items[end] == parts.items[end - length])
        end++;
    return end / length;
}

// Turns a "." a "." a "." a into a ("." a){3}. The last group that fits is the one counted.
static void count_groups(Draft *draft, IdArray *parts) {
    for (size_t first = parts->count; first--;) {
        for (size_t length = 2; length <= GROUP_LENGTH_LIMIT && first + length < parts->count;
             length++) {
            Parts rest = parts_without(parts_in(parts), FRONT, first);
            size_t times = times_in_a_row(rest, length);
            ExprId group = draft_sequence(draft, parts_slice(rest, 0, length));
            bool goes_on =
                first >= length &&
                times_in_a_row(parts_without(parts_in(parts), FRONT, first - length), length) > 1;
            if (times < GROUP_COUNT_MINIMUM || goes_on || draft_is_literal(draft, group))
                continue;
            parts->items[first] = expr_repeat(draft->grammar, group, times, times);
            memmove(parts->items + first + 1, rest.items + times * length,
                    (rest.count - times * length) * sizeof group);
            parts->count -= times * length - 1;
        }
    }
}

static ExprId lay_out(Draft *draft, ExprId id, bool outermost) {
    const Expr *expr = draft_expr(draft, id);
    if (!expr->count || draft->effort <= 0)
        return id;
    uint64_t longest = number_length(draft, id);
    if (longest <= NUMBER_LENGTH_LIMIT && expr->kind == EXPR_CHOICE)
        return sort_by_length(draft, id, longest);
    IdArray parts = {0};
    for (uint32_t i = 0; i < expr->count; i++)
        array_push(&parts, lay_out(draft, expr->parts[i], outermost && expr->kind == EXPR_CHOICE));
    if (expr->kind == EXPR_SEQUENCE)
        count_groups(draft, &parts);
    id = draft_with_parts(draft, id, parts_in(&parts));
    array_free(&parts);
    return outermost ? part_statements(draft, id) : id;
}

void lay_out_rules(Draft *draft) {
    CallGraph graph = draft_call_graph(draft);
    array_each (rule, &graph.order)
        draft_rule(draft, *rule)->body = lay_out(draft, draft_rule(draft, *rule)->body, true);
    call_graph_free(&graph);
}
