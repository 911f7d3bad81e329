// Makes a program of the parser as it is, with no instrumentation and the real libc, so that a
// mined grammar can be checked against it.
//
//     plain main|function zero|nonzero SAMPLES
//
// SAMPLES is a file of inputs, each after its size as a uint32_t. Each gets a process of its own,
// and 'y' or 'n' is printed for it. Forking is several times quicker than starting a program.
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// Program.entry of src/runtime/abi.h.
int64_t dripstone_entry(void *data, uint64_t size);

enum { ENTRY = 1, RULE, SAMPLES, ARGUMENT_COUNT };
enum { PADDING = 256, SECONDS_EACH = 2, MOST_TIME_OUTS = 3 };

static _Noreturn void run_child(char **argv, char *input, uint32_t size) {
    int file = memfd_create("input", 0);
    int nowhere = open("/dev/null", O_WRONLY);
    if (pwrite(file, input, size, 0) != size || dup2(file, STDIN_FILENO) < 0 ||
        dup2(nowhere, STDOUT_FILENO) < 0 || dup2(nowhere, STDERR_FILENO) < 0)
        _exit(1);
    alarm(SECONDS_EACH);
    int64_t result = strcmp(argv[ENTRY], "main") == 0
                         ? (uint8_t)dripstone_entry((char *[]){argv[0], NULL}, 1)
                         : dripstone_entry(input, size);
    exit((result == 0) == (strcmp(argv[RULE], "zero") == 0) ? 0 : 1);
}

int main(int argc, char **argv) {
    int samples = argc == ARGUMENT_COUNT ? open(argv[SAMPLES], O_RDONLY) : -1;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    uint32_t size = 0;
    for (int time_outs = 0;
         time_outs < MOST_TIME_OUTS && read(samples, &size, sizeof size) == sizeof size;) {
        char *input = calloc(size + PADDING, 1);
        pid_t child = input && read(samples, input, size) == size ? fork() : -1;
        if (child == 0)
            run_child(argv, input, size);
        free(input);
        int status = 0;
        if (child < 0 || waitpid(child, &status, 0) != child ||
            write(STDOUT_FILENO, status ? "n" : "y", 1) != 1)
            return 1;
        time_outs += WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM;
    }
    return samples < 0;
}
