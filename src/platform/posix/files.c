#include "platform/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/environment.h"

static int error_of(int result) {
    return result < 0 ? errno : 0;
}

static int descriptor_of(int result) {
    return result < 0 ? -errno : result;
}

static file_type type_of(mode_t mode) {
    if (S_ISREG(mode))
        return FILE_TYPE_REGULAR;
    if (S_ISDIR(mode))
        return FILE_TYPE_FOLDER;
    return S_ISCHR(mode) ? FILE_TYPE_CHARACTER_DEVICE : FILE_TYPE_OTHER;
}

/* `result` is what stat() returned. */
static int take_status(int result, const struct stat *found, file_status *status) {
    *status = (file_status){0};
    if (result != 0)
        return errno;

#ifdef __APPLE__
    struct timespec modified = found->st_mtimespec;
#else
    struct timespec modified = found->st_mtim;
#endif
    double modified_s = (double)modified.tv_sec + (double)modified.tv_nsec * 1e-9;
    *status = (file_status){.type = type_of(found->st_mode),
                            .bytes = found->st_size,
                            .device = (uint64_t)found->st_dev,
                            .number = (uint64_t)found->st_ino,
                            .modified_s = modified_s};
    return 0;
}

int file_status_of_path(const char *path, file_status *status) {
    struct stat found;
    int result = stat(path, &found);
    return take_status(result, &found, status);
}

int file_status_of(int fd, file_status *status) {
    struct stat found;
    int result = fstat(fd, &found);
    return take_status(result, &found, status);
}

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool file_is_terminal(int fd) {
    return isatty(fd);
}

int file_real_path(const char *path, char out[FILE_PATH_BYTES]) {
    _Static_assert(FILE_PATH_BYTES >= PATH_MAX, "realpath() may fill that much");
    return realpath(path, out) ? 0 : errno;
}

int folder_create(const char *path) {
    return error_of(mkdir(path, 0777));
}

int file_open_to_read(const char *path) {
    return descriptor_of(open(path, O_RDONLY | O_CLOEXEC));
}

int file_open_to_write(const char *path) {
    return descriptor_of(open(path, O_WRONLY | O_CLOEXEC));
}

int file_open_temporary(char path[FILE_PATH_BYTES]) {
    /* /var/tmp is on disk where /tmp may be in memory, and a master is large. */
    const char *folder = environment_value("TMPDIR");
    if (!folder || !*folder)
        folder = access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
    if (snprintf(path, FILE_PATH_BYTES, "%s/pinna-XXXXXX", folder) >= FILE_PATH_BYTES)
        return -ENAMETOOLONG;

#ifdef HAVE_MKOSTEMP
    return descriptor_of(mkostemp(path, O_CLOEXEC));
#else
    int fd = descriptor_of(mkstemp(path));
    if (fd >= 0)
        fcntl(fd, F_SETFD, FD_CLOEXEC);
    return fd;
#endif
}

int file_duplicate(int fd) {
#ifdef __EMSCRIPTEN__
    /* Emscripten opens the file anew, so the position is copied once and is not shared. */
    int copy = descriptor_of(fcntl(fd, F_DUPFD, 0));
    int64_t position = lseek(fd, 0, SEEK_CUR);
    if (copy >= 0 && position > 0)
        lseek(copy, position, SEEK_SET);
    return copy;
#else
    return descriptor_of(fcntl(fd, F_DUPFD_CLOEXEC, 0));
#endif
}

void file_close(int fd) {
    if (fd >= 0)
        close(fd);
}

#ifdef __EMSCRIPTEN__

/* Emscripten's pread() cuts its offset to 32 bits, and would give the wrong part of a large master.
 * Its lseek() does not, and there is no other thread to see the position move. */
int64_t file_read_at(int fd, int64_t offset, void *out, size_t count) {
    int64_t position = lseek(fd, 0, SEEK_CUR);
    if (position < 0 || lseek(fd, offset, SEEK_SET) < 0)
        return -errno;

    int64_t got = file_read(fd, out, count);
    lseek(fd, position, SEEK_SET);
    return got;
}

#else

int64_t file_read_at(int fd, int64_t offset, void *out, size_t count) {
    if (offset < 0)
        return -EINVAL;

    size_t done = 0;
    while (done < count) {
        ssize_t got = pread(fd, (char *)out + done, count - done, offset + (int64_t)done);
        if (got == 0)
            break;
        if (got > 0)
            done += (size_t)got;
        else if (errno != EINTR)
            return -errno;
    }
    return (int64_t)done;
}

#endif

int64_t file_read_some(int fd, void *out, size_t most_bytes) {
    ssize_t got = read(fd, out, most_bytes);
    while (got < 0 && errno == EINTR)
        got = read(fd, out, most_bytes);
    return got < 0 ? -errno : got;
}

int file_write(int fd, const void *bytes, size_t count) {
    size_t done = 0;
    while (done < count) {
        ssize_t written = write(fd, (const char *)bytes + done, count - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

int file_seek(int fd, int64_t offset) {
    return lseek(fd, offset, SEEK_SET) < 0 ? errno : 0;
}

void file_start_saving(int fd, int64_t bytes) {
#ifdef HAVE_SYNC_FILE_RANGE
    sync_file_range(fd, 0, bytes, SYNC_FILE_RANGE_WRITE);
#else
    (void)fd;
    (void)bytes;
#endif
}
