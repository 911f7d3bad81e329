// dripstone diff
#include <jansson.h>

#include "base/file.h"
#include "cli/checking.h"
#include "cli/commands.h"
#include "cli/load.h"
#include "evaluate/findings.h"
#include "grammar/ebnf.h"

enum { MAX_LISTED = 20, MAX_OTHERS_LISTED = 4 }; // findings in a section, and inputs in one

typedef struct {
    Grammar *grammars[2]; // by direction
    char **paths;
    bool lists_all;
    Text out;
} Report;

static const char *const headings[][2] = {
    [STANDING_UNCHECKED] = {"Only the mined grammar derives", "Only the specification derives"},
    [STANDING_CONFIRMED] = {"The parser accepts, though the specification does not derive",
                            "The parser rejects, though the specification derives"},
    [STANDING_NO_VERDICT] = {"The parser crashes or times out; only the mined grammar derives",
                             "The parser crashes or times out; only the specification derives"},
    [STANDING_REFUTED] = {"Faults of the mined grammar: it derives, though the parser rejects",
                          "Faults of the mined grammar: it lacks, though the parser accepts"},
};

static uint32_t line_of(const Grammar *grammar, uint32_t rule) {
    return rule < grammar->origins.count ? grammar->origins.items[rule].line : 0;
}

static void write_rule(Report *self, Direction side, uint32_t index) {
    const Rule *rule = &self->grammars[side]->rules.items[index];
    text_append_format(&self->out, "%s (%s:%u", rule->name, basename(self->paths[side]),
                       line_of(self->grammars[side], index));
    text_append_format(&self->out, "%s%s)", rule->comment ? "; " : "",
                       rule->comment ? rule->comment : "");
}

static void write_location(Report *self, const char *label, Direction side, Location location) {
    text_append_format(&self->out, "      %s ", label);
    write_rule(self, side, location.rule);
    if (location.caller != NO_ID) {
        text_append_string(&self->out, " in ");
        write_rule(self, side, location.caller);
    }
    array_push(&self->out, '\n');
}

// Whether the input is the finding's first, but for the byte of the class that is blamed.
static bool is_byte_variant(const Finding *finding, const Text *input) {
    const Text *first = &finding->inputs.items[0];
    size_t offset = finding->blame.offset;
    if (input->count != first->count || offset >= input->count)
        return false;
    for (size_t i = 0; i < input->count; i++)
        if (i != offset && input->items[i] != first->items[i])
            return false;
    return byte_set_has(&finding->blame.bytes, input->items[offset]);
}

static void write_other_inputs(Report *self, const Finding *finding) {
    const Text *first = &finding->inputs.items[0];
    ByteSet bytes = {{0}};
    size_t listed = 0;
    array_each (input, &finding->inputs) {
        if (is_byte_variant(finding, input)) {
            byte_set_add(&bytes, input->items[finding->blame.offset]);
        } else if (input != first && (self->lists_all || listed < MAX_OTHERS_LISTED)) {
            text_append_string(&self->out, listed++ ? "  " : "      also    ");
            append_input(input, &self->out);
        }
    }
    text_append_string(&self->out, listed ? "\n" : "");
    if (byte_set_count(bytes) > 1) {
        text_append_string(&self->out, "      bytes   ");
        ebnf_write_bytes(bytes, &self->out);
        text_append_string(&self->out, " in the place of ");
        ebnf_write_bytes(byte_set_single(first->items[finding->blame.offset]), &self->out);
        array_push(&self->out, '\n');
    }
}

static void write_finding(Report *self, const Finding *finding) {
    text_append_string(&self->out, "  ");
    append_input(&finding->inputs.items[0], &self->out);
    array_push(&self->out, '\n');
    write_location(self, "rule   ", finding->direction, finding->blame.location);
    if (finding->direction == ONLY_SPEC) // the mined grammar knows the parser's source line
        write_location(self, "compare", ONLY_MINED, finding->blame.counterpart);
    write_other_inputs(self, finding);
}

