/* Messages and the progress bar. Both go to standard error. */
#ifndef PINNA_CLI_CONSOLE_H
#define PINNA_CLI_CONSOLE_H

#include <stdio.h>

#include "cli.h"
#include "platform/compiler.h"

/* Prints one line, with no control characters, and returns `status`. */
exit_status console_fail(exit_status status, const char *format, ...) PRINTF_LIKE(2);

/* The same for a failure of the library. A bad argument is a wrong call. */
exit_status console_fail_with(pinna_status status, const pinna_error *error);

/* The same for what is no failure. */
void console_note(const char *format, ...) PRINTF_LIKE(1);

/* Gives the settings callbacks for warnings, a progress bar on a terminal, and cancelling by
 * signal. */
void console_attach(pinna_settings *settings, bool is_quiet);
void console_clear_progress(void);

/* Shows a line in the progress bar's place, if a bar is wanted. */
void console_show_status(const char *line);
bool console_shows_status(void);

/* Returns the errno of the first write to standard output that failed, or 0. */
int console_flush(FILE *stream);

#endif
