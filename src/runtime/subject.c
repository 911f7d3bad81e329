#include "runtime/subject.h"

#include <dlfcn.h>
#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/time.h>

#include "../../models/model.h"
#include "base/array.h"
#include "base/hash.h"
#include "runtime/image.h"
#include "runtime/machine.h"

enum {
    // A run is hung once it has taken this many branches more than four runs on no input.
    FUEL = 1 << 18,
    FUEL_PER_BYTE = 512,
    FIRST_FUEL = 1 << 28,
    // The clock is only for hangs in uninstrumented code.
    TICK_MICROSECONDS = 250000,
    TICKS_WITHOUT_PROGRESS = 2,
    STACK_GAP = 1 << 16, // between the parser's buffers and our own frames
    SIGNAL_STACK_SIZE = 1 << 16,
    INPUT_PADDING = 256,
};

Machine machine;

static Monitor *monitor;
static AcceptRule accept_rule = ACCEPT_ZERO;
static int64_t fuel_per_run = FIRST_FUEL;
static jmp_buf run_exit, peek_exit;
static volatile bool peeking;
static bool has_read;
// Where the last run copied input to the stack, so that the next does not find it there.
static uint8_t *stack_copy;
static size_t stack_copy_size;
static uintptr_t stack_top;

void machine_end_run(Ending ending, int64_t result) {
    machine.trace.ending = ending;
    machine.trace.result = result;
    _longjmp(run_exit, 1);
}

bool machine_peek(void *to, uintptr_t address, size_t size) {
    peeking = true;
    if (!_setjmp(peek_exit))
        memcpy(to, (const void *)address, size); // NOLINT(performance-no-int-to-ptr): from a hook
    bool copied = peeking;
    peeking = false;
    return copied;
}

static void on_fault(int number, siginfo_t *info, void *context) {
    (void)context;
    if (number == SIGSEGV && image_allow_write((uintptr_t)info->si_addr))
        return;
    if (peeking) {
        peeking = false;
        _longjmp(peek_exit, 1);
    }
    if (monitor->running)
        machine_end_run(number == SIGABRT ? END_ABORTED : END_CRASHED, number);
    signal(number, SIG_DFL);
    raise(number);
}

static void on_tick(int number, siginfo_t *info, void *context) {
    (void)number, (void)info, (void)context;
    static uint32_t run, ticks;
    static int64_t fuel;
    ticks = monitor->running && run == machine.run && fuel == machine.fuel ? ticks + 1 : 0;
    run = machine.run;
    fuel = machine.fuel;
    if (ticks >= TICKS_WITHOUT_PROGRESS)
        machine_end_run(END_HUNG, 0);
}

// Handlers leave by longjmp, so their signals must not be blocked while they run.
static void catch_signals(void) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGSYS};
    stack_t stack = {.ss_sp = memory_zeroed(SIGNAL_STACK_SIZE, 1), .ss_size = SIGNAL_STACK_SIZE};
    sigaltstack(&stack, NULL);
    struct sigaction action = {.sa_sigaction = on_fault,
                               .sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK | SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        sigaction(faults[i], &action, NULL);
    action.sa_sigaction = on_tick;
    sigaction(SIGALRM, &action, NULL);
    struct timeval tick = {.tv_usec = TICK_MICROSECONDS};
    setitimer(ITIMER_REAL, &(struct itimerval){tick, tick}, NULL);
}

size_t dripstone_input_size(void) {
    has_read = true;
    return machine.trace.size;
}

void dripstone_input_copy(void *to, size_t position, size_t count) {
    memcpy(to, machine.trace.input + position, count);
    if (machine.mode != RUN_FOR_VERDICT)
        shadow_memory_mark_input((uintptr_t)to, position, count);
    bool on_stack = (uintptr_t)to < stack_top && (void *)to > __builtin_frame_address(0);
    if (on_stack && count > stack_copy_size) {
        stack_copy = to;
        stack_copy_size = count + 1;
    }
}

void dripstone_exit(int status) {
    machine_end_run(END_EXITED, (uint8_t)status);
}

bool dripstone_prefers_regular(void) {
    return true;
}

void dripstone_abort(void) {
    machine_end_run(END_ABORTED, SIGABRT);
}

static int64_t call_entry(void) {
    const Program *program = machine.trace.program;
    if (program->entry_kind == ENTRY_MAIN) {
        char name[] = "parser";
        return (uint8_t)program->entry((char *[]){name, NULL}, 1);
    }
    size_t size = dripstone_input_size();
    void *text = dripstone_calloc(size + INPUT_PADDING, 1);
    dripstone_input_copy(text, 0, size);
    return program->entry(text, size);
}

static int64_t call_constructors(void) {
    machine.trace.program->construct();
    return 0;
}

static __attribute__((noinline)) int64_t call_below_gap(int64_t (*function)(void)) {
    volatile char gap[STACK_GAP];
    stack_top = (uintptr_t)gap;
    if (stack_copy && (uintptr_t)stack_copy + stack_copy_size < stack_top - INPUT_PADDING)
        for (volatile uint8_t *at = stack_copy; stack_copy_size; stack_copy_size--)
            *at++ = 0;
    stack_copy_size = 0;
    gap[0] = 0;
    return function() + gap[0] * 0;
}