static void write_text(Report *self, const Findings *findings) {
    const Finding *list = findings->list.items;
    size_t count = findings->list.count;
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && list[end].standing == list[start].standing &&
               list[end].direction == list[start].direction)
            end++;
        text_append_format(&self->out, "%s:\n",
                           headings[list[start].standing][list[start].direction]);
        size_t stop = self->lists_all ? end : MIN_OF(end, start + MAX_LISTED);
        for (size_t i = start; i < stop; i++)
            write_finding(self, &list[i]);
        if (stop < end)
            text_append_format(&self->out, "  and %zu more, which --all lists\n", end - stop);
        array_push(&self->out, '\n');
    }
    if (count)
        text_append_format(&self->out, "%zu finding%s", count, count == 1 ? "" : "s");
    else
        text_append_string(&self->out, "no difference found");
    text_append_string(&self->out, findings->is_complete
                                       ? "\n"
                                       : "; the search met its limits, so some may be missing\n");
}

static void write_json_rule(Report *self, const char *key, Direction side, uint32_t index) {
    const Rule *rule = &self->grammars[side]->rules.items[index];
    json_t *object =
        json_pack("{s:s, s:i, s:o?}", "name", rule->name, "line",
                  (int)line_of(self->grammars[side], index), "source", json_string(rule->comment));
    char *text = json_dumps(object, 0);
    text_append_format(&self->out, "\"%s\": %s, ", key, text ? text : "null");
    free(text);
    json_decref(object);
}

static void write_json(Report *self, const Findings *findings) {
    static const char *const standings[] = {"unchecked", "confirmed", "no_verdict", "refuted"};
    text_append_format(&self->out, "{\"complete\": %s, \"findings\": [",
                       findings->is_complete ? "true" : "false");
    array_each (finding, &findings->list) {
        text_append_format(&self->out, "%s{\"only\": \"%s\", \"standing\": \"%s\", ",
                           finding == findings->list.items ? "" : ", ",
                           finding->direction == ONLY_MINED ? "mined" : "spec",
                           standings[finding->standing]);
        write_json_rule(self, "rule", finding->direction, finding->blame.location.rule);
        if (finding->blame.location.caller != NO_ID)
            write_json_rule(self, "in", finding->direction, finding->blame.location.caller);
        write_json_rule(self, "compare", !finding->direction, finding->blame.counterpart.rule);
        text_append_string(&self->out, "\"inputs\": ");
        append_json_inputs(finding->inputs.items, finding->inputs.count, &self->out);
        array_push(&self->out, '}');
    }
    text_append_string(&self->out, "]}\n");
}

static int compare(Report *report, const CheckOptions *options) {
    Command parser = {0};
    Findings findings = {0};
    Error error;
    bool ok = !options->parser || check_options_command(options, &parser, &error);
    if (ok) {
        findings = findings_between(report->grammars[ONLY_MINED], report->grammars[ONLY_SPEC],
                                    options->seed);
        ok = !options->parser || findings_confirm(&findings, &parser, &error);
    }
    if (ok) {
        (options->as_json ? write_json : write_text)(report, &findings);
        ok = file_replace("-", &report->out, &error);
    }
    int status = findings.list.count ? EXIT_NO : EXIT_YES;
    findings_free(&findings);
    command_free(&parser);
    return ok ? status : report_error("%s", error.message);
}

int command_diff(int argc, char **argv) {
    CheckOptions shared;
    Report report = {0};
    Option options[] = {
        [CHECK_OPTION_COUNT] = {"all", 0, NULL, "list every finding, not 20 of each kind",
                                .flag = &report.lists_all},
    };
    check_options_describe(&shared, options);
    const Usage usage = {
        .synopsis = "MINED SPEC [--parser 'CMD'] [--all] [--json]",
        .description =
            "Lists minimal inputs that only one of two grammars derives, one for each cause,\n"
            "and exits with 1 if there are any. With --parser, it tells the parser's own\n"
            "departures from SPEC apart from faults of the mined grammar.",
        .example = "dripstone diff json.ebnf rfc8259.ebnf --parser ./json",
        .options = options,
        .option_count = COUNT_OF(options),
    };
    Arguments arguments;
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    if (arguments.operand_count != 2)
        return report_misuse(argv[0], "diff takes two grammars");

    report.paths = arguments.operands;
    Grammar **grammars = report.grammars;
    bool is_loaded = (grammars[ONLY_MINED] = load_grammar(report.paths[ONLY_MINED])) &&
                     (grammars[ONLY_SPEC] = load_grammar(report.paths[ONLY_SPEC]));
    int status = is_loaded ? compare(&report, &shared) : EXIT_ERROR;
    array_free(&report.out);
    grammar_delete(grammars[ONLY_MINED]);
    grammar_delete(grammars[ONLY_SPEC]);
    return status;
}
