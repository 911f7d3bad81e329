#include "grammar/store.h"

#include "base/file.h"
#include "grammar/ebnf.h"
#include "grammar/json.h"
#include "grammar/source.h"

static Grammar *read_either(const char *file_name, const Text *bytes, Error *error) {
    Source source;
    Grammar *grammar = NULL;
    if (source_open(&source, file_name, bytes, error)) {
        const char *text = text_string(&source.text);
        char first = text[strspn(text, " \t\n")];
        bool is_json = first == '{' || first == '['; // no EBNF starts so
        grammar = (is_json ? json_grammar_read : ebnf_read)(file_name, bytes, error);
    }
    array_free(&source.text);
    return grammar;
}

Grammar *grammar_load(const char *path, Error *error) {
    Text bytes = {0};
    Grammar *grammar = NULL;
    if (file_read(path, MAX_GRAMMAR_BYTES, &bytes, error))
        grammar = read_either(strcmp(path, "-") == 0 ? "<stdin>" : path, &bytes, error);
    array_free(&bytes);
    return grammar;
}

bool grammar_save(const Grammar *grammar, const char *path, Error *error) {
    Text text = {0};
    (path_has_suffix(path, ".json") ? json_grammar_write : ebnf_write)(grammar, &text);
    bool ok = file_replace(path, &text, error);
    array_free(&text);
    return ok;
}
