#include "refine/tangles.h"

enum { TANGLED_SPLITS = 48, INVOLVED_SPLITS = 4 };

typedef struct {
    IdArray callees;
    uint32_t splits; // of its own states
} Summary;

typedef struct {
    uint32_t splits, phrases;
    bool recurses;
} Reach;

static Reach reach_of(const Skeleton *skeleton, const Summary *summaries, uint32_t phrase) {
    Reach reach = {0};
    IdMap seen = {0};
    IdArray pending = {0};
    array_push(&pending, phrase);
    while (pending.count) {
        uint32_t next = array_pop(&pending);
        if (!id_map_add(&seen, next))
            continue;
        reach.splits += summaries[next].splits;
        reach.phrases++;
        reach.recurses |=
            subject_program()->functions[skeleton->phrases.items[next].function].flags &
            FUNCTION_RECURSIVE;
        array_each (callee, &summaries[next].callees)
            array_push(&pending, *callee);
    }
    id_map_free(&seen);
    array_free(&pending);
    return reach;
}

// The outermost phrase that has a part in the splitting.
uint32_t find_tangle(const Skeleton *skeleton, const Classes *classes, const IdMap *flattened) {
    Summary *summaries = memory_zeroed(skeleton->phrases.count, sizeof *summaries);
    array_each (state, &skeleton->states)
        if (state->callee != NO_ID)
            array_push(&summaries[state->phrase].callees, state->callee);
    array_each (node, &classes->nodes) {
        uint32_t phrase = skeleton->states.items[symbol_state(node->symbol)].phrase;
        summaries[phrase].splits +=
            node->class == NO_ID && symbol_kind(node->symbol) != SYMBOL_PHRASE &&
            !id_map_has(flattened, skeleton->phrases.items[phrase].function);
    }
    uint32_t tangle = NO_ID;
    for (uint32_t phrase = 1, widest = 0; phrase < skeleton->phrases.count; phrase++) {
        if (summaries[phrase].splits < INVOLVED_SPLITS)
            continue;
        Reach reach = reach_of(skeleton, summaries, phrase);
        if (!reach.recurses && reach.splits >= TANGLED_SPLITS && reach.phrases > widest) {
            widest = reach.phrases;
            tangle = skeleton->phrases.items[phrase].function;
        }
    }
    for (uint32_t phrase = 0; phrase < skeleton->phrases.count; phrase++)
        array_free(&summaries[phrase].callees);
    free(summaries);
    return tangle;
}
