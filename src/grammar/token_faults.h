// Says why a grammar with tokens refuses an input, in tokens and not in bytes.
#ifndef DRIPSTONE_GRAMMAR_TOKEN_FAULTS_H
#define DRIPSTONE_GRAMMAR_TOKEN_FAULTS_H

#include "base/text.h"
#include "grammar/grammar.h"

typedef struct TokenFaults TokenFaults;

// The grammar must have no look-aheads. Null if there are more than 255 tokens. The result does not
// refer to the grammar.
TokenFaults *token_faults_new(const Grammar *grammar);
void token_faults_delete(TokenFaults *self);

// Gives "expected ..., found ...", valid until the next call, for the token that starts at
// `*start`. It is null if the tokens up to `offset` are not at fault, as when that is within a
// broken one.
const char *token_faults_explain(TokenFaults *self, const uint8_t *input, size_t length,
                                 size_t offset, size_t *start);

#endif
