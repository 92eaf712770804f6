/* Building the public pinna_report. A job fills a draft, then seals it. */
#ifndef PINNA_REPORT_REPORT_H
#define PINNA_REPORT_REPORT_H

#include <jansson.h>

#include "base/diag.h"
#include "pinna/report.h"

enum { REPORT_FORMATS = PINNA_REPORT_HTML + 1 };

struct pinna_report {
    json_t *figures; /* the object that becomes the JSON form */
    text forms[REPORT_FORMATS];
    bool failed; /* sticky: memory ran out */

    /* For each plot, a file's name and then its CSV, each with a NUL after it. */
    text plot_files;
    size_t plot_count;

    /* While the page is written: the names that have a colour, each with a NUL after it, and the
     * list that the terminal's text ended with when it had that length. */
    text line_names;
    const void *terminal_list;
    size_t terminal_list_end;

    size_t listed_warnings;
};

pinna_report report_begin(void);

/* Whether memory has run out, so that costly work on the draft can be left undone. */
bool report_has_failed(const pinna_report *draft);

/* These take `value` over, and note the failure if it or its container is NULL. */
void report_set(pinna_report *draft, json_t *object, const char *key, json_t *value);
void report_append(pinna_report *draft, json_t *array, json_t *value);

/* Rounded to `decimals`; null if not finite. */
json_t *report_real(double value, int decimals);

/* Accepts any bytes, since a file name need not be UTF-8. */
json_t *report_string(const char *foreign);

/* The same, but null for NULL or an empty text. */
json_t *report_string_or_null(const char *foreign);

/* Adds the value as jansson writes it with these flags, and a new line. NULL is a failure. */
void report_add_json(text *out, const json_t *value, size_t flags);

/* Adds the warnings, writes the JSON, and hands the draft over through `out`, which may be NULL.
 * If `log` holds a failure the draft is dropped instead. */
bool report_seal(pinna_report *draft, pinna_report **out, diag *log);

#endif
