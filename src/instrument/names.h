// What a function's symbol says of it.
#ifndef DRIPSTONE_INSTRUMENT_NAMES_H
#define DRIPSTONE_INSTRUMENT_NAMES_H

#include <stdbool.h>

#define MODEL_PREFIX "model_"

// The name as in the source, with its scope but no parameters or template arguments:
// "Parser::parse". The caller frees it.
char *qualified_name(const char *symbol);
// The part of a qualified name after its scope.
const char *unqualified(const char *name);
bool is_standard_library_symbol(const char *symbol);

#endif
