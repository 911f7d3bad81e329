#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

#include "base/file.h"

static int enter_new_folder(void **state) {
    char *folder = *state = string_copy("/tmp/dripstone-test-XXXXXX");
    return mkdtemp(folder) ? chdir(folder) : -1;
}

// Tests use only these two names, so this fails if a draft has been left behind.
static int remove_folder(void **state) {
    unlink("file");
    unlink("link");
    int status = rmdir(*state);
    free(*state);
    return status;
}

static bool replace(const char *path, const char *string, Error *error) {
    return file_replace(path, &(Text){.items = (uint8_t *)string, .count = strlen(string)}, error);
}

static void expect_content(const char *path, const char *expected) {
    Text content = {0};
    Error error;
    assert_true(file_read(path, 100, &content, &error));
    assert_string_equal(text_string(&content), expected);
    array_free(&content);
}

static void all_bytes_come_back_up_to_the_limit(void **state) {
    (void)state;
    Text written = {0};
    Text read = {0};
    Error error;
    for (size_t i = 0; i < 1 << 17; i++)
        array_push(&written, i % 257);
    assert_true(file_replace("file", &written, &error));
    assert_true(file_read("file", written.count, &read, &error));
    assert_true(text_equal(&read, &written));
    assert_false(file_read("file", written.count - 1, &read, &error));
    assert_string_equal(error.message, "file is larger than 131071 bytes");
    array_free(&written);
    array_free(&read);
}

static void replacing_keeps_links_and_permissions(void **state) {
    (void)state;
    Error error;
    struct stat status;
    assert_true(replace("file", "the old content", &error));
    assert_int_equal(chmod("file", 0640), 0);
    assert_int_equal(symlink("file", "link"), 0);
    assert_true(replace("link", "new", &error));
    expect_content("file", "new");
    assert_int_equal(lstat("link", &status), 0);
    assert_true(S_ISLNK(status.st_mode));
    assert_int_equal(stat("file", &status), 0);
    assert_int_equal(status.st_mode & ALLPERMS, 0640);
}

static void a_pipe_is_written_to_and_not_replaced(void **state) {
    (void)state;
    Error error;
    char received[8] = {0};
    assert_int_equal(mkfifo("file", 0600), 0);
    int reader = open("file", O_RDONLY | O_NONBLOCK);
    assert_true(replace("file", "through", &error));
    assert_int_equal(read(reader, received, sizeof received - 1), strlen("through"));
    assert_string_equal(received, "through");
    close(reader);
}

static void a_write_that_fails_halfway_leaves_the_old_file(void **state) {
    (void)state;
    Error error;
    struct rlimit usual;
    assert_true(replace("file", "old", &error));
    signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    bool replaced = replace("file", "more than fits", &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_false(replaced);
    assert_string_equal(error.message, "cannot write file: File too large");
    expect_content("file", "old");
}

static void a_path_that_cannot_be_written_is_named(void **state) {
    (void)state;
    Error error;
    assert_true(file_check_writable("file", &error));
    assert_false(file_check_writable(".", &error));
    assert_string_equal(error.message, "cannot write .: it is a folder");
    assert_false(file_check_writable("absent/file", &error));
    assert_false(replace("absent/other", "", &error));
    assert_string_equal(error.message, "cannot write absent/other: No such file or directory");
}

#define test_in_new_folder(test) \
    cmocka_unit_test_setup_teardown(test, enter_new_folder, remove_folder)

int main(void) {
    const struct CMUnitTest tests[] = {
        test_in_new_folder(all_bytes_come_back_up_to_the_limit),
        test_in_new_folder(replacing_keeps_links_and_permissions),
        test_in_new_folder(a_pipe_is_written_to_and_not_replaced),
        test_in_new_folder(a_write_that_fails_halfway_leaves_the_old_file),
        test_in_new_folder(a_path_that_cannot_be_written_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
