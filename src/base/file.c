#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 1 << 16 };

static bool is_standard_stream(const char *path) {
    return strcmp(path, "-") == 0;
}

static bool cannot(const char *verb, const char *path, Error *error) {
    return failure(error, "cannot %s %s: %s", verb, path, strerror(errno));
}

bool file_read(const char *path, size_t limit, Text *content, Error *error) {
    FILE *file = is_standard_stream(path) ? stdin : fopen(path, "rbe");
    if (!file)
        return cannot("read", path, error);
    size_t total = 0;
    for (size_t count = CHUNK; count == CHUNK && total <= limit; total += count) {
        array_reserve(content, content->count + CHUNK);
        count = fread(content->items + content->count, 1, CHUNK, file);
        content->count += count;
    }
    bool ok = !ferror(file) || cannot("read", path, error);
    if (file != stdin)
        fclose(file);
    return ok && (total <= limit || failure(error, "%s is larger than %zu bytes", path, limit));
}

static bool write_and_close(FILE *file, const Text *content) {
    if (!file)
        return false;
    bool written = !content->count || fwrite(content->items, content->count, 1, file) == 1;
    return (file == stdout ? fflush(file) : fclose(file)) == 0 && written;
}

bool file_replace(const char *path, const Text *content, Error *error) {
    if (is_standard_stream(path))
        return write_and_close(stdout, content) || cannot("write", "the output", error);
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) // a device or a pipe must stay one
        return write_and_close(fopen(path, "wbe"), content) || cannot("write", path, error);

    char *resolved = realpath(path, NULL); // a symbolic link must stay one too
    const char *target = resolved ? resolved : path;
    char *draft = string_format("%s.%ld.tmp", target, (long)getpid());
    bool ok = write_and_close(fopen(draft, "wbe"), content) &&
              (!exists || chmod(draft, old.st_mode & ALLPERMS) == 0) && rename(draft, target) == 0;
    if (!ok) {
        cannot("write", path, error);
        unlink(draft);
    }
    free(draft);
    free(resolved);
    return ok;
}

bool file_check_writable(const char *path, Error *error) {
    struct stat old;
    if (is_standard_stream(path))
        return true;
    if (stat(path, &old) == 0 && !S_ISREG(old.st_mode))
        return !S_ISDIR(old.st_mode) || failure(error, "cannot write %s: it is a folder", path);
    char *copy = string_copy(path);
    bool ok = access(dirname(copy), W_OK | X_OK) == 0 || cannot("write", path, error);
    free(copy);
    return ok;
}

bool path_has_suffix(const char *path, const char *suffix) {
    size_t length = strlen(path);
    return length >= strlen(suffix) && strcmp(path + length - strlen(suffix), suffix) == 0;
}
