#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "harness.h"

MODEL_OF(clearerr);
MODEL_OF(close);
MODEL_OF(fclose);
MODEL_OF(fdopen);
MODEL_OF(feof);
MODEL_OF(ferror);
MODEL_OF(fgetc);
MODEL_OF(fgetpos);
MODEL_OF(fgets);
MODEL_OF(fileno);
MODEL_OF(fmemopen);
MODEL_OF(fopen);
MODEL_OF(fread);
MODEL_OF(freopen);
MODEL_OF(fseek);
MODEL_OF(fsetpos);
MODEL_OF(fstat);
MODEL_OF(ftell);
MODEL_OF(getc);
MODEL_OF(getchar);
MODEL_OF(getdelim);
MODEL_OF(getline);
MODEL_OF(isatty);
MODEL_OF(lseek);
MODEL_OF(open);
MODEL_OF(read);
MODEL_OF(ungetc);

static FILE *real_file_of(const char *text, size_t size) {
    FILE *file = tmpfile();
    assert_non_null(file);
    assert_int_equal(fwrite(text, 1, size, file), size);
    rewind(file);
    return file;
}

static void compare_delimited_line(FILE *ours, FILE *theirs, int delimiter) {
    char *lines[2] = {NULL, NULL};
    size_t capacities[2] = {0, 0};
    ssize_t length = getdelim(&lines[1], &capacities[1], delimiter, theirs);
    assert_int_equal(model_getdelim(&lines[0], &capacities[0], delimiter, ours), length);
    if (length > 0)
        assert_memory_equal(lines[0], lines[1], length + 1);
    free(lines[0]);
    free(lines[1]);
}

static void compare_one_operation(Random *random, FILE *ours, FILE *theirs, size_t size) {
    char our_bytes[TEXT_SIZE] = "";
    char their_bytes[TEXT_SIZE] = "";
    int count = (int)random_below(random, 6);
    switch (random_below(random, 7)) {
    case 0:
        assert_int_equal(model_getc(ours), getc(theirs));
        break;
    case 1: {
        int c = getc(theirs);
        assert_int_equal(model_fgetc(ours), c);
        assert_int_equal(model_ungetc(c, ours), ungetc(c, theirs));
        break;
    }
    case 2:
        assert_int_equal(model_fread(our_bytes, 2, count, ours),
                         fread(their_bytes, 2, count, theirs));
        break;
    case 3:
        assert_int_equal(!model_fgets(our_bytes, count, ours), !fgets(their_bytes, count, theirs));
        break;
    case 4:
        compare_delimited_line(ours, theirs, count % 2 ? '\n' : 0xff);
        break;
    case 5: {
        long target = random_below(random, size + 1);
        int whence = count % 3;
        long origins[] = {[SEEK_SET] = 0, [SEEK_CUR] = ftell(theirs), [SEEK_END] = (long)size};
        long offset = target - origins[whence];
        assert_int_equal(model_fseek(ours, offset, whence), fseek(theirs, offset, whence));
        break;
    }
    default:
        model_clearerr(ours);
        clearerr(theirs);
    }
    assert_memory_equal(our_bytes, their_bytes, TEXT_SIZE);
    assert_int_equal(model_ftell(ours), ftell(theirs));
    assert_int_equal(model_feof(ours), feof(theirs));
    assert_int_equal(model_ferror(ours), ferror(theirs));
}

static FILE *open_in_turn(int turn, char *text, size_t size) {
    switch (turn % 6) {
    case 0:
        return stdin;
    case 1:
        return model_fopen("/dev/stdin", "rb");
    case 2:
        return model_fdopen(model_open("/dev/stdin", O_RDONLY), "r");
    case 3:
        return model_freopen("/dev/stdin", "r", real_file_of("other", 5));
    case 4:
        fake_input("", 0);
        return model_fmemopen(text, size, "r");
    default:
        fake_input("", 0);
        return real_file_of(text, size);
    }
}

