/* Where a job's error and warnings go. Functions that take a diag return false on failure.
 * A message names settings in the braces of base/dialect.h. */
#ifndef PINNA_BASE_DIAG_H
#define PINNA_BASE_DIAG_H

#include "base/dialect.h"
#include "base/text.h"
#include "pinna/settings.h"

enum { WARNINGS_KEPT = 48, WARNING_BYTES = 1024 };

/* Fixed in size, so that warning cannot fail and a hostile file cannot flood. */
typedef struct warning_list {
    size_t count;
    char lines[WARNINGS_KEPT][WARNING_BYTES];
    char damage[WARNING_BYTES]; /* the first warning of damage, or empty */
} warning_list;

typedef struct diag {
    pinna_status status;
    pinna_error *error;     /* may be NULL */
    const char *file;       /* starts every message; may be NULL */
    warning_list *warnings; /* may be NULL */
    pinna_warning_fn on_warning;
    void *user;
    const dialect *dialect; /* NULL for the library's own */
} diag;

/* Only the first failure is kept: it is the cause, and the rest follow from it. */
void diag_fail(diag *log, pinna_status status, const char *format, ...) PRINTF_LIKE(3);

/* A repeated warning is dropped. */
void diag_warn(diag *log, const char *format, ...) PRINTF_LIKE(2);

/* The same for a file that can be played, but of which a part is lost or spoilt. */
void diag_warn_of_damage(diag *log, const char *format, ...) PRINTF_LIKE(2);

/* Keeps warnings that the callback has had already. */
void diag_adopt(diag *log, const warning_list *earlier);

/* For `return FAIL(...)`. A macro, so that the analyser sees the false. */
#define FAIL(log, status, ...) (diag_fail((log), (status), __VA_ARGS__), false)
#define FAIL_INPUT(log, ...) FAIL((log), PINNA_ERROR_INPUT, __VA_ARGS__)
#define FAIL_MEMORY(log) FAIL((log), PINNA_ERROR_MEMORY, "out of memory")

/* For a failure that gave no reason, which is a fault of ours. It keeps any earlier message. */
#define FAIL_UNEXPLAINED(log)                                                                      \
    FAIL((log), PINNA_ERROR_INPUT, "%s failed and gave no reason, which is a fault in Pinna",      \
         __func__)

/* Fails with "cannot <action>: <the system's reason>". */
void diag_fail_system(diag *log, pinna_status status, const char *action, int error_number);
#define FAIL_SYSTEM(log, status, action, error_number)                                             \
    (diag_fail_system((log), (status), (action), (error_number)), false)

#endif
