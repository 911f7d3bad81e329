#include "simplify/extract.h"

#include "base/hash.h"
#include "grammar/names.h"
#include "simplify/classes.h"
#include "simplify/names.h"
#include "simplify/shapes.h"

enum {
    STRETCH_LIMIT = 12,                // parts in a stretch of a sequence
    REPEATED_SIZE = 6 * WORD_SIZE,     // the least that is worth a name
    FAMILIAR_SIZE = 3 * WORD_SIZE + 1, // the same, where the name is a familiar one
    LINE_WIDTH = 72,                   // what a line has left beside the name
    PIECE_WIDTH = 16,                  // the least that is worth moving out of a long line
    INTRICATE_RANGES = 4,
};

// An expression that could become a rule.
typedef struct {
    ExprId id;
    uint32_t owner; // the first rule that has it
    uint32_t count;
    bool looped; // whether it is what a loop repeats
} Piece;

typedef struct {
    Draft *draft;
    bool with_stretches;
    Array(Piece) pieces;
    IdMap index_of;
} Census;

static void census_free(Census *self) {
    array_free(&self->pieces);
    id_map_free(&self->index_of);
}

static void count_piece(Census *self, Piece piece) {
    uint32_t index = *id_map_at(&self->index_of, piece.id, self->pieces.count);
    if (index == self->pieces.count)
        array_push(&self->pieces, piece);
    self->pieces.items[index].count++;
}

static bool is_cut_well(const Draft *draft, Parts parts, size_t first, size_t end) {
    int depth = 0;
    for (size_t i = first; i < end && depth >= 0; i++) {
        int byte = draft_byte(draft, parts.items[i]);
        depth += (shape_partner(byte, FRONT) >= 0) - (shape_partner(byte, BACK) >= 0);
    }
    int last = draft_byte(draft, parts.items[end - 1]);
    bool dangling = last >= 0 && (!draft->vocabulary || last <= '~') && !is_word_byte(last) &&
                    shape_partner(last, BACK) < 0;
    return !depth && !dangling && !draft_parts_word(draft, parts, first) &&
           !draft_parts_word(draft, parts, end) && !draft_is_spacing(draft, parts.items[first]) &&
           !draft_is_spacing(draft, parts.items[end - 1]);
}

static void count_pieces(Census *self, Piece piece) {
    const Expr *expr = draft_expr(self->draft, piece.id);
    Parts parts = {expr->parts, expr->count};
    self->draft->effort--;
    count_piece(self, piece);
    for (size_t first = 0; first < parts.count; first++) {
        count_pieces(self, (Piece){parts.items[first], piece.owner, .looped = expr->max > 1});
        if (expr->kind != EXPR_SEQUENCE || !self->with_stretches)
            continue;
        for (size_t end = first + 2; end <= MIN_OF(parts.count, first + STRETCH_LIMIT); end++)
            if (end - first < parts.count && is_cut_well(self->draft, parts, first, end))
                count_piece(
                    self, (Piece){.id = draft_sequence(self->draft, parts_slice(parts, first, end)),
                                  .owner = piece.owner});
    }
}

static Census census_of_grammar(Draft *draft, const CallGraph *graph, bool with_stretches) {
    Census census = {.draft = draft, .with_stretches = with_stretches};
    array_each (rule, &graph->order)
        count_pieces(&census, (Piece){.id = draft_rule(draft, *rule)->body, .owner = *rule});
    return census;
}

static bool has_named_token(const Draft *draft, ExprId choice) {
    byte_set_each (symbol, &draft_expr(draft, choice)->bytes)
        if (!draft->vocabulary->by_symbol[symbol] || draft->vocabulary->by_symbol[symbol]->name)
            return true;
    return false;
}

