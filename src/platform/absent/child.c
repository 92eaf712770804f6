/* For a system on which no other program can be given open files. No child ever runs. */
#include "platform/child.h"

#include <errno.h>

#include "platform/files.h"

int child_start(child *self, const char *const *arguments, const char *const *hidden,
                const int *files, size_t file_count) {
    (void)arguments;
    (void)hidden;
    (void)files;
    (void)file_count;
    *self = (child){.output = NO_FILE, .messages = NO_FILE};
    return ENOSYS;
}

child_pipe child_await(const child *self) {
    (void)self;
    return CHILD_MESSAGES;
}

child_end child_finish(child *self) {
    (void)self;
    return (child_end){.fate = CHILD_VANISHED};
}

void child_stop(child *self) {
    (void)self;
}
