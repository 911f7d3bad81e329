// dripstone generate
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/file.h"
#include "cli/commands.h"
#include "cli/load.h"
#include "cli/options.h"
#include "grammar/generator.h"
#include "grammar/json.h"

enum { BATCH_BYTES = 1 << 16 };

static bool print_inputs(Generator *generator, uint64_t count, bool as_json, Error *error) {
    Text batch = {0};
    Text input = {0};
    bool ok = true;
    while (ok && count-- > 0) {
        input.count = 0;
        generator_next(generator, as_json ? &input : &batch);
        if (as_json)
            json_quote_bytes(input.items, input.count, &batch);
        array_push(&batch, '\n');
        if (batch.count >= BATCH_BYTES || count == 0) {
            ok = file_replace("-", &batch, error);
            batch.count = 0;
        }
    }
    array_free(&batch);
    array_free(&input);
    return ok;
}

// Makes the folder's parents too.
static bool make_folder(const char *path, Error *error) {
    char *prefix = string_format("%s/", path);
    bool ok = *path || failure(error, "the folder's name is empty");
    for (char *slash = strchr(prefix + 1, '/'); ok && slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        ok = mkdir(prefix, ACCESSPERMS) == 0 || errno == EEXIST ||
             failure(error, "cannot make the folder %s: %s", prefix, strerror(errno));
        *slash = '/';
    }
    free(prefix);
    return ok;
}

// The folder may be a corpus already, so names that are taken are passed over.
static bool save_inputs(Generator *generator, uint64_t count, const char *folder, Error *error) {
    Text input = {0};
    bool ok = make_folder(folder, error);
    for (uint64_t number = 1; ok && count > 0; number++) {
        char *path = string_format("%s/%06" PRIu64, folder, number);
        struct stat taken;
        if (lstat(path, &taken) != 0) {
            input.count = 0;
            generator_next(generator, &input);
            ok = file_replace(path, &input, error);
            count--;
        }
        free(path);
    }
    array_free(&input);
    return ok;
}

int command_generate(int argc, char **argv) {
    uint64_t count = 10;
    uint64_t seed = 1;
    const char *folder = NULL;
    bool as_json = false;
    const Option options[] = {
        {"count", 'n', "COUNT", "how many inputs to make (10)", .number = &count},
        {"seed", 0, "N", "one seed gives one output (1)", .number = &seed},
        {"output", 'o', "DIR", "add each input to DIR as a numbered file", .string = &folder},
        {"jsonl", 0, NULL, "print each as a JSON string; code points 0-255 are bytes",
         .flag = &as_json},
    };
    const Usage usage = {
        .synopsis = "GRAMMAR [-n COUNT] [--seed N] [-o DIR | --jsonl]",
        .description =
            "Prints random inputs that the grammar derives, each followed by a newline.\n"
            "The first ones go through all its alternatives. A GRAMMAR of - is stdin.",
        .example = "dripstone generate json.ebnf -n 1000 -o corpus",
        .options = options,
        .option_count = COUNT_OF(options),
    };
    Arguments arguments;
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    if (arguments.operand_count != 1)
        return report_misuse(argv[0], "generate takes one grammar");
    if (folder && as_json)
        return report_misuse(argv[0], "give either -o or --jsonl, not both");

    Grammar *grammar = load_grammar(arguments.operands[0]);
    if (!grammar)
        return EXIT_ERROR;
    Error error;
    Generator *generator = generator_new(grammar, seed, &error);
    bool to_files = folder && strcmp(folder, "-") != 0;
    bool ok = generator && (to_files ? save_inputs(generator, count, folder, &error)
                                     : print_inputs(generator, count, as_json, &error));
    generator_delete(generator);
    grammar_delete(grammar);
    return ok ? EXIT_YES : report_error("%s", error.message);
}
