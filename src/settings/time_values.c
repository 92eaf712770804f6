#include "settings/time_values.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

enum { MOST_CLOCK_PARTS = 3 }; /* hours, minutes and seconds */
enum { MOST_FRAME_DIGITS = 2 };

/* Reads up to three numbers with colons between. Returns what follows them, or NULL. */
static const char *scan_clock(const char *value, double *total_s, size_t *parts) {
    *total_s = 0;
    const char *rest = value;
    for (*parts = 1;; (*parts)++) {
        double part = 0;
        rest = number_scan(rest, &part);
        if (!rest || part < 0)
            return NULL;

        *total_s = 60 * *total_s + part;
        if (*rest != ':' || *parts == MOST_CLOCK_PARTS)
            return rest;
        rest++;
    }
}

static bool is_within_limits(const setting_row *row, double time_s) {
    return time_s >= row->lowest && time_s <= row->highest;
}

bool setting_parse_time(const setting_row *row, const char *value, void *member, diag *log) {
    double total_s = 0;
    size_t parts = 0;
    const char *rest = scan_clock(value, &total_s, &parts);
    if (!rest || *rest != '\0' || !is_within_limits(row, total_s))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{%s} takes a number of seconds from %.10g to %.10g, or a time such as 1:30.5; "
                    "not \"%s\"",
                    row->info.name, row->lowest, row->highest, value);

    *(double *)member = total_s;
    return true;
}

/* Reads ":12" or ";12", which must end the text. */
static bool scan_frames(const char *rest, int *frames) {
    if (*rest != ':' && *rest != ';')
        return false;

    const char *digits = rest + 1;
    size_t count = strspn(digits, "0123456789");
    double number = 0;
    if (count > MOST_FRAME_DIGITS || digits[count] != '\0' || !number_parse(digits, &number))
        return false;
    *frames = (int)number;
    return true;
}

static bool scan_start(const char *value, start_setting *start) {
    bool is_marked = value[0] == '@';
    size_t parts = 0;
    const char *rest = scan_clock(is_marked ? value + 1 : value, &start->label.clock_s, &parts);
    if (!rest)
        return false;

    if (*rest != '\0') {
        start->form = START_AS_TIMECODE;
        bool has_whole_seconds = start->label.clock_s == floor(start->label.clock_s);
        return parts == MOST_CLOCK_PARTS && has_whole_seconds &&
               scan_frames(rest, &start->label.frames);
    }

    if (is_marked)
        start->form = START_AS_TIMECODE;
    else if (parts > 1)
        start->form = START_AS_CLOCK;
    return true;
}

bool setting_parse_start(const setting_row *row, const char *value, void *member, diag *log) {
    start_setting start = {.form = START_AS_SECONDS};
    if (!scan_start(value, &start) || !is_within_limits(row, start.label.clock_s))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{%s} takes a number of seconds from %.10g to %.10g, a time such as 1:30.5, or "
                    "a timecode such as 01:00:07:12; not \"%s\"",
                    row->info.name, row->lowest, row->highest, value);

    if (text_format(start.written, sizeof start.written, "%s", value) >= sizeof start.written)
        return FAIL(log, PINNA_ERROR_ARGUMENT, "{%s} takes a time, and this one is too long",
                    row->info.name);
    *(start_setting *)member = start;
    return true;
}
