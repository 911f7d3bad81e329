// Makes random strings of a grammar's language, mostly of 10 to 200 bytes where it has such. The
// first ones are steered, until every alternative and every byte of every class has been used.
#ifndef DRIPSTONE_GRAMMAR_GENERATOR_H
#define DRIPSTONE_GRAMMAR_GENERATOR_H

#include "base/error.h"
#include "base/text.h"
#include "grammar/grammar.h"

typedef struct Generator Generator;

// Null if the grammar derives nothing of a workable length. The result does not refer to it.
Generator *generator_new(const Grammar *grammar, uint64_t seed, Error *error);
void generator_delete(Generator *self);
// Appends the next string to `out`.
void generator_next(Generator *self, Text *out);

#endif
