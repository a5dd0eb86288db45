#include "scene/file/input.h"

#include "scene/letters.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include <sys/stat.h>
#include <unistd.h>

bool bvs_input_open(const char *path, int *descriptor, uint64_t *size, bvs_error *error) {
    /* Without O_NONBLOCK, opening a pipe waits for a writer. */
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) {
        return bvs_fail_system(error, BVS_ERROR_INPUT, path, "open", errno);
    }
    struct stat status = {0};
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode)) {
        close(file);
        return bvs_fail_input(error, "%s: is %s", path,
                              S_ISDIR(status.st_mode) ? "a folder, not a file"
                                                      : "not a regular file");
    }
    *descriptor = file;
    *size = (uint64_t)status.st_size;
    return true;
}

static bool read_all(const char *path, int file, char *bytes, size_t size, bvs_error *error) {
    for (size_t done = 0; done < size;) {
        const ssize_t got = read(file, bytes + done, size - done);
        if (got > 0) {
            done += (size_t)got;
        } else if (got == 0) {
            return bvs_fail_input(error, "%s: shrank while it was being read", path);
        } else if (errno != EINTR) {
            return bvs_fail_system(error, BVS_ERROR_INPUT, path, "read", errno);
        }
    }
    bytes[size] = '\0';
    return true;
}

bool bvs_input_read(const char *path, size_t limit, char **bytes, size_t *size, bvs_error *error) {
    int file;
    uint64_t length;
    *bytes = NULL;
    if (!bvs_input_open(path, &file, &length, error)) {
        return false;
    }
    char *buffer = NULL;
    bool ok = length <= limit ||
              bvs_fail_limit(error, "%s: has %llu bytes; the limit for such a file is %zu", path,
                             (unsigned long long)length, limit);
    ok = ok && ((buffer = malloc(length + 1)) != NULL || bvs_fail_memory(error));
    ok = ok && read_all(path, file, buffer, length, error);
    close(file);
    if (!ok) {
        free(buffer);
        return false;
    }
    *bytes = buffer;
    *size = length;
    return true;
}

bool bvs_path_ends_with(const char *path, const char *ending) {
    const size_t length = strlen(path), tail = strlen(ending);
    return length >= tail && bvs_same_letters(path + length - tail, ending, tail);
}

const char *bvs_path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *bvs_path_beside(const char *file, const char *name) {
    const char *slash = strrchr(file, '/');
    const size_t folder = name[0] == '/' || !slash ? 0 : (size_t)(slash - file) + 1;
    const size_t length = strlen(name) + 1;
    char *path = malloc(folder + length);
    if (path) {
        memcpy(path, file, folder);
        memcpy(path + folder, name, length);
    }
    return path;
}

bool bvs_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}
