// Turns a grammar with tokens into a plain one over bytes, in which no two tokens run together.
#ifndef DRIPSTONE_GRAMMAR_SPELL_H
#define DRIPSTONE_GRAMMAR_SPELL_H

#include "base/error.h"
#include "grammar/grammar.h"

// The language is the same, but for what docs/formats.md says under "Spelling out". A rule may
// become several, each with its name, comment and origin. A grammar without tokens is copied.
// The result belongs to the caller, and is null if the grammar is past a limit.
Grammar *grammar_spell_out(const Grammar *grammar, Error *error);
// The same language, in fewer rules if there would be thousands. Its trees may be flatter.
Grammar *grammar_spell_out_compactly(const Grammar *grammar, Error *error);

#endif
