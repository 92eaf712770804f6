/* A blind listening test, for the command. All calls come from the control thread.
 *
 *     test file -> plan -> survey: the gain of each stimulus
 *                   |
 *                   +-> preparer -> workshop -> a trial's stimuli -> booth -> device
 *                   |                                                  ^
 *                   +-> schedule -> sitting ---------------------------+
 *                                    ^  |  ^
 *                            page <--+  |  +-- head tracker
 *                                       +-> table of answers
 *
 * The booth runs in the device's callback, and the workshop on the preparer's thread. */
#ifndef PINNA_LIVE_LISTEN_LISTEN_H
#define PINNA_LIVE_LISTEN_LISTEN_H

#include "live/live.h"

typedef struct listen_options {
    live_options live;   /* of which those for the device, the tracker and the page count */
    const char *answers; /* NULL if not given */
    bool only_checks;
    bool is_rehearsal;
} listen_options;

typedef struct listen_test listen_test;

/* Checks the whole test, its devices and its table. `settings` has what the command line gives
 * every condition. It and the options must outlive the test. */
pinna_status listen_open(const char *path, const pinna_settings *settings,
                         const listen_options *options, listen_test **test, pinna_error *error);

/* What runs where, as printable lines. */
const char *listen_describe(const listen_test *test);

/* Serves the page and the tracker for up to `wait_s`, or until `fd` (which may be negative) can be
 * read. Fails if the device has. */
pinna_status listen_poll(listen_test *test, double wait_s, int fd, pinna_error *error);

/* Who is listening and how far they are, in one line that gives no condition away. */
void listen_write_status(const listen_test *test, char *out, size_t size);

/* Fades out. `report` and `error` may be NULL. */
pinna_status listen_close(listen_test *test, pinna_report **report, pinna_error *error);

#endif
