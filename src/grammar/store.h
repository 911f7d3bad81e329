// Grammar files, in either format. The path "-" is standard input or standard output.
#ifndef DRIPSTONE_GRAMMAR_STORE_H
#define DRIPSTONE_GRAMMAR_STORE_H

#include "base/error.h"
#include "grammar/grammar.h"

// Tells the format from the content. The result belongs to the caller, and is null after an error.
Grammar *grammar_load_as_written(const char *path, Error *error);
// The same, with any tokens spelled out (spell.h).
Grammar *grammar_load(const char *path, Error *error);
// Writes JSON if the path ends in ".json", and otherwise EBNF. JSON has any tokens spelled out.
// A failure leaves the file as it was.
bool grammar_save(const Grammar *grammar, const char *path, Error *error);

#endif
