#include "simplify/numerals.h"

#include "simplify/classes.h"
#include "simplify/eliminate.h"
#include "simplify/express.h"
#include "simplify/minimize.h"

enum { LENGTH_LIMIT = 12 };

// The length of its longest string if it can be part of a numeral; otherwise more than the limit.
static uint64_t numeral_length(Draft *draft, ExprId id) {
    const Expr *expr = draft_expr(draft, id);
    draft->effort--;
    if (expr->kind == EXPR_BYTES && byte_set_within(expr->bytes, class_of("0-9a-fA-F\\u")))
        return 1;
    uint64_t length = expr->count ? 0 : LENGTH_LIMIT + 1;
    for (uint32_t i = 0; i < expr->count && length <= LENGTH_LIMIT; i++) {
        uint64_t part = numeral_length(draft, expr->parts[i]);
        length = expr->kind == EXPR_CHOICE ? MAX_OF(length, part) : length + part;
    }
    return MIN_OF(length * MAX_OF(expr->max, 1), LENGTH_LIMIT + 1);
}

// The strings of one length, of a machine without empty moves.
static Machine cut_to_length(Draft *draft, const Machine *machine, uint32_t length) {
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
    machine_minimize(&cut, &draft->effort);
    return cut;
}

// Lengths that differ only by a count, as in [1-9] digit{0,3}, stay together.
static void add_length(Draft *draft, IdArray *lengths, ExprId longer) {
    if (lengths->count) {
        ExprId both = rebuild(
            draft, draft_choice(draft, (Parts){(ExprId[]){array_last(lengths), longer}, 2}));
        if (draft_size(draft, both) < draft_size(draft, longer) + WORD_SIZE / 2) {
            array_last(lengths) = both;
            return;
        }
    }
    array_push(lengths, longer);
}

static ExprId sort_by_length(Draft *draft, ExprId id) {
    uint32_t longest = numeral_length(draft, id);
    if (longest > LENGTH_LIMIT)
        return id;
    Machine machine = machine_from_expr(draft, id);
    IdArray lengths = {0};
    bool done = machine_minimize(&machine, &draft->effort);
    for (uint32_t length = 1; length <= longest && done; length++) {
        Machine cut = cut_to_length(draft, &machine, length);
        ExprId alternative = eliminate_states(draft, &cut, NULL);
        done = alternative != NO_ID;
        if (done && alternative != EXPR_NOTHING)
            add_length(draft, &lengths, alternative);
        machine_free(&cut);
    }
    if (done && lengths.count > 1) {
        ExprId sorted = expr_repeat(draft->grammar, draft_choice(draft, parts_in(&lengths)),
                                    !machine.items[0].accepting, 1);
        if (2 * draft_size(draft, sorted) <= 3 * draft_size(draft, id))
            id = sorted;
    }
    array_free(&lengths);
    machine_free(&machine);
    return id;
}

ExprId sort_numerals(Draft *draft, ExprId id) {
    const Expr *expr = draft_expr(draft, id);
    if (!expr->count || draft->effort <= 0)
        return id;
    if (expr->kind == EXPR_CHOICE && numeral_length(draft, id) <= LENGTH_LIMIT)
        return sort_by_length(draft, id);
    Parts old = {expr->parts, expr->count};
    IdArray parts = {0};
    for (size_t first = 0, end; first < old.count; first = end) {
        // A choice takes along the digits that were factored out behind it.
        end = first;
        if (expr->kind == EXPR_SEQUENCE && draft_expr(draft, old.items[first])->kind == EXPR_CHOICE)
            while (end < old.count && numeral_length(draft, old.items[end]) <= LENGTH_LIMIT)
                end++;
        if (end > first)
            array_push(&parts,
                       sort_by_length(draft, draft_sequence(draft, parts_slice(old, first, end))));
        else
            array_push(&parts, sort_numerals(draft, old.items[end++]));
    }
    id = draft_with_parts(draft, id, parts_in(&parts));
    array_free(&parts);
    return id;
}
