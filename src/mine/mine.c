// The supervisor: builds the parser, starts a worker, keeps the time, and outlives a worker that
// the parser has killed.
#include "mine/mine.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "grammar/store.h"
#include "mine/trial.h"
#include "mine/worker.h"

enum {
    POLL_MILLISECONDS = 2,
    // A worker that makes no run for this long, with the parser in control, has lost its own timer.
    STUCK_SECONDS = 5,
    GRACE_SECONDS = 60, // for the grammar so far, once the worker has been asked to stop
};

static volatile sig_atomic_t interruptions;

static void on_interrupt(int number) {
    (void)number;
    interruptions++;
}

typedef struct {
    const MineOptions *options;
    Report *report;
    double start;
    IdMap suspect_edges; // the last rare one before each death
    Build build;
    bool has_plain_build;
    Error plain_error;
} Supervisor;

static double elapsed(const Supervisor *self) {
    return clock_seconds() - self->start;
}

static void show_progress(const Supervisor *self) {
    if (self->options->on_progress)
        self->options->on_progress(self->report, elapsed(self), self->options->context);
}

// Returns the worker's wait status.
static int watch(const Supervisor *self, pid_t worker) {
    Monitor *monitor = &self->report->monitor;
    double last_run = elapsed(self);
    double stopped = 0;
    int status = 0;
    for (uint64_t runs = 0; waitpid(worker, &status, WNOHANG) != worker;
         poll(NULL, 0, POLL_MILLISECONDS)) {
        double now = elapsed(self);
        if (runs != monitor->runs || !monitor->running)
            last_run = now;
        runs = monitor->runs;
        if (!stopped && (interruptions || now >= self->options->time_limit)) {
            self->report->interrupted = interruptions;
            monitor->stop = true;
            stopped = now;
        }
        if (now - last_run > STUCK_SECONDS || (stopped && now - stopped > GRACE_SECONDS) ||
            interruptions > 1)
            kill(worker, SIGKILL);
        show_progress(self);
    }
    return status;
}

// The search is deterministic, so a new worker retraces the old one's steps but for the last.
static void prepare_restart(Supervisor *self) {
    Report *report = self->report;
    const Monitor *old = &report->monitor;
    Monitor monitor = {.fatal_count = old->fatal_count + 1};
    memcpy(monitor.fatal_inputs, old->fatal_inputs, sizeof monitor.fatal_inputs);
    memcpy(monitor.fatal_edges, old->fatal_edges, sizeof monitor.fatal_edges);
    monitor.fatal_inputs[old->fatal_count] = old->input_hash;
    monitor.fatal_edges[old->fatal_count] =
        id_map_add(&self->suspect_edges, old->last_rare_edge) ? NO_ID : old->last_rare_edge;
    double build_seconds = report->seconds[PHASE_BUILD];
    *report = (Report){
        .monitor = monitor, .seconds[PHASE_BUILD] = build_seconds, .restarts = monitor.fatal_count};
}

static bool supervise(Supervisor *self, const WorkerFiles *files, Error *error) {
    Report *report = self->report;
    for (;;) {
        report->phase = PHASE_LEXER;
        fflush(NULL);
        pid_t worker = fork();
        if (worker == 0)
            worker_main(self->options, self->build.library, files, report);
        if (worker < 0)
            return failure(error, "cannot start a process: %s", strerror(errno));
        if (!report->restarts) // meanwhile, on another core
            self->has_plain_build =
                build_plain(&self->build, &self->options->build, &self->plain_error);
        int status = watch(self, worker);
        if (report->worker_done)
            return !report->failed || failure(error, "%s", report->error.message);
        if (report->monitor.stop)
            return failure(error, "stopped before there was a grammar to write");
        if (report->monitor.fatal_count >= MAX_FATAL_INPUTS)
            return failure(error,
                           "the parser ended the mining process %d times, lastly by: %s\n"
                           "name a function that only parses with --entry FUNC",
                           MAX_FATAL_INPUTS,
                           WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "exiting");
        prepare_restart(self);
    }
}

static bool collect(const Supervisor *self, const WorkerFiles *files, Mined *mined, Error *error) {
    if (!(mined->grammar = grammar_load_as_written(files->grammar, error)))
        return false;
    if (self->report->partial)
        mined->grammar->note =
            string_format("partial: mining was %s",
                          self->report->interrupted ? "interrupted" : "stopped at the time limit");
    return !self->options->dump_traces ||
           file_read(files->traces, SIZE_MAX - 1, &mined->traces, error);
}

static void hold_trial(const Supervisor *self, const char *grammar_path) {
    Report *report = self->report;
    double start = elapsed(self);
    if (interruptions)
        error_set(&report->trial.error, "interrupted");
    else if (self->has_plain_build)
        trial_run(report, grammar_path, self->options->explore.seed, self->build.plain_program);
    else
        report->trial.error = self->plain_error;
    report->seconds[PHASE_CHECK] += elapsed(self) - start;
}

static bool mine_built(Supervisor *self, Mined *mined, Error *error) {
    const Build *build = &self->build;
    WorkerFiles files = {string_format("%s/grammar.ebnf", build->folder),
                         string_format("%s/traces.txt", build->folder)};
    bool ok = supervise(self, &files, error) && collect(self, &files, mined, error);
    if (ok)
        hold_trial(self, files.grammar);
    free(files.grammar);
    free(files.traces);
    return ok;
}

bool mine(const MineOptions *options, Mined *mined, Error *error) {
    *mined = (Mined){0};
    void *shared =
        mmap(NULL, sizeof(Report), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return failure(error, "cannot map memory: %s", strerror(errno));
    Supervisor supervisor = {
        .options = options, .report = mined->report = shared, .start = clock_seconds()};
    struct sigaction previous;
    interruptions = 0;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt, .sa_flags = SA_RESTART},
              &previous);

    show_progress(&supervisor);
    Build *build = &supervisor.build;
    bool ok = build_subject(build, &options->build, error);
    mined->report->seconds[PHASE_BUILD] = elapsed(&supervisor);
    if (interruptions)
        ok = failure(error, "interrupted while compiling");
    else if (!ok)
        text_append(&mined->diagnostics, build->diagnostics.items, build->diagnostics.count);
    ok = ok && mine_built(&supervisor, mined, error);
    build_free(build);
    id_map_free(&supervisor.suspect_edges);
    sigaction(SIGINT, &previous, NULL);
    return ok;
}

void mined_free(Mined *self) {
    grammar_delete(self->grammar);
    if (self->report)
        munmap(self->report, sizeof *self->report);
    array_free(&self->traces);
    array_free(&self->diagnostics);
}
