/* The calls on files that are the same on every system. */
#include "platform/files.h"

bool file_is_same(const file_status *a, const file_status *b) {
    return a->type != FILE_TYPE_NONE && a->device == b->device && a->number == b->number;
}

int64_t file_read(int fd, void *out, size_t count) {
    size_t done = 0;
    while (done < count) {
        int64_t got = file_read_some(fd, (char *)out + done, count - done);
        if (got < 0)
            return got;
        if (got == 0)
            break;
        done += (size_t)got;
    }
    return (int64_t)done;
}
