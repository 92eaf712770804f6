#include "base/diag.h"

#include <string.h>

#include "base/unicode.h"
#include "platform/system_text.h"

enum { LONGEST_PATH_SHOWN = 400 };

/* Writes the file's name and the message, in a form that is safe to print. */
static void compose(const diag *log, char *out, size_t size, const char *format,
                    va_list arguments) {
    size_t used = 0;
    if (log->file) {
        /* A very long path must not push the cause out of the message. */
        size_t length = strlen(log->file);
        if (length > LONGEST_PATH_SHOWN)
            used = text_format(out, size, "...%s: ", log->file + length - LONGEST_PATH_SHOWN);
        else
            used = text_format(out, size, "%s: ", log->file);
    }

    dialect_vformat(log->dialect, out + used, size - used, format, arguments);
    unicode_make_printable(out);
}

void diag_fail(diag *log, pinna_status status, const char *format, ...) {
    if (log->status != PINNA_OK)
        return;
    log->status = status;
    if (!log->error)
        return;

    va_list arguments;
    va_start(arguments, format);
    compose(log, log->error->message, sizeof log->error->message, format, arguments);
    va_end(arguments);
}

void diag_fail_system(diag *log, pinna_status status, const char *action, int error_number) {
    char reason[128];
    system_error_text(error_number, reason, sizeof reason);
    diag_fail(log, status, "cannot %s: %s", action, reason);
}

/* False if the list is full or has the line already. The line that fills the list is replaced, in
 * `line` too, by a notice that says so. */
static bool keep_warning(warning_list *list, char line[WARNING_BYTES]) {
    if (list->count == WARNINGS_KEPT)
        return false;
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->lines[i], line) == 0)
            return false;

    if (list->count == WARNINGS_KEPT - 1)
        text_format(line, WARNING_BYTES, "further warnings are left out");
    text_format(list->lines[list->count], WARNING_BYTES, "%s", line);
    list->count++;
    return true;
}

static void keep_damage(warning_list *list, const char *line) {
    if (list && !list->damage[0])
        text_format(list->damage, sizeof list->damage, "%s", line);
}

void diag_adopt(diag *log, const warning_list *earlier) {
    if (!log->warnings)
        return;

    for (size_t i = 0; i < earlier->count; i++) {
        char line[WARNING_BYTES];
        memcpy(line, earlier->lines[i], sizeof line);
        keep_warning(log->warnings, line);
    }
    keep_damage(log->warnings, earlier->damage);
}

static void give_warning(diag *log, char line[WARNING_BYTES]) {
    if (log->warnings && !keep_warning(log->warnings, line))
        return;
    if (log->on_warning)
        log->on_warning(log->user, line);
}

void diag_warn(diag *log, const char *format, ...) {
    char line[WARNING_BYTES];
    va_list arguments;
    va_start(arguments, format);
    compose(log, line, sizeof line, format, arguments);
    va_end(arguments);
    give_warning(log, line);
}

void diag_warn_of_damage(diag *log, const char *format, ...) {
    char line[WARNING_BYTES];
    va_list arguments;
    va_start(arguments, format);
    compose(log, line, sizeof line, format, arguments);
    va_end(arguments);

    keep_damage(log->warnings, line);
    give_warning(log, line);
}
