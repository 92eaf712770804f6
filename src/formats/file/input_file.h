/* Bytes from a file or a pipe. */
#ifndef PINNA_FORMATS_FILE_INPUT_FILE_H
#define PINNA_FORMATS_FILE_INPUT_FILE_H

#include <stdint.h>

#include "base/arena.h"
#include "base/diag.h"
#include "platform/files.h"

typedef struct input_file {
    const char *path; /* as it was given */
    int fd;
    file_status identity; /* of what was opened, even once a copy has taken its place */
    int64_t size;         /* negative for a pipe */

    /* A pipe can be read again only in its head; the rest passes once, in order. */
    uint8_t *head;
    size_t head_bytes;
    int64_t pipe_position;
} input_file;

static inline bool input_file_is_pipe(const input_file *file) {
    return file->size < 0;
}

/* "-" is standard input. Close it even if this fails. */
bool input_file_open(input_file *file, arena *pool, const char *path, diag *log);
void input_file_close(input_file *file);

/* Returns the bytes read, which are fewer only at the end; or minus an errno. Threads may share a
 * file, but not a pipe. */
int64_t input_file_read(input_file *file, int64_t offset, void *out, size_t count);

/* Fails unless all the bytes are there. */
bool input_file_read_all(input_file *file, int64_t offset, void *out, size_t count, diag *log);

/* Copies a pipe into a temporary file, which then takes its place. Nothing past the head may
 * have been read yet. */
bool input_file_make_seekable(input_file *file, diag *log);

#endif
