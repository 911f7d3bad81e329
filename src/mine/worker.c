#include "mine/worker.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "grammar/store.h"
#include "mine/acceptance.h"
#include "mine/dump.h"
#include "mine/omissions.h"
#include "mine/trial.h"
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
    report->entry_kind = subject_program()->entry_kind;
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
    report_untaken_branches(report);

    enter_phase(self, PHASE_SIMPLIFY);
    Grammar *grammar = simplify(&refinement.network);
    report->rules = grammar->rules.count;
    if (!grammar_save(grammar, self->files->grammar, &report->error) ||
        (options->dump_traces && !write_traces(self, findings)))
        return false;

    enter_phase(self, PHASE_CHECK);
    report->worker_done = true; // long inputs come next, which are the likeliest to kill it
    trial_foresee(report, grammar, options->explore.seed);
    report_checks(report, grammar, findings, &refinement.left_out);
    enter_phase(self, PHASE_CHECK);
    return true;
}

void worker_main(const MineOptions *options, const char *library, const WorkerFiles *files,
                 Report *report) {
    detach();
    Worker worker = {options, files, report, clock_seconds()};
    report->failed = !work(&worker, library);
    report->worker_done = true;
    _exit(0);
}
