// The source's names for the kinds of token.
#ifndef DRIPSTONE_LEXER_KIND_NAMES_H
#define DRIPSTONE_LEXER_KIND_NAMES_H

#include "lexer/scanner.h"

// The enumeration that fits the kinds seen best, or NO_ID.
uint32_t enumeration_of_kinds(const Scanner *scanner);
// "" if there is none.
const char *kind_name(uint32_t enumeration, uint64_t kind);

#endif