// Where no shape is known, a piece is named for its owner and its place there.
static char *name_for(Draft *draft, const Piece *piece) {
    const Rule *owner = draft_rule(draft, piece->owner);
    char *name = shape_name(draft, piece->id, owner);
    if (name)
        return name;
    Parts parts = parts_of(draft, &owner->body, EXPR_SEQUENCE);
    const char *role = "part";
    if (draft_is_token_choice(draft, piece->id))
        role = has_named_token(draft, piece->id) ? "token" : "op";
    else if (piece->looped)
        role = !draft->vocabulary && byte_set_count(shape_edge(draft, piece->id, FRONT)) > 128
                   ? "char"
                   : "item";
    else if (parts.count > 1 && parts_at(parts, FRONT, 0) == piece->id)
        role = "head";
    else if (parts.count > 1 && parts_at(parts, BACK, 0) == piece->id)
        role = "tail";
    char *subject = (draft->vocabulary ? name_topic : name_subject)(owner->name);
    name = string_format("%s_%s", subject, role);
    free(subject);
    return name;
}

// Every rule comes to call a new one, or an old one that has just this body.
static void make_rule(Draft *draft, ExprId body, const char *name, const char *comment) {
    CallGraph graph = draft_call_graph(draft);
    uint32_t rule = NO_ID;
    array_each (id, &graph.order)
        if (*id && *id >= draft->first_shared && draft_rule(draft, *id)->body == body)
            rule = *id;
    if (rule == NO_ID)
        rule = grammar_add_rule(draft->grammar, name, comment);
    array_each (id, &graph.order) {
        Rule *user = draft_rule(draft, *id);
        user->body = draft_replace(draft, user->body, body, expr_rule(draft->grammar, rule));
    }
    draft_rule(draft, rule)->body = body;
    call_graph_free(&graph);
}

static void extract_piece(Draft *draft, const Piece *piece) {
    char *name = name_for(draft, piece);
    make_rule(draft, piece->id, name, draft_rule(draft, piece->owner)->comment);
    free(name);
}

static bool is_familiar(Draft *draft, const Piece *piece) {
    char *name = shape_name(draft, piece->id, draft_rule(draft, piece->owner));
    bool familiar = name;
    free(name);
    return familiar;
}

// A repeat is better read with its operator in sight, and a literal as it is.
static bool can_be_rule(const Draft *draft, ExprId id) {
    return draft_is_token_choice(draft, id) ||
           (draft_expr(draft, id)->count > 1 && !draft_is_literal(draft, id));
}

static bool extract_most_repeated(Draft *draft) {
    CallGraph graph = draft_call_graph(draft);
    Census census = census_of_grammar(draft, &graph, true);
    const Piece *best = NULL;
    uint64_t most = 0;
    array_each (piece, &census.pieces) {
        uint64_t size = draft_size(draft, piece->id);
        if (piece->count < 2 || size < FAMILIAR_SIZE || !can_be_rule(draft, piece->id))
            continue;
        uint64_t saving = (piece->count - 1) * (size - WORD_SIZE);
        if (saving > most && (size >= REPEATED_SIZE || is_familiar(draft, piece))) {
            most = saving;
            best = piece;
        }
    }
    if (best)
        extract_piece(draft, best);
    census_free(&census);
    call_graph_free(&graph);
    return most;
}

void extract_repeated(Draft *draft) {
    while (draft->effort > 0 && extract_most_repeated(draft))
        continue;
}

static size_t class_width(ByteSet bytes) {
    const char *name = class_name(bytes);
    int count = byte_set_count(bytes);
    return name ? strlen(name) : 2 + (size_t)MIN_OF(count, 3 * class_range_count(bytes));
}

static size_t tokens_width(const Vocabulary *vocabulary, ByteSet symbols) {
    size_t width = 0;
    byte_set_each (symbol, &symbols) {
        const Word *word = vocabulary->by_symbol[symbol];
        width += width ? strlen(" | ") : 0;
        if (word) {
            width += word->name ? strlen(word->name) : word->text.count + strlen("''");
        } else {
            bool forbids;
            ByteSet named =
                vocabulary_named_by(vocabulary, vocabulary_lookahead(vocabulary, symbol), &forbids);
            byte_set_remove(&named, vocabulary->end);
            width += tokens_width(vocabulary, named) + strlen("!()");
        }
    }
    return width;
}

