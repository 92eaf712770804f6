/* Files, pipes and folders. An open one is a descriptor, which no child process inherits.
 * On Windows too, a path is UTF-8, and bytes pass unchanged.
 *
 * A function that returns a descriptor or a count returns minus an errno on failure. Any other that
 * returns an int returns 0 or an errno. */
#ifndef PINNA_PLATFORM_FILES_H
#define PINNA_PLATFORM_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FILE_PATH_BYTES = 4096 };
enum { NO_FILE = -1, STANDARD_INPUT = 0, STANDARD_OUTPUT = 1, STANDARD_ERROR = 2 };

typedef enum file_type {
    FILE_TYPE_NONE, /* of a zeroed status */
    FILE_TYPE_REGULAR,
    FILE_TYPE_FOLDER,
    FILE_TYPE_CHARACTER_DEVICE, /* such as a terminal, or /dev/null */
    FILE_TYPE_OTHER
} file_type;

typedef struct file_status {
    file_type type;
    int64_t bytes;
    uint64_t device;
    uint64_t number;   /* on that device */
    double modified_s; /* since 1970 */
} file_status;

/* These follow links. On failure the status is zeroed. */
int file_status_of_path(const char *path, file_status *status);
int file_status_of(int fd, file_status *status);

/* Whether they are one file, by whatever names they were found. */
bool file_is_same(const file_status *a, const file_status *b);

bool file_exists(const char *path);
bool file_is_terminal(int fd);

/* The absolute path, with no links in it. */
int file_real_path(const char *path, char out[FILE_PATH_BYTES]);

int folder_create(const char *path);

int file_open_to_read(const char *path);

/* For a pipe or a device that exists. A regular file is written through draft.h instead. */
int file_open_to_write(const char *path);

/* A new file in the folder that TMPDIR names. The caller removes it. */
int file_open_temporary(char path[FILE_PATH_BYTES]);

/* Another descriptor for the same file, with the same position. */
int file_duplicate(int fd);

/* A negative descriptor is allowed. */
void file_close(int fd);

/* These read fewer than `count` bytes only at the end. Threads may share a file in the second. */
int64_t file_read(int fd, void *out, size_t count);
int64_t file_read_at(int fd, int64_t offset, void *out, size_t count);

/* Gives what a pipe holds, and waits only if that is nothing. Returns 0 at the end. */
int64_t file_read_some(int fd, void *out, size_t most_bytes);

/* Writes all of the bytes. */
int file_write(int fd, const void *bytes, size_t count);
int file_seek(int fd, int64_t offset);

/* A hint that the disk may start on the file's first bytes, since they will not change again. */
void file_start_saving(int fd, int64_t bytes);

#endif
