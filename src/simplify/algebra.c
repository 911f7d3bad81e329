#include "simplify/algebra.h"

// The expression at one end of several alternatives.
typedef struct {
    Side side;
    ExprId end;
    uint32_t saving;
} Factor;

static int compare_ids(const void *left, const void *right) {
    ExprId a = *(const ExprId *)left, b = *(const ExprId *)right;
    return (a > b) - (a < b);
}

static ExprId end_of(const Draft *draft, ExprId id, Side side) {
    return id == EXPR_EMPTY ? id : parts_at(parts_of(draft, &id, EXPR_SEQUENCE), side, 0);
}

// The x* that holds the same as x x* or x* x and the empty string do together, or NO_ID.
static ExprId star_of_plus(Draft *draft, ExprId id) {
    Parts parts = parts_of(draft, &id, EXPR_SEQUENCE);
    for (Side side = FRONT; side <= BACK && parts.count > 1; side++) {
        ExprId part = draft_starred(draft, parts_at(parts, side, 0));
        if (part == NO_ID)
            continue;
        if (parts_equal(parts_of(draft, &part, EXPR_SEQUENCE), parts_without(parts, side, 1)))
            return parts_at(parts, side, 0);
    }
    return NO_ID;
}

// Writes "0" "0"* as "0"* "0" where another alternative begins with "0"*, so that such padding
// can be factored out.
static void align_stars(Draft *draft, IdArray *alternatives) {
    array_each (id, alternatives) {
        ExprId star = star_of_plus(draft, *id);
        if (star == NO_ID || draft_byte(draft, draft_starred(draft, star)) < 0)
            continue;
        array_each (other, alternatives)
            if (other != id && end_of(draft, *other, FRONT) == star)
                *id = draft_attach(draft, star, BACK, draft_starred(draft, star));
    }
}

// Flattens, joins the classes, lets a star stand for the empty string, and sorts.
static IdArray gather(Draft *draft, Parts alternatives) {
    IdArray flat = {0};
    ByteSet bytes = {{0}};
    bool optional = false;
    for (size_t i = 0; i < alternatives.count; i++) {
        Parts inner = parts_of(draft, &alternatives.items[i], EXPR_CHOICE);
        for (size_t j = 0; j < inner.count; j++) {
            const Expr *expr = draft_expr(draft, inner.items[j]);
            if (expr->kind == EXPR_BYTES)
                bytes = byte_set_union(bytes, expr->bytes);
            else if (inner.items[j] == EXPR_EMPTY)
                optional = true;
            else
                array_push(&flat, inner.items[j]);
        }
    }
    array_each (id, &flat) {
        ExprId star = optional ? star_of_plus(draft, *id) : NO_ID;
        if (star != NO_ID)
            *id = star;
        optional &= draft_starred(draft, *id) == NO_ID;
    }
    align_stars(draft, &flat);
    if (optional)
        array_push(&flat, EXPR_EMPTY);
    if (!byte_set_is_empty(bytes))
        array_push(&flat, expr_bytes(draft->grammar, bytes));
    array_sort(&flat, compare_ids);
    return flat;
}

// Whether `id` is a choice whose alternatives all stand among these, as in `a | b | c (a | b)`.
static bool is_spread_over(const Draft *draft, ExprId id, Parts alternatives) {
    const Expr *expr = draft_expr(draft, id);
    for (uint32_t i = 0; i < expr->count; i++)
        if (expr->kind != EXPR_CHOICE || !parts_have(alternatives, expr->parts[i]))
            return false;
    return expr->kind == EXPR_CHOICE;
}

static Factor best_factor(Draft *draft, Parts alternatives) {
    Factor best = {0};
    IdMap seen = {0};
    for (Side side = FRONT; side <= BACK; side++) {
        id_map_clear(&seen);
        for (size_t i = 0; i < alternatives.count; i++) {
            ExprId end = end_of(draft, alternatives.items[i], side);
            uint32_t others = (*id_map_at(&seen, end, 0))++;
            others += is_spread_over(draft, end, alternatives);
            uint32_t saving = others * draft_size(draft, end);
            if (saving > best.saving)
                best = (Factor){side, end, saving};
        }
    }
    draft->effort -= (Effort)alternatives.count;
    id_map_free(&seen);
    return best;
}

// How many parts all the sequences share at one end.
static size_t shared_length(const Draft *draft, const IdArray *sequences, Side side) {
    Parts first = parts_of(draft, sequences->items, EXPR_SEQUENCE);
    size_t length = first.count;
    array_each (id, sequences) {
        Parts parts = parts_of(draft, id, EXPR_SEQUENCE);
        size_t same = 0;
        while (same < MIN_OF(length, parts.count) &&
               parts_at(parts, side, same) == parts_at(first, side, same))
            same++;
        length = same;
    }
    return length;
}

// Joins sequences that share an end.
static ExprId join_at(Draft *draft, IdArray *sequences, Side side) {
    size_t length = shared_length(draft, sequences, side);
    Parts first = parts_of(draft, sequences->items, EXPR_SEQUENCE);
    ExprId shared = draft_sequence(draft, parts_without(first, !side, first.count - length));
    array_each (id, sequences)
        *id =
            draft_sequence(draft, parts_without(parts_of(draft, id, EXPR_SEQUENCE), side, length));
    return draft_attach(draft, factored_choice(draft, parts_in(sequences)), side, shared);
}

static IdArray apply_factor(Draft *draft, Parts alternatives, Factor factor) {
    bool spread = is_spread_over(draft, factor.end, alternatives);
    IdArray sharing = {0}, others = {0};
    for (size_t i = 0; i < alternatives.count; i++) {
        ExprId id = alternatives.items[i];
        if (end_of(draft, id, factor.side) == factor.end)
            array_push(&sharing, id);
        else if (!spread || !parts_have(parts_of(draft, &factor.end, EXPR_CHOICE), id))
            array_push(&others, id);
    }
    if (spread)
        array_push(&sharing, factor.end);
    if (sharing.count)
        array_push(&others, join_at(draft, &sharing, factor.side));
    IdArray result = gather(draft, parts_in(&others));
    array_free(&sharing);
    array_free(&others);
    return result;
}

ExprId factored_choice(Draft *draft, Parts alternatives) {
    if (alternatives.count < 2)
        return draft_choice(draft, alternatives);
    IdArray flat = gather(draft, alternatives);
    for (Factor factor; (factor = best_factor(draft, parts_in(&flat))).saving;) {
        IdArray fewer = apply_factor(draft, parts_in(&flat), factor);
        array_free(&flat);
        flat = fewer;
    }
    ExprId id = draft_choice(draft, parts_in(&flat));
    array_free(&flat);
    return id;
}

ExprId factored_star(Draft *draft, ExprId part) {
    // Under a star, an alternative need not repeat or be empty by itself.
    Parts alternatives = parts_of(draft, &part, EXPR_CHOICE);
    IdArray plain = {0};
    for (size_t i = 0; i < alternatives.count; i++) {
        ExprId id = alternatives.items[i], star = star_of_plus(draft, id);
        ExprId once = draft_starred(draft, star == NO_ID ? id : star);
        if (id != EXPR_EMPTY)
            array_push(&plain, once == NO_ID ? id : once);
    }
    ExprId id = expr_repeat(draft->grammar, factored_choice(draft, parts_in(&plain)), 0, UNBOUNDED);
    array_free(&plain);
    return id;
}
