#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness.h"

MODEL_OF(_Exit);
MODEL_OF(_exit);
MODEL_OF(at_quick_exit);
MODEL_OF(atexit);
MODEL_OF(exit);
MODEL_OF(fflush);
MODEL_OF(fprintf);
MODEL_OF(fputc);
MODEL_OF(fputs);
MODEL_OF(fwrite);
MODEL_OF(perror);
MODEL_OF(printf);
MODEL_OF(putc);
MODEL_OF(putchar);
MODEL_OF(puts);
MODEL_OF(quick_exit);
MODEL_OF(write);

// Each handler appends its digit.
static int handlers_run;

static void first_handler(void) {
    handlers_run = handlers_run * 10 + 1;
}

static void second_handler(void) {
    handlers_run = handlers_run * 10 + 2;
}

static void assert_ends_run(void (*end)(int), int expected_handlers) {
    handlers_run = 0;
    fake_runtime.exit_status = 0;
    if (setjmp(fake_runtime.on_exit) == 0) {
        end(7);
        fail_msg("the run went on");
    }
    assert_int_equal(fake_runtime.exit_status, 7);
    assert_int_equal(handlers_run, expected_handlers);
}

static void each_exit_runs_its_own_handlers_last_first(void **state) {
    (void)state;
    assert_int_equal(model_atexit(first_handler), 0);
    assert_int_equal(model_atexit(second_handler), 0);
    assert_int_equal(model_at_quick_exit(second_handler), 0);
    assert_ends_run(model__exit, 0);
    assert_ends_run(model__Exit, 0);
    assert_ends_run(model_quick_exit, 2);
    assert_ends_run(model_exit, 21);
}

static int print_in_every_way(FILE *file) {
    int succeeded = model_fprintf(file, "%d", 1) > 0;
    succeeded &= model_fputs("2", file) >= 0;
    succeeded &= model_fputc('3', file) == '3';
    succeeded &= model_putc('4', file) == '4';
    succeeded &= model_fwrite("5678", 2, 2, file) == 2;
    succeeded &= model_fflush(file) == 0;
    succeeded &= model_write(fileno(file), "9", 1) == 1;
    return succeeded;
}

static void standard_output_is_dropped(void **state) {
    (void)state;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        FILE *capture = tmpfile();
        fflush(NULL);
        int saved = dup(descriptor);
        dup2(fileno(capture), descriptor);
        int succeeded = print_in_every_way(stdout) & print_in_every_way(stderr);
        succeeded &= model_printf("%s", "a") > 0;
        succeeded &= model_puts("b") >= 0;
        succeeded &= model_putchar('c') == 'c';
        model_perror("d");
        fflush(NULL);
        dup2(saved, descriptor);
        close(saved);
        assert_true(succeeded);
        assert_int_equal(lseek(fileno(capture), 0, SEEK_END), 0);
        fclose(capture);
    }
}

static void other_output_is_written(void **state) {
    (void)state;
    FILE *file = tmpfile();
    assert_true(print_in_every_way(file));
    char text[TEXT_SIZE] = "";
    assert_int_equal(pread(fileno(file), text, sizeof text, 0), 9);
    assert_string_equal(text, "123456789");
    fclose(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_exit_runs_its_own_handlers_last_first),
        cmocka_unit_test(standard_output_is_dropped),
        cmocka_unit_test(other_output_is_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
