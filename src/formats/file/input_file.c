/* A reader looks at a file's header several times and in any order, but a pipe gives each byte
 * once. So a pipe's first bytes, its head, are kept:
 *
 *     |---- head ----|---- passed, and gone ----|---- still to come ---
 *     0          head_bytes               pipe_position
 *
 * A read may lie in the head, or from `pipe_position` on. That is enough for audio whose metadata
 * comes first. For any other, the reader has the whole pipe copied to a temporary file. */
#include "formats/file/input_file.h"

#include <errno.h>
#include <string.h>

#include "base/numeric.h"
#include "formats/file/temporary.h"

enum { HEAD_BYTES = 1 << 18 };

static bool open_descriptor(input_file *file, const char *path, diag *log) {
    bool is_standard = strcmp(path, "-") == 0;
    int fd = is_standard ? file_duplicate(STANDARD_INPUT) : file_open_to_read(path);
    if (fd < 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_INPUT, "open it", -fd);
    file->fd = fd;

    int error = file_status_of(fd, &file->identity);
    if (error)
        return FAIL_SYSTEM(log, PINNA_ERROR_INPUT, "open it", error);
    return true;
}

static bool read_head(input_file *file, arena *pool, diag *log) {
    file->head = arena_alloc(pool, HEAD_BYTES, 1);
    if (!file->head)
        return FAIL_MEMORY(log);

    int64_t got = file_read(file->fd, file->head, HEAD_BYTES);
    if (got < 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_INPUT, "read it", (int)-got);
    if (got == 0)
        return FAIL_INPUT(log, "it is empty");
    file->head_bytes = (size_t)got;
    file->pipe_position = got;

    /* A pipe that has ended already costs little to copy, and then its size is known. */
    if (got < HEAD_BYTES)
        return input_file_make_seekable(file, log);
    return true;
}

bool input_file_open(input_file *file, arena *pool, const char *path, diag *log) {
    *file = (input_file){.path = arena_copy_text(pool, path), .fd = NO_FILE, .size = -1};
    if (!file->path)
        return FAIL_MEMORY(log);
    if (!open_descriptor(file, path, log))
        return false;

    if (file->identity.type == FILE_TYPE_FOLDER)
        return FAIL_INPUT(log, "it is a folder; name the files in it");
    if (file_is_terminal(file->fd))
        return FAIL_INPUT(log, "it is a terminal; pipe audio in, or name a file");
    if (file->identity.type != FILE_TYPE_REGULAR)
        return read_head(file, pool, log);

    file->size = file->identity.bytes;
    if (file->size == 0)
        return FAIL_INPUT(log, "it is empty");
    return true;
}

void input_file_close(input_file *file) {
    file_close(file->fd);
    file->fd = NO_FILE;
}

/* Reads from the part of a pipe that is still to come. */
static int64_t read_onward(input_file *file, int64_t offset, uint8_t *out, size_t count) {
    if (offset < file->pipe_position)
        return -ESPIPE;

    /* The bytes before `offset` are read into `out` too, and dropped. */
    while (file->pipe_position < offset) {
        size_t unwanted = (size_t)(offset - file->pipe_position);
        int64_t dropped = file_read(file->fd, out, MIN(unwanted, count));
        if (dropped <= 0)
            return dropped;
        file->pipe_position += dropped;
    }

    int64_t got = file_read(file->fd, out, count);
    if (got > 0)
        file->pipe_position += got;
    return got;
}

static int64_t read_pipe(input_file *file, int64_t offset, uint8_t *out, size_t count) {
    size_t from_head = 0;
    if (offset < (int64_t)file->head_bytes) {
        from_head = MIN(count, file->head_bytes - (size_t)offset);
        memcpy(out, file->head + offset, from_head);
    }
    if (from_head == count)
        return (int64_t)count;

    int64_t got =
        read_onward(file, offset + (int64_t)from_head, out + from_head, count - from_head);
    return got < 0 ? got : (int64_t)from_head + got;
}

int64_t input_file_read(input_file *file, int64_t offset, void *out, size_t count) {
    if (input_file_is_pipe(file))
        return read_pipe(file, offset, out, count);
    return file_read_at(file->fd, offset, out, count);
}

bool input_file_read_all(input_file *file, int64_t offset, void *out, size_t count, diag *log) {
    int64_t got = input_file_read(file, offset, out, count);
    if (got < 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_INPUT, "read it", (int)-got);
    if ((size_t)got < count)
        return FAIL_INPUT(log, "it is cut short at byte %lld", (long long)(offset + got));
    return true;
}

/* Copies the head, and then the rest of the pipe by way of the head's buffer. */
static bool copy_pipe(input_file *file, int copy, int64_t *copied_bytes, diag *log) {
    int64_t got = (int64_t)file->head_bytes;
    while (got > 0) {
        int error = file_write(copy, file->head, (size_t)got);
        if (error)
            return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT,
                               "keep a temporary copy of it (TMPDIR names the folder)", error);
        *copied_bytes += got;
        got = file_read(file->fd, file->head, HEAD_BYTES);
    }

    if (got < 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_INPUT, "read it", (int)-got);
    return true;
}

bool input_file_make_seekable(input_file *file, diag *log) {
    if (!input_file_is_pipe(file))
        return true;

    int copy = temporary_file_open(log);
    if (copy < 0)
        return false;

    int64_t copied_bytes = 0;
    bool is_copied = copy_pipe(file, copy, &copied_bytes, log);

    file_close(file->fd);
    file->fd = copy;
    file->size = copied_bytes;
    return is_copied;
}
