// Decides whether a grammar derives an input. Any context-free grammar will do; chart.h says how.
#ifndef DRIPSTONE_GRAMMAR_PARSER_H
#define DRIPSTONE_GRAMMAR_PARSER_H

#include "grammar/tree.h"

enum { MAX_INPUT_BYTES = 1 << 30 };

// It remembers its steps from one input to the next, so only one thread may use it at a time.
typedef struct Parser Parser;

// The first place at which the input is no longer the start of any string of the language.
typedef struct {
    size_t offset;
    size_t line, column; // from 1; columns count bytes
    int found;           // the byte there, or -1 at the end of the input
    ByteSet expected;
    bool may_end; // whether the input could have ended there
} Refusal;

// The grammar must have a rule. The result does not refer to it.
Parser *parser_new(const Grammar *grammar);
void parser_delete(Parser *self);

// The input may have MAX_INPUT_BYTES at most. `refusal`, if not null, is set when the answer is no.
bool parser_accepts(Parser *self, const uint8_t *input, size_t length, Refusal *refusal);
// The same, and when the answer is yes, replaces the content of `tree` with one derivation.
bool parser_parse(Parser *self, const uint8_t *input, size_t length, Tree *tree, Refusal *refusal);

// Appends "LINE:COLUMN: expected ..., found ...".
void refusal_write(const Refusal *refusal, Text *out);

#endif
