#include "io/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { NAMES_TRIED = 1000 };

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

static void self_path(int fd, char path[32]) {
    text_format(path, 32, "/proc/self/fd/%d", fd);
}

/* Gives the draft a hidden name that nothing else has, creating it if it is not open yet. */
static bool name_draft(output_file *file) {
    char self[32];
    self_path(file->fd, self);
    for (int attempt = 0; attempt < NAMES_TRIED; attempt++) {
        text_format(file->draft, sizeof file->draft, "%.*s.pinna-%ld-%d.part",
                    folder_length(file->target), file->target, (long)getpid(), attempt);
        if (file->fd >= 0
                ? linkat(AT_FDCWD, self, AT_FDCWD, file->draft, AT_SYMLINK_FOLLOW) == 0
                : (file->fd = open(file->draft, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) >= 0)
            return true;
        if (errno != EEXIST)
            break;
    }
    file->draft[0] = '\0';
    return false;
}

static bool open_draft(output_file *file) {
    char folder[PATH_MAX + 2], self[32];
    text_format(folder, sizeof folder, "%.*s.", folder_length(file->target), file->target);
    file->fd = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    self_path(file->fd, self);
    if (file->fd >= 0 && access(self, F_OK) == 0)
        return true;
    /* Network and FAT file systems have no nameless files, and naming one needs /proc. */
    output_file_close(file);
    return name_draft(file);
}

static bool differs(const struct stat *target, const struct stat *input, diag *log) {
    return !S_ISREG(target->st_mode) || input->st_dev != target->st_dev ||
           input->st_ino != target->st_ino ||
           FAIL(log, PINNA_ERROR_OUTPUT, "the output would replace an input; choose another name");
}

bool output_spares(const char *path, const char *input_path, diag *log) {
    struct stat target, input;
    const char *outer_file = log->file;
    log->file = path;
    bool spares = !input_path || stat(path, &target) != 0 || stat(input_path, &input) != 0 ||
                  differs(&target, &input, log);
    log->file = outer_file;
    return spares;
}

bool output_file_open(output_file *file, const char *path, const struct stat *input, diag *log) {
    struct stat earlier;
    bool standard = !strcmp(path, "-");
    *file = (output_file){.fd = -1};
    bool exists = (standard ? fstat(STDOUT_FILENO, &earlier) : stat(path, &earlier)) == 0;
    if (!exists && (errno != ENOENT || !*path))
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "create it", errno);
    if (exists && input && !differs(&earlier, input, log))
        return false;
    if (standard || (exists && !S_ISREG(earlier.st_mode))) {
        file->in_place = true;
        file->fd =
            standard ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_WRONLY | O_CLOEXEC);
        return file->fd >= 0 || FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "write to it", errno);
    }
    /* A link keeps pointing at the new file, and a protected file stays protected. */
    text_format(file->target, sizeof file->target, "%s", path);
    if (exists && (!realpath(path, file->target) || access(path, W_OK) != 0))
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "replace it", errno);
    if (!open_draft(file))
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "create it", errno);
    if (exists)
        (void)fchmod(file->fd, earlier.st_mode & 0777);
    return true;
}

bool output_file_commit(output_file *file, diag *log) {
    if (file->in_place)
        return true;
    /* Some file systems report a full disk only here, and a crash must not leave a hollow file. */
    if (fdatasync(file->fd) != 0 && errno != EINVAL)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "write it", errno);
    if ((!file->draft[0] && !name_draft(file)) || rename(file->draft, file->target) != 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "put it in place", errno);
    file->draft[0] = '\0';
    return true;
}

void output_file_close(output_file *file) {
    if (file->fd >= 0)
        close(file->fd);
    if (file->draft[0])
        unlink(file->draft);
    file->fd = -1;
    file->draft[0] = '\0';
}

bool output_file_save(const char *path, const void *bytes, size_t count, diag *log) {
    output_file file;
    if (output_file_open(&file, path, NULL, log)) {
        int error = output_write_fully(file.fd, bytes, count);
        if (error)
            diag_fail_system(log, PINNA_ERROR_OUTPUT, "write it", error);
        else
            output_file_commit(&file, log);
    }
    output_file_close(&file);
    return log->status == PINNA_OK;
}

int output_write_fully(int fd, const void *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        ssize_t written = write(fd, (const char *)bytes + done, count - done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += written < 0 ? 0 : (size_t)written;
    }
    return 0;
}

int output_make_temporary(char path[PATH_MAX], diag *log) {
    /* /var/tmp is on disk where /tmp may be in memory, and a master is large. */
    const char *folder = secure_getenv("TMPDIR");
    if (!folder || !*folder)
        folder = access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
    text_format(path, PATH_MAX, "%s/pinna-XXXXXX", folder);
    int fd = mkostemp(path, O_CLOEXEC);
    if (fd < 0)
        diag_fail_system(log, PINNA_ERROR_OUTPUT,
                         "create a temporary file (TMPDIR names the folder)", errno);
    return fd;
}

int output_open_temporary(diag *log) {
    char path[PATH_MAX];
    int fd = output_make_temporary(path, log);
    if (fd >= 0)
        unlink(path);
    return fd;
}
