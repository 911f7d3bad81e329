// The search keeps a copy of a function for each call site, so that expect(')') and expect(']')
// differ. Most copies, though, read the same language, and differ only in what happened to be
// seen of them. Two are joined when each accepts the other's excerpts. A wrong guess costs only
// time, as refinement splits them again.
#include "refine/copies.h"

enum { PLACES_TRIED = 3 }; // an excerpt may fail in one place for a reason of its neighbours'

static bool fits_in(const Findings *findings, Oracle *oracle, const Excerpt *excerpt,
                    const Excerpts *places) {
    const uint8_t *guest = findings->witnesses.items[excerpt->witness].items + excerpt->from;
    bool fits = false;
    for (size_t i = 0; !fits && i < MIN_OF(places->count, PLACES_TRIED); i++) {
        const Excerpt *place = &places->items[i];
        const Text *host = &findings->witnesses.items[place->witness];
        Text text = text_from(host->items, host->count);
        text_splice(&text, place->from, place->to - place->from, guest,
                    excerpt->to - excerpt->from);
        fits = oracle_accepts(oracle, &text);
        array_free(&text);
    }
    return fits;
}

static bool all_fit_in(const Findings *findings, Oracle *oracle, uint32_t guest, uint32_t host) {
    array_each (excerpt, &findings->excerpts.items[guest])
        if (!fits_in(findings, oracle, excerpt, &findings->excerpts.items[host]))
            return false;
    return true;
}

Skeleton skeleton_with_copies_joined(const Findings *findings, Oracle *oracle) {
    const Skeleton *copies = &findings->skeleton;
    Skeleton joined = skeleton_new(copies->alphabet);
    IdArray leaders = {0};
    for (uint32_t i = 1; i < copies->phrases.count; i++) {
        const Phrase *copy = &copies->phrases.items[i];
        const Phrase *leader = NULL;
        array_each (other, &leaders)
            if (!leader && copies->phrases.items[*other].function == copy->function &&
                all_fit_in(findings, oracle, i, *other) && all_fit_in(findings, oracle, *other, i))
                leader = &copies->phrases.items[*other];
        if (!leader)
            array_push(&leaders, i);
        uint32_t phrase = skeleton_phrase(&joined, (leader ? leader : copy)->copy, copy->function);
        id_map_put(&joined.phrase_of_copy, copy->copy, phrase);
    }
    array_free(&leaders);
    return joined;
}
