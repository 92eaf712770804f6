/* Another program, run with no shell and read through two pipes. */
#ifndef PINNA_PLATFORM_CHILD_H
#define PINNA_PLATFORM_CHILD_H

#include <stdbool.h>
#include <stddef.h>

/* The descriptor under which a child finds the first of the files that it is given. */
enum { CHILD_FIRST_FILE = 3, CHILD_MOST_FILES = 8 };

/* A zeroed one is not running. */
typedef struct child {
    long id;
    int output;   /* its standard output */
    int messages; /* its standard error; its standard input is empty */
} child;

/* `arguments[0]` is sought in PATH, and the list ends in NULL. The variables whose names start with
 * any of `hidden`, which ends in NULL too, are left out of its environment. Returns 0 or an errno.
 *
 * It gets a process group of its own, so that a terminal's Ctrl-C reaches only its parent.
 * On Windows and in WebAssembly it fails with ENOSYS. */
int child_start(child *self, const char *const *arguments, const char *const *hidden,
                const int *files, size_t file_count);

typedef enum child_pipe { CHILD_OUTPUT, CHILD_MESSAGES } child_pipe;

/* Waits until one of its pipes has bytes or has ended. Messages come first. Close a pipe that has
 * ended, and set it to NO_FILE, before the next call. */
child_pipe child_await(const child *self);

typedef enum child_fate {
    CHILD_EXITED,
    CHILD_KILLED,
    CHILD_VANISHED /* this process ignores its children's ends, so the system kept no record */
} child_fate;

typedef struct child_end {
    child_fate fate;
    int number; /* the exit status, or the signal */
} child_end;

/* Closes its pipes, and waits for it to end. */
child_end child_finish(child *self);

/* Kills it and whatever it has started, and waits for that. One that is not running is allowed. */
void child_stop(child *self);

#endif
