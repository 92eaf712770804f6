#include "platform/live/file_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "platform/clock.h"

#define NAP_S 0.005

/* All links to a file lead to one lock. */
static int name_lock(file_lock *self, const char *file_path) {
    char real_path[FILE_PATH_BYTES];
    const char *path = file_real_path(file_path, real_path) == 0 ? real_path : file_path;
    const char *slash = strrchr(path, '/');
    int folder_bytes = slash ? (int)(slash - path) + 1 : 0;

    int length = snprintf(self->path, sizeof self->path, "%.*s.%s.lock", folder_bytes, path,
                          path + folder_bytes);
    if (length >= FILE_PATH_BYTES)
        return ENAMETOOLONG;

    snprintf(self->folder, sizeof self->folder, "%.*s.", folder_bytes, path);
    return 0;
}

/* The last holder removes the lock's file, and may have done so since this one opened it. */
static bool still_has_name(const file_lock *self) {
    file_status opened;
    file_status named;
    if (file_status_of(self->fd, &opened) != 0 || file_status_of_path(self->path, &named) != 0)
        return false;
    return file_is_same(&opened, &named);
}

static int try_lock(file_lock *self) {
    self->fd = open(self->path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (self->fd < 0)
        return errno;

    int error = flock(self->fd, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    if (error == 0 && still_has_name(self))
        return 0;

    close(self->fd);
    return error == 0 || error == EWOULDBLOCK ? EBUSY : error;
}

int file_lock_take(file_lock *self, const char *file_path, double wait_s) {
    int error = name_lock(self, file_path);
    if (error)
        return error;

    double until_s = clock_now_s() + wait_s;
    error = try_lock(self);
    while (error == EBUSY && clock_now_s() < until_s) {
        clock_sleep_s(NAP_S);
        error = try_lock(self);
    }
    return error;
}

void file_lock_release(file_lock *self) {
    /* Some file systems cannot do this for a folder, and have no other way. */
    int folder = open(self->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }

    unlink(self->path);
    close(self->fd);
}
