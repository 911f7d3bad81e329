// Grammars as the Fuzzing Book's JSON, the form for other programs. docs/formats.md describes it.
#ifndef DRIPSTONE_GRAMMAR_JSON_H
#define DRIPSTONE_GRAMMAR_JSON_H

#include "base/error.h"
#include "base/text.h"
#include "grammar/grammar.h"

// Appends the grammar to `out` in the canonical form, which has no place for comments or the note.
void json_grammar_write(const Grammar *grammar, Text *out);
// Reads the canonical form and the dict of strings. The result belongs to the caller, and is null
// after an error. `file_name` is for messages.
Grammar *json_grammar_read(const char *file_name, const Text *source, Error *error);
// Appends an ASCII-only JSON string whose code points are the given bytes.
void json_quote_bytes(const uint8_t *bytes, size_t count, Text *out);

#endif
