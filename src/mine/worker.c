#include "mine/worker.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/hash.h"
#include "grammar/store.h"
#include "mine/acceptance.h"
#include "mine/dump.h"
#include "refine/refine.h"
#include "simplify/simplify.h"

typedef struct {
    const MineOptions *options;
    const WorkerFiles *files;
    Report *report;
    double phase_start;
} Worker;

static void enter_phase(Worker *self, Phase phase) {
    double now = clock_seconds();
    self->report->seconds[self->report->phase] += now - self->phase_start;
    self->phase_start = now;
    self->report->phase = phase;
}

// What the parser prints is noise, and Ctrl-C is for the supervisor to pass on.
static void detach(void) {
    if (getenv("DS_DEBUG"))
        dup2(2, 9);
    int nowhere = open("/dev/null", O_RDWR);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        dup2(nowhere, stream);
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

static SourcePlace place_of(uint32_t index) {
    const Program *program = subject_program();
    const SiteInfo *site = &program->sites[index];
    SourcePlace place = {.line = site->line};
    if (index) {
        snprintf(place.file, sizeof place.file, "%s", program_string(program, site->file));
        snprintf(place.function, sizeof place.function, "%s",
                 program_string(program, program->functions[site->function].name));
    }
    return place;
}

static bool has_untaken_edge(const SiteInfo *site) {
    for (uint32_t i = 0;
         (site->kind == SITE_BRANCH || site->kind == SITE_SWITCH) && i < site->edge_count; i++)
        if (subject_edge(site->first_edge + i) == EDGE_UNTAKEN)
            return true;
    return false;
}

static void report_untaken(Report *report) {
    const Program *program = subject_program();
    IdMap lines = {0};
    for (uint32_t i = 0; i < program->site_count; i++) {
        const SiteInfo *site = &program->sites[i];
        if (!subject_site_depends_on_input(i) ||
            program->functions[site->function].flags & FUNCTION_LIBRARY ||
            !has_untaken_edge(site) || !id_map_add(&lines, hash_mix(site->function, site->line)))
            continue;
        if (report->untaken_count < MAX_REPORTED_BRANCHES)
            report->untaken[report->untaken_count] = place_of(i);
        report->untaken_count++;
    }
    id_map_free(&lines);
}

static void report_checks(Report *report, const Checks *checks) {
    array_each (check, checks) {
        if (report->check_count == MAX_REPORTED_CHECKS)
            return;
        ReportedCheck *reported = &report->checks[report->check_count++];
        *reported = (ReportedCheck){check->kind,
                                    place_of(check->site),
                                    check->limit,
                                    MIN_OF(check->example.count, MAX_INPUT),
                                    {0}};
        memcpy(reported->example, check->example.items, reported->example_size);
    }
}

static bool write_traces(const Worker *self, const Findings *findings) {
    Text traces = {0};
    dump_traces(&findings->witnesses, &traces);
    return file_replace(self->files->traces, &traces, &self->report->error);
}

// Nothing is freed, as the process is about to end.
static bool work(Worker *self, const char *library) {
    const MineOptions *options = self->options;
    Report *report = self->report;
    if (!subject_load(library, &report->monitor, &report->error))
        return false;
    report->entry_result = subject_program()->entry_result;
    report->accept_rule_inferred =
        options->accept_rule == ACCEPT_INFERRED && subject_program()->entry_kind != ENTRY_MAIN;
    report->accept_rule =
        options->accept_rule == ACCEPT_INFERRED ? infer_accept_rule() : options->accept_rule;
    subject_set_accept_rule(report->accept_rule);

    Explorer *explorer = explorer_new(options->explore);
    const Findings *findings = explorer_findings(explorer);
    explorer_run(explorer);
    report->search_runs = report->monitor.traced_runs;
    report->witnesses = findings->witnesses.count;
    if (!check_search(findings, &report->monitor, options->build.entry, report->accept_rule,
                      &report->error))
        return false;

    enter_phase(self, PHASE_REFINE);
    report->refined = options->refine;
    Refinement refinement =
        options->refine ? refine(explorer, options->explore.seed) : leave_unrefined(explorer);
    report->partial = report->monitor.stop;
    report->settled = refinement.settled;
    report->splits = refinement.splits;
    report->nul_ends_input = !byte_set_has(&findings->skeleton.alphabet, 0);
    report_checks(report, &refinement.left_out);
    report_untaken(report);

    enter_phase(self, PHASE_SIMPLIFY);
    Grammar *grammar = simplify(&refinement.network);
    report->rules = grammar->rules.count;
    enter_phase(self, PHASE_CHECK);
    return grammar_save(grammar, self->files->grammar, &report->error) &&
           (!options->dump_traces || write_traces(self, findings));
}

void worker_main(const MineOptions *options, const char *library, const WorkerFiles *files,
                 Report *report) {
    detach();
    Worker worker = {options, files, report, clock_seconds()};
    report->failed = !work(&worker, library);
    report->worker_done = true;
    _exit(0);
}
