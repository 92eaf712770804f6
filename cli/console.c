#include "console.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "platform/clock.h"
#include "platform/command/signals.h"
#include "platform/files.h"

#define REDRAW_S 0.1
#define ERASE_TO_LINE_END "\033[K"

enum { BAR_CELLS = 30, MESSAGE_BYTES = 2048, ASCII_DELETE = 0x7F };

static struct {
    bool is_wanted;
    bool is_shown;
    double began_s;
    double drawn_s;
} progress;

void console_clear_progress(void) {
    if (progress.is_shown)
        fputs("\r" ERASE_TO_LINE_END, stderr);
    progress.is_shown = false;
}

bool console_shows_status(void) {
    return progress.is_wanted;
}

void console_show_status(const char *line) {
    if (!progress.is_wanted)
        return;
    fprintf(stderr, "\r%s" ERASE_TO_LINE_END, line);
    progress.is_shown = true;
}

/* File names and mistyped options are echoed, and a terminal would obey control characters in them.
 * The C1 controls, U+0080 to U+009F, take two bytes in UTF-8. */
static void mask_controls(char *message) {
    for (unsigned char *at = (unsigned char *)message; *at; at++) {
        if (at[0] == 0xC2 && at[1] >= 0x80 && at[1] <= 0x9F) {
            at[0] = '?';
            at[1] = '?';
        } else if (at[0] < ' ' || at[0] == ASCII_DELETE) {
            at[0] = '?';
        }
    }
}

static void print_message(const char *format, va_list arguments) {
    char message[MESSAGE_BYTES];
    vsnprintf(message, sizeof message, format, arguments);
    mask_controls(message);

    console_clear_progress();
    fprintf(stderr, "pinna: %s\n", message);
}

void console_note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
}

exit_status console_fail(exit_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
    return status;
}

exit_status console_fail_with(pinna_status status, const pinna_error *error) {
    console_note("%s", error->message);
    return status == PINNA_ERROR_ARGUMENT ? EXIT_USAGE : EXIT_FAILED;
}

static void on_warning(void *user, const char *message) {
    (void)user;
    console_note("warning: %s", message);
}

static void draw_progress(double done_s, double total_s, double elapsed_s) {
    if (total_s <= 0) {
        fprintf(stderr, "\r%d:%02d rendered" ERASE_TO_LINE_END, (int)done_s / 60, (int)done_s % 60);
        return;
    }

    double fraction = done_s < total_s ? done_s / total_s : 1;
    char bar[BAR_CELLS + 1] = "";
    memset(bar, '-', BAR_CELLS);
    memset(bar, '#', (size_t)(fraction * BAR_CELLS));
    if (fraction >= 1) {
        fprintf(stderr, "\r[%s] 100%%  finishing" ERASE_TO_LINE_END, bar);
        return;
    }

    int left_s = (int)(elapsed_s * (1 - fraction) / fraction + 0.999); /* rounded up */
    fprintf(stderr, "\r[%s] %3d%%  %d:%02d left" ERASE_TO_LINE_END, bar, (int)(100 * fraction),
            left_s / 60, left_s % 60);
}

static void update_progress(double done_s, double total_s) {
    double now_s = clock_now_s();
    if (done_s <= 0) {
        progress.began_s = now_s;
        progress.drawn_s = now_s;
    } else if (now_s - progress.drawn_s >= REDRAW_S) {
        progress.drawn_s = now_s;
        progress.is_shown = true;
        draw_progress(done_s, total_s, now_s - progress.began_s);
    }
}

static bool on_progress(void *user, double done_s, double total_s) {
    (void)user;
    if (progress.is_wanted)
        update_progress(done_s, total_s);
    return !signals_caught();
}

void console_attach(pinna_settings *settings, bool is_quiet) {
    progress.is_wanted = !is_quiet && file_is_terminal(STANDARD_ERROR);
    pinna_settings_set_callbacks(settings, on_warning, on_progress, NULL);
}

int console_flush(FILE *stream) {
    static int first_error;

    bool has_failed = fflush(stream) != 0 || ferror(stream);
    if (has_failed && stream == stdout && first_error == 0)
        first_error = errno != 0 ? errno : EIO;
    return first_error;
}
