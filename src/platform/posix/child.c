#include "platform/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "platform/files.h"

#if defined(__APPLE__)
/* A shared library on macOS cannot name the variable itself. */
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#elif !defined(_GNU_SOURCE)
extern char **environ;
#endif

enum { MOST_DESCRIPTORS = CHILD_FIRST_FILE + CHILD_MOST_FILES };
enum { READ_END, WRITE_END };

/* The most that Linux allows by default. With its usual 64 KiB, a decoder and its reader would
 * wait for each other every few milliseconds. */
enum { OUTPUT_PIPE_BYTES = 1 << 20 };

static int open_pipe(int ends[2]) {
#ifdef HAVE_PIPE2
    return pipe2(ends, O_CLOEXEC) == 0 ? 0 : errno;
#else
    if (pipe(ends) != 0)
        return errno;
    fcntl(ends[READ_END], F_SETFD, FD_CLOEXEC);
    fcntl(ends[WRITE_END], F_SETFD, FD_CLOEXEC);
    return 0;
#endif
}

static bool is_hidden(const char *variable, const char *const *hidden) {
    for (; *hidden; hidden++)
        if (strncmp(variable, *hidden, strlen(*hidden)) == 0)
            return true;
    return false;
}

/* The caller frees the list, whose texts are this process's own. NULL when memory runs out. */
static char **environment_without(const char *const *hidden) {
    size_t count = 0;
    while (environ && environ[count])
        count++;

    char **kept = calloc(count + 1, sizeof *kept);
    size_t kept_count = 0;
    for (size_t i = 0; kept && i < count; i++) {
        if (!is_hidden(environ[i], hidden)) {
            kept[kept_count] = environ[i];
            kept_count++;
        }
    }
    return kept;
}

/* A child would otherwise inherit the signals that this thread blocks, and an ignored SIGPIPE. */
static void set_attributes(posix_spawnattr_t *attributes) {
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(attributes, &signals);

    sigaddset(&signals, SIGPIPE);
    posix_spawnattr_setsigdefault(attributes, &signals);
    posix_spawnattr_setpgroup(attributes, 0);
    posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                             POSIX_SPAWN_SETPGROUP);
}

static int spawn_with(child *self, const char *const *arguments, const char *const *hidden,
                      const posix_spawn_file_actions_t *actions) {
    posix_spawnattr_t attributes;
    int error = posix_spawnattr_init(&attributes);
    if (error)
        return error;
    set_attributes(&attributes);

    pid_t id = 0;
    char **environment = environment_without(hidden);
    if (environment)
        error = posix_spawnp(&id, arguments[0], actions, &attributes, (char *const *)arguments,
                             environment);
    else
        error = ENOMEM;
    if (!error)
        self->id = id;

    free(environment);
    posix_spawnattr_destroy(&attributes);
    return error;
}

/* The child's descriptor n becomes `descriptors[n]`, from 1 on. */
static int spawn(child *self, const char *const *arguments, const char *const *hidden,
                 const int *descriptors, size_t count) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_addopen(&actions, STANDARD_INPUT, "/dev/null", O_RDONLY, 0);

    /* Each is first copied above all the targets, so that none is overwritten before its turn. */
    int copies[MOST_DESCRIPTORS];
    size_t target = STANDARD_OUTPUT;
    for (; target < count && !error; target++) {
        copies[target] = fcntl(descriptors[target], F_DUPFD_CLOEXEC, MOST_DESCRIPTORS);
        if (copies[target] < 0)
            error = errno;
        else
            error = posix_spawn_file_actions_adddup2(&actions, copies[target], (int)target);
    }
    if (!error)
        error = spawn_with(self, arguments, hidden, &actions);

    for (size_t copied = STANDARD_OUTPUT; copied < target; copied++)
        file_close(copies[copied]);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static void close_pipes(child *self) {
    file_close(self->output);
    file_close(self->messages);
    self->output = NO_FILE;
    self->messages = NO_FILE;
}

int child_start(child *self, const char *const *arguments, const char *const *hidden,
                const int *files, size_t file_count) {
    int output[2] = {NO_FILE, NO_FILE};
    int messages[2] = {NO_FILE, NO_FILE};
    int error = open_pipe(output);
    if (!error)
        error = open_pipe(messages);
    *self = (child){.output = output[READ_END], .messages = messages[READ_END]};

    if (!error) {
#ifdef F_SETPIPE_SZ
        (void)fcntl(self->output, F_SETPIPE_SZ, OUTPUT_PIPE_BYTES);
#endif
        int descriptors[MOST_DESCRIPTORS] = {
            [STANDARD_OUTPUT] = output[WRITE_END], [STANDARD_ERROR] = messages[WRITE_END]};
        memcpy(descriptors + CHILD_FIRST_FILE, files, file_count * sizeof *files);
        error = spawn(self, arguments, hidden, descriptors, CHILD_FIRST_FILE + file_count);
    }

    file_close(output[WRITE_END]);
    file_close(messages[WRITE_END]);
    if (error)
        close_pipes(self);
    return error;
}

child_pipe child_await(const child *self) {
    /* poll() passes over a negative descriptor. */
    struct pollfd pipes[] = {[CHILD_OUTPUT] = {.fd = self->output, .events = POLLIN},
                             [CHILD_MESSAGES] = {.fd = self->messages, .events = POLLIN}};
    const int for_ever = -1;
    while (poll(pipes, 2, for_ever) < 0 && errno == EINTR)
        continue;

    bool has_message = pipes[CHILD_MESSAGES].revents != 0 || self->output < 0;
    return has_message ? CHILD_MESSAGES : CHILD_OUTPUT;
}

child_end child_finish(child *self) {
    close_pipes(self);
    pid_t id = (pid_t)self->id;
    self->id = 0;

    int status = 0;
    while (waitpid(id, &status, 0) < 0)
        if (errno != EINTR)
            return (child_end){.fate = CHILD_VANISHED};

    if (WIFSIGNALED(status))
        return (child_end){.fate = CHILD_KILLED, .number = WTERMSIG(status)};
    return (child_end){.fate = CHILD_EXITED, .number = WEXITSTATUS(status)};
}

void child_stop(child *self) {
    if (self->id == 0)
        return;

    kill(-(pid_t)self->id, SIGKILL);
    child_finish(self);
}
