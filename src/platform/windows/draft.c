/* Windows has no nameless files, so a draft has a name from the start. It takes the rights that its
 * folder gives to a new file. */
#include "platform/draft.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "platform/windows/win32.h"

/* The length of a path's folder or drive, with its last separator; 0 for a bare name. */
static int folder_length(const char *path) {
    int length = 0;
    for (int i = 0; path[i]; i++)
        if (strchr("/\\:", path[i]))
            length = i + 1;
    return length;
}

/* A target that exists is found through its links, and must be one that could be written to. */
static int find_target(file_draft *self, const char *path) {
    int error = file_real_path(path, self->target);
    if (error == ENOENT && *path) {
        int length = snprintf(self->target, sizeof self->target, "%s", path);
        return length < FILE_PATH_BYTES ? 0 : ENAMETOOLONG;
    }
    if (error)
        return error;

    int fd = file_open_to_write(self->target);
    file_close(fd);
    self->target_is_protected = fd < 0;
    return fd < 0 ? -fd : 0;
}

int draft_open(file_draft *self, const char *target_path) {
    *self = (file_draft){.fd = NO_FILE};
    int error = find_target(self, target_path);
    if (error)
        return error;

    char start[sizeof self->name];
    snprintf(start, sizeof start, "%.*s.pinna-", folder_length(self->target), self->target);
    int fd = win32_create_unused(start, self->name, sizeof self->name);
    if (fd < 0) {
        self->name[0] = '\0';
        return -fd;
    }

    self->fd = fd;
    return 0;
}

int draft_save(file_draft *self) {
    return FlushFileBuffers(win32_handle_of(self->fd)) ? 0 : win32_errno();
}

int draft_publish(file_draft *self) {
    wchar_t name[FILE_PATH_BYTES];
    wchar_t target[FILE_PATH_BYTES];
    int error = win32_widen(self->name, name);
    if (!error)
        error = win32_widen(self->target, target);
    if (error)
        return error;

    if (!MoveFileExW(name, target, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
        return win32_errno();
    self->name[0] = '\0';
    return 0;
}

void draft_close(file_draft *self) {
    file_close(self->fd);

    wchar_t name[FILE_PATH_BYTES];
    if (self->name[0] && win32_widen(self->name, name) == 0)
        DeleteFileW(name);
    self->fd = NO_FILE;
    self->name[0] = '\0';
}
