// dripstone mine
#include "mine/mine.h"

#include <stdio.h>
#include <sys/stat.h>

#include "base/file.h"
#include "cli/commands.h"
#include "cli/mine_progress.h"
#include "cli/mine_stats.h"
#include "cli/mine_summary.h"
#include "cli/options.h"
#include "grammar/store.h"

enum {
    DEFAULT_TIME_LIMIT = 300,
    DEFAULT_LOOP_LIMIT = 4,
    DEFAULT_RECURSION_LIMIT = 3,
    LARGEST_LIMIT = 100
};

typedef struct {
    const char *grammar, *traces, *stats;
} Outputs;

static bool parse_accept_rule(const char *word, AcceptRule *rule) {
    *rule = !word ? ACCEPT_INFERRED : !strcmp(word, "zero") ? ACCEPT_ZERO : ACCEPT_NONZERO;
    return *rule != ACCEPT_NONZERO || !strcmp(word, "nonzero") || !strcmp(word, "nonnull");
}

static bool check_output(const char *path, const StringArray *sources, Error *error) {
    struct stat output;
    struct stat source;
    array_each (name, sources)
        if (path && stat(path, &output) == 0 && stat(*name, &source) == 0 &&
            output.st_dev == source.st_dev && output.st_ino == source.st_ino)
            return failure(error, "%s is a source, and would be overwritten", path);
    return !path || file_check_writable(path, error);
}

static bool check_outputs(const Outputs *outputs, const StringArray *sources, Error *error) {
    return check_output(outputs->grammar, sources, error) &&
           check_output(outputs->traces, sources, error) &&
           check_output(outputs->stats, sources, error);
}

static bool write_outputs(const Mined *mined, const Outputs *outputs, Error *error) {
    Text stats = {0};
    stats_write(mined->report, &stats);
    bool ok = (!outputs->traces || file_replace(outputs->traces, &mined->traces, error)) &&
              (!outputs->stats || file_replace(outputs->stats, &stats, error)) &&
              grammar_save(mined->grammar, outputs->grammar, error);
    array_free(&stats);
    return ok;
}

static int run(MineOptions *options, const Outputs *outputs) {
    Error error;
    if (!check_outputs(outputs, &options->build.sources, &error))
        return report_error("%s", error.message);
    Progress progress = progress_new();
    options->on_progress = progress_show;
    options->context = &progress;
    Mined mined;
    bool ok = mine(options, &mined, &error);
    progress_end(&progress);
    fputs(text_string(&mined.diagnostics), stderr);
    if ((ok = ok && write_outputs(&mined, outputs, &error))) {
        Text summary = {0};
        summary_write(mined.report, options->build.entry, &summary);
        fputs(text_string(&summary), stderr);
        array_free(&summary);
    }
    mined_free(&mined);
    return ok ? EXIT_YES : report_error("%s", error.message);
}

static StringArray borrowed(char **words, size_t count) {
    return (StringArray){.items = (const char **)words, .count = count};
}

int command_mine(int argc, char **argv) {
    Outputs outputs = {.grammar = "-"};
    MineOptions mining = {.build.entry = "main", .explore.seed = 1};
    const char *accept = NULL;
    bool no_refine = false;
    uint64_t time_limit = DEFAULT_TIME_LIMIT;
    uint64_t loop_limit = DEFAULT_LOOP_LIMIT;
    uint64_t recursion_limit = DEFAULT_RECURSION_LIMIT;
    const Option options[] = {
        {"output", 'o', "FILE", "write the grammar here: JSON if it ends in .json, else EBNF",
         .string = &outputs.grammar},
        {"entry", 0, "FUNC", "a function that takes (const char *) or (pointer, length)",
         .string = &mining.build.entry},
        {"accept", 0, "RULE", "the entry's result on success: zero, nonzero or nonnull",
         .string = &accept},
        {"lexer", 0, "FUNC", "the function that makes tokens, or none; found if not given",
         .string = &mining.lexer},
        {"time-limit", 0, "SECONDS", "then write the grammar so far (300)", .number = &time_limit,
         .min = 1},
        {"seed", 0, "N", "one seed gives one output (1)", .number = &mining.explore.seed},
        {"loop-limit", 0, "N", "iterations of a loop to explore (4)", .number = &loop_limit,
         .min = 1, .max = LARGEST_LIMIT},
        {"recursion-limit", 0, "N", "nested calls from one site to explore (3)",
         .number = &recursion_limit, .min = 1, .max = LARGEST_LIMIT},
        {"no-refine", 0, NULL, "give the initial grammar, which may derive too much",
         .flag = &no_refine},
        {"stats", 0, "FILE", "write the summary here as JSON", .string = &outputs.stats},
        {"dump-traces", 0, "FILE", "write each byte's accesses and consumption here",
         .string = &outputs.traces},
    };
    const Usage usage = {
        .synopsis = "SOURCE... [OPTION...] [-- COMPILER-FLAGS]",
        .description =
            "Prints the input grammar of the parser in the .c, .cpp, .cc, .bc or .ll files.\n"
            "By default it runs main, gives it input on stdin, and takes exit status 0 as yes.",
        .example = "dripstone mine parser.c --entry parse -o parser.ebnf -- -Iinclude",
        .options = options,
        .option_count = COUNT_OF(options),
        .passes_on = true,
    };
    Arguments arguments;
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    if (!arguments.operand_count)
        return report_misuse(argv[0], "mine takes at least one source file");
    if (!parse_accept_rule(accept, &mining.accept_rule))
        return report_misuse(argv[0], "--accept takes zero, nonzero or nonnull, not %s", accept);
    mining.build.sources = borrowed(arguments.operands, arguments.operand_count);
    mining.build.flags = borrowed(arguments.passed_on, arguments.passed_on_count);
    mining.explore.loop_limit = loop_limit;
    mining.explore.recursion_limit = recursion_limit;
    mining.time_limit = (double)time_limit;
    mining.refine = !no_refine;
    mining.dump_traces = outputs.traces;
    return run(&mining, &outputs);
}
