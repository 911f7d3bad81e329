#include "cli/load.h"

#include "cli/options.h"
#include "grammar/store.h"

Grammar *load_grammar(const char *path) {
    Error error;
    Grammar *grammar = grammar_load(path, &error);
    if (!grammar)
        report_error("%s", error.message);
    else if (grammar->warning)
        report_error("warning: %s", grammar->warning);
    return grammar;
}