static void start_trace(const uint8_t *input, size_t size, RunMode mode) {
    Trace *trace = &machine.trace;
    trace->size = MIN_OF(size, mode == RUN_FOR_VERDICT ? MAX_UNTRACED_INPUT : MAX_INPUT);
    if (size)
        memmove(trace->input, input, trace->size);
    if (mode != RUN_FOR_VERDICT) {
        memset(machine.loaded, 0, trace->size);
        memset(trace->sets, 0xff, trace->size * sizeof *trace->sets);
        memset(trace->first_load_scope, 0, trace->size * sizeof *trace->first_load_scope);
    }
    trace->access_count = trace->joint_count = trace->rare_edge_count = 0;
    trace->overflowed = false;
    trace->lifted_site = 0;
    machine.mode = mode;
    machine.run++;
    machine.fuel = fuel_per_run + FUEL_PER_BYTE * (int64_t)trace->size;
    machine.last_plain_byte = 0;
    has_read = false;
    scopes_reset();
    values_reset();
    shadow_memory_reset();
}

static void run_guarded(int64_t (*function)(void)) {
    monitor->running = true;
    errno = 0;
    if (!_setjmp(run_exit)) {
        machine.trace.result = call_below_gap(function);
        machine.trace.ending = END_RETURNED;
    }
    monitor->running = false;
}

// The C++ runtime's list of caught exceptions is left as it was when a run ends in a catch block.
static void forget_exceptions(void) {
    static void *(*get_globals)(void);
    static bool looked;
    if (!looked)
        *(void **)&get_globals = dlsym(RTLD_DEFAULT, "__cxa_get_globals");
    looked = true;
    if (get_globals)
        memset(get_globals(), 0, sizeof(void *) + sizeof(unsigned));
}

static bool is_known_fatal(uint64_t input_hash) {
    for (uint32_t i = 0; i < monitor->fatal_count; i++)
        if (monitor->fatal_inputs[i] == input_hash)
            return true;
    return false;
}

static bool is_accepted(const Trace *trace) {
    if (trace->ending == END_RETURNED)
        return (trace->result == 0) == (accept_rule != ACCEPT_NONZERO);
    return trace->ending == END_EXITED && trace->result == 0;
}

const Trace *subject_run(const uint8_t *input, size_t size, RunMode mode) {
    Trace *trace = &machine.trace;
    start_trace(input, size, mode);
    image_reset();
    heap_reset();
    monitor->input_hash = hash_bytes(trace->input, trace->size);
    if (is_known_fatal(monitor->input_hash))
        trace->ending = END_CRASHED;
    else
        run_guarded(call_entry);
    if (trace->ending != END_RETURNED)
        forget_exceptions();

    trace->accepted = is_accepted(trace);
    monitor->runs++;
    monitor->traced_runs += mode != RUN_FOR_VERDICT;
    monitor->accepted_runs += trace->accepted;
    monitor->runs_that_read += has_read;
    monitor->endings[trace->ending]++;
    return trace;
}

bool subject_load(const char *library, Monitor *shared, Error *error) {
    void *handle = dlopen(library, RTLD_NOW | RTLD_GLOBAL);
    const Program *program = handle ? dlsym(handle, PROGRAM_SYMBOL) : NULL;
    if (!program) {
        const char *reason = dlerror();
        const char *undefined = strstr(reason, "undefined symbol");
        return failure(
            error, "cannot load the parser: %s%s", undefined ? undefined : reason,
            undefined ? "\nadd the source that defines it, or its library after --, as in -- -lm"
                      : "");
    }
    if (!heap_open())
        return failure(error, "cannot reserve the parser's heap: %s", strerror(errno));
    monitor = shared;
    machine.trace.program = program;
    machine.sites = program->sites;
    machine.functions = program->functions;
    machine.edges = memory_zeroed(program->edge_count, sizeof *machine.edges);
    machine.edge_runs = memory_zeroed(program->edge_count, sizeof *machine.edge_runs);
    machine.sites_input = memory_zeroed(program->site_count, sizeof *machine.sites_input);
    catch_signals();

    start_trace(NULL, 0, RUN_FOR_VERDICT);
    run_guarded(call_constructors);
    if (machine.trace.ending != END_RETURNED)
        return failure(error, "the parser's static constructors crashed, hung or exited");
    image_keep(program);
    heap_keep();

    bool hung = subject_run(NULL, 0, RUN_TRACED)->ending == END_HUNG;
    fuel_per_run = FUEL + (hung ? 0 : 4 * (FIRST_FUEL - machine.fuel));
    return true;
}

const Program *subject_program(void) {
    return machine.trace.program;
}

void subject_set_accept_rule(AcceptRule rule) {
    accept_rule = rule;
}

bool subject_should_stop(void) {
    return monitor->stop;
}

EdgeState subject_edge(uint32_t edge) {
    return machine.edges[edge];
}

void subject_set_edge(uint32_t edge, EdgeState state) {
    machine.edges[edge] = state;
}

bool subject_site_depends_on_input(uint32_t site) {
    return machine.sites_input[site];
}