// About how many columns it takes, once classes have their names.
static size_t width_of(Draft *draft, ExprId id) {
    const Expr *expr = draft_expr(draft, id);
    draft->effort--;
    if (draft_is_spacing(draft, id))
        return strlen("ws");
    if (expr->kind == EXPR_RULE)
        return strlen(draft_rule(draft, expr->rule)->name);
    if (expr->kind == EXPR_BYTES)
        return draft->vocabulary ? tokens_width(draft->vocabulary, expr->bytes)
                                 : class_width(expr->bytes);
    size_t width = 0;
    for (uint32_t i = 0; i < expr->count; i++) {
        const Expr *part = draft_expr(draft, expr->parts[i]);
        if (draft_continues_literal(draft, expr, i)) {
            width++;
            continue;
        }
        bool parenthesised = part->count > 1 && expr->kind != EXPR_CHOICE;
        width += width_of(draft, expr->parts[i]) + (parenthesised ? strlen("()") : 0);
        width += !i ? expr->kind == EXPR_REPEAT : strlen(expr->kind == EXPR_CHOICE ? " | " : " ");
    }
    return width;
}

// A rule that is a choice can take a line for each alternative.
static bool overflows(Draft *draft, ExprId body, size_t room) {
    Parts alternatives = parts_of(draft, &body, EXPR_CHOICE);
    for (size_t i = 0; i < alternatives.count; i++)
        if (!draft_is_token_choice(draft, alternatives.items[i]) &&
            width_of(draft, alternatives.items[i]) > room)
            return true;
    return false;
}

// Such as a statement. A token that is spelled out among them is better named.
static bool is_alternative_with_calls(const Draft *draft, const Rule *owner, ExprId id) {
    return parts_have(parts_of(draft, &owner->body, EXPR_CHOICE), id) && draft_has_calls(draft, id);
}

// Familiar phrases go first, then the widest piece that fits a line, then the widest choice.
// Zero for a piece that should stay.
static uint64_t urge_to_move(Draft *draft, const Piece *piece, size_t rule_width,
                             bool overflowing) {
    const Rule *owner = draft_rule(draft, piece->owner);
    uint64_t width = can_be_rule(draft, piece->id) ? width_of(draft, piece->id) : 0;
    if (width < PIECE_WIDTH || width + PIECE_WIDTH > rule_width ||
        (!overflowing && is_alternative_with_calls(draft, owner, piece->id)))
        return 0;
    char *name = shape_name(draft, piece->id, owner),
         *whole = shape_name(draft, owner->body, owner);
    bool distinct = name && strcmp(name, owner->name) != 0 && (!whole || strcmp(name, whole) != 0);
    free(name);
    free(whole);
    if (distinct && (overflowing || !draft->vocabulary))
        return UINT64_C(2) << 32 | width;
    if (!overflowing)
        return 0;
    if (draft_is_token_choice(draft, piece->id) && width >= 2 * PIECE_WIDTH)
        return UINT64_C(2) << 32 | width;
    bool fits = draft->vocabulary ? !overflows(draft, piece->id, LINE_WIDTH) : width <= LINE_WIDTH;
    if (fits && width >= 2 * PIECE_WIDTH)
        return UINT64_C(1) << 32 | width;
    return draft_expr(draft, piece->id)->kind == EXPR_CHOICE ? width : 0;
}