static void streams_behave_like_a_regular_file(void **state) {
    (void)state;
    Random random = {1};
    char text[TEXT_SIZE];
    for (int round = 0; round < ROUNDS / 20; round++) {
        size_t size = random_text(&random, text, "a|bc|\n|\xff|0123456789", 12);
        text[random_below(&random, 2 * size)] = '\0';
        fake_input(text, size);
        FILE *ours = open_in_turn(round, text, size);
        FILE *theirs = real_file_of(text, size);
        for (int step = 0; step < 30; step++)
            compare_one_operation(&random, ours, theirs, size);
        assert_int_equal(model_fclose(ours), 0);
        fclose(theirs);
    }
}

static void descriptor_zero_behaves_like_a_regular_file(void **state) {
    (void)state;
    static const char text[] = "some\0bytes";
    fake_input(text, sizeof text);
    FILE *file = real_file_of(text, sizeof text);
    Random random = {2};
    for (int round = 0; round < ROUNDS / 10; round++) {
        char ours[TEXT_SIZE] = "";
        char theirs[TEXT_SIZE] = "";
        size_t count = random_below(&random, 8);
        assert_int_equal(model_read(0, ours, count), read(fileno(file), theirs, count));
        assert_memory_equal(ours, theirs, TEXT_SIZE);
        long offset = (long)random_below(&random, 20) - 12;
        int whence = (int)random_below(&random, 3);
        assert_int_equal(model_lseek(0, offset, whence), lseek(fileno(file), offset, whence));
    }
    fclose(file);
    struct stat status;
    assert_int_equal(model_fstat(model_fileno(stdin), &status), 0);
    assert_true(S_ISREG(status.st_mode));
    assert_int_equal(status.st_size, sizeof text);
    assert_false(model_isatty(0));
}

static void pushed_back_bytes_come_first(void **state) {
    (void)state;
    fake_input("abc", 3);
    assert_int_equal(model_getchar(), 'a');
    fpos_t place;
    assert_int_equal(model_fgetpos(stdin, &place), 0);
    model_ungetc('y', stdin);
    model_ungetc('x', stdin);
    char line[TEXT_SIZE];
    assert_string_equal(model_fgets(line, sizeof line, stdin), "xybc");
    assert_int_equal(model_fsetpos(stdin, &place), 0);
    assert_int_equal(model_getchar(), 'b');
}

static void a_long_line_grows_its_buffer(void **state) {
    (void)state;
    char text[1000];
    memset(text, 'x', sizeof text);
    fake_input(text, sizeof text);
    size_t capacity = 1;
    char *line = malloc(capacity);
    assert_int_equal(model_getline(&line, &capacity, stdin), sizeof text);
    assert_true(capacity > sizeof text);
    assert_int_equal(strspn(line, "x"), sizeof text);
    free(line);
}

static void the_standard_streams_stay_open(void **state) {
    (void)state;
    FILE *const files[] = {stdin, stdout, stderr};
    for (int descriptor = 0; descriptor < 3; descriptor++) {
        int flags = fcntl(descriptor, F_GETFD);
        assert_int_equal(model_close(descriptor), 0);
        assert_int_equal(model_fclose(files[descriptor]), 0);
        assert_int_equal(fcntl(descriptor, F_GETFD), flags);
    }
    assert_null(model_freopen("/dev/null", "r", stdin));
}

static void opening_too_often_fails_cleanly(void **state) {
    (void)state;
    int descriptors[TEXT_SIZE];
    int count = 0;
    while (count < TEXT_SIZE && (descriptors[count] = model_open("/dev/stdin", O_RDONLY)) >= 0)
        count++;
    assert_int_equal(errno, EMFILE);
    assert_in_range(count, 8, TEXT_SIZE - 1);
    while (count > 0)
        assert_int_equal(model_close(descriptors[--count]), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(streams_behave_like_a_regular_file),
        cmocka_unit_test(descriptor_zero_behaves_like_a_regular_file),
        cmocka_unit_test(pushed_back_bytes_come_first),
        cmocka_unit_test(a_long_line_grows_its_buffer),
        cmocka_unit_test(the_standard_streams_stay_open),
        cmocka_unit_test(opening_too_often_fails_cleanly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
