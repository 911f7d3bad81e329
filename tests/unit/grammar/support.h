// What the grammar tests share: random grammars, and a parser too simple to be wrong.
#ifndef DRIPSTONE_TESTS_GRAMMAR_SUPPORT_H
#define DRIPSTONE_TESTS_GRAMMAR_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/random.h"
#include "base/text.h"
#include "grammar/grammar.h"

enum { ORACLE_MAX_LENGTH = 31 };

// A few rules over the bytes of `alphabet`, with any kind of recursion. Some may be unproductive.
Grammar *random_grammar(Random *random, const char *alphabet);
// The same, with every rule productive.
Grammar *random_productive_grammar(Random *random, const char *alphabet);
// The strings over `alphabet`, shortest first, from 0 on.
Text nth_string(uint32_t n, const char *alphabet);
bool oracle_derives(const Grammar *grammar, uint32_t rule, const uint8_t *input, size_t length);

// Fails the test if the EBNF is not valid.
Grammar *grammar_of(const char *ebnf);
bool grammar_accepts(const Grammar *grammar, const char *input);
void append_times(Text *text, const char *piece, size_t count);

#endif