// Adds, for each choice, the alternatives that look alike as one piece.
static void count_alike_alternatives(Census *census) {
    Draft *draft = census->draft;
    for (size_t i = 0, count = census->pieces.count; i < count; i++) {
        Piece piece = census->pieces.items[i];
        Parts alternatives = parts_of(draft, &piece.id, EXPR_CHOICE);
        IdMap alike = {0}; // a shape's hash, to the choice of those so far
        for (size_t j = 0; j < alternatives.count && alternatives.count > 2; j++) {
            char *name = shape_name(draft, alternatives.items[j], draft_rule(draft, piece.owner));
            if (!name)
                continue;
            ExprId *group = id_map_at(&alike, hash_bytes(name, strlen(name)), EXPR_NOTHING);
            *group = draft_choice(draft, (Parts){(ExprId[]){*group, alternatives.items[j]}, 2});
            count_piece(census, (Piece){.id = *group, .owner = piece.owner});
            free(name);
        }
        id_map_free(&alike);
    }
}

static size_t room_for(const Rule *rule) {
    size_t comment = rule->comment ? strlen("  # ") + strlen(rule->comment) : 0;
    return LINE_WIDTH - MIN_OF(comment, LINE_WIDTH / 4);
}

static bool split_once(Draft *draft, uint32_t rule, bool recursive) {
    ExprId body = draft_rule(draft, rule)->body;
    size_t width = width_of(draft, body), room = room_for(draft_rule(draft, rule));
    bool may_wrap = !recursive || draft->vocabulary;
    if (width <= room || (may_wrap && !overflows(draft, body, room)))
        return false;
    Census census = {.draft = draft};
    count_pieces(&census, (Piece){.id = body, .owner = rule});
    count_alike_alternatives(&census);
    bool overflowing = overflows(draft, body, LINE_WIDTH);
    const Piece *best = NULL;
    uint64_t most = 0;
    array_each (piece, &census.pieces) {
        uint64_t urge = draft->effort > 0 ? urge_to_move(draft, piece, width, overflowing) : 0;
        if (urge > most) {
            most = urge;
            best = piece;
        }
    }
    if (best)
        extract_piece(draft, best);
    census_free(&census);
    return most;
}

void split_long_rules(Draft *draft) {
    CallGraph graph = draft_call_graph(draft);
    size_t old_count = draft_rule_count(draft);
    for (uint32_t rule = 0; rule < draft_rule_count(draft); rule++)
        if (!rule || rule >= old_count || graph.uses[rule])
            while (draft->effort > 0 &&
                   split_once(draft, rule, rule < old_count && !graph.regular[rule]))
                continue;
    call_graph_free(&graph);
}

// Null for a piece that reads best as it is.
static char *class_rule_name(Draft *draft, const Piece *piece) {
    ByteSet bytes = draft_expr(draft, piece->id)->bytes;
    const char *familiar = class_name(bytes);
    if (familiar && (piece->count > 1 || !class_is_space(bytes)))
        return string_copy(familiar);
    if (piece->count < 2 || class_range_count(bytes) < INTRICATE_RANGES)
        return NULL;
    char *subject = name_subject(draft_rule(draft, piece->owner)->name);
    char *name = string_format("%s_char", subject);
    free(subject);
    array_each (rule, &draft->grammar->rules) {
        if (!strcmp(rule->name, name)) { // a numbered name would hide more than it tells
            free(name);
            return NULL;
        }
    }
    return name;
}

static char *spacing_rule_name(Draft *draft, const Piece *piece) {
    bool named = draft_is_spacing(draft, piece->id) &&
                 (piece->count > 1 || draft_byte(draft, draft_starred(draft, piece->id)) < 0);
    return named ? string_copy("ws") : NULL;
}

static void extract_named(Draft *draft, char *(*name_of)(Draft *, const Piece *)) {
    CallGraph graph = draft_call_graph(draft);
    Census census = census_of_grammar(draft, &graph, false);
    array_each (piece, &census.pieces) {
        char *name = name_of(draft, piece);
        if (name && draft->effort > 0)
            make_rule(draft, piece->id, name, NULL);
        free(name);
    }
    census_free(&census);
    call_graph_free(&graph);
}

void extract_classes(Draft *draft) {
    extract_named(draft, spacing_rule_name);
    extract_named(draft, class_rule_name);
}
