// A program that reads its input into a C string takes a NUL as the end, and ignores the rest.
// That is no part of its format, so NUL joins the alphabet only if it is seen to do something else.
#include "explore/explorer.h"

enum { MOST_WITNESSES = 400 };

static bool accepts(const Text *text, size_t size) {
    return subject_run(text->items, size, RUN_FOR_VERDICT)->accepted;
}

// Whether a NUL makes the parser accept the witness with a tail that it otherwise rejects.
static bool hides_junk(const Text *witness, Text *scratch) {
    static const char junk[] = "%\"'\\)]}>\xff";
    text_splice(scratch, 0, scratch->count, witness->items, witness->count);
    text_append_string(scratch, junk);
    if (accepts(scratch, scratch->count))
        return false;
    text_splice(scratch, witness->count, 0, "", 1);
    return accepts(scratch, scratch->count);
}

// Whether a NUL somewhere in the witness gives another verdict than cutting it off there.
static bool differs_from_end(const Text *witness, Text *scratch) {
    for (size_t position = 1; position <= witness->count; position++) {
        text_splice(scratch, 0, scratch->count, witness->items, witness->count);
        text_splice(scratch, position, position < witness->count, "", 1);
        if (accepts(scratch, scratch->count) != accepts(scratch, position))
            return true;
    }
    return false;
}

// A parser that overruns its terminator here and there is still one of C strings.
bool takes_nul(const TextArray *witnesses) {
    Text scratch = {0};
    size_t tried = 0;
    size_t hiding = 0;
    bool differs = false;
    for (size_t i = 0; i < witnesses->count; i += 1 + witnesses->count / MOST_WITNESSES, tried++) {
        hiding += hides_junk(&witnesses->items[i], &scratch);
        differs = differs || differs_from_end(&witnesses->items[i], &scratch);
    }
    array_free(&scratch);
    return differs && 2 * hiding < tried;
}
