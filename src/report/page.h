/* A report's two readable forms, written together: the terminal's text and one self-contained
 * HTML page. Any string here may hold someone else's text. */
#ifndef PINNA_REPORT_PAGE_H
#define PINNA_REPORT_PAGE_H

#include "base/arena.h"
#include "report/heat_map.h"
#include "report/plot.h"
#include "report/report.h"
#include "report/rows.h"
#include "report/table.h"
#include "settings/settings.h"

/* Which of the two forms a paragraph, a table or a plot is added to. */
typedef enum page_forms { PAGE_TERMINAL = 1, PAGE_HTML = 2, PAGE_BOTH = 3 } page_forms;

/* Room for a file's path and some sentences round it. */
enum { PAGE_SENTENCE_BYTES = SETTING_TEXT_BYTES + 1024 };

/* The title, the subject under it (such as a file's name) and the headings appear in the HTML
 * only. */
void page_begin(pinna_report *draft, const char *title);
void page_subject(pinna_report *draft, const char *subject);
void page_heading(pinna_report *draft, const char *heading);
void page_paragraph(pinna_report *draft, page_forms forms, const char *format, ...) PRINTF_LIKE(3);

/* The answer, in one sentence, with which every report opens. In the terminal it is one line. */
void page_verdict(pinna_report *draft, page_forms forms, report_tone mood, const char *format, ...)
    PRINTF_LIKE(4);

/* One of the few figures that follow the verdict. */
typedef struct headline {
    const char *label;
    double value; /* shown as "none" if it is not finite */
    int decimals;
    bool has_sign;     /* a plus is shown too */
    const char *words; /* shown in place of the value; may be NULL, as may the next two */
    const char *unit;
    const char *note; /* such as the limit */
    report_tone tone;
} headline;

/* Headlines that follow one another form a row, and facts or findings a list. Headlines appear in
 * the HTML only. `where` may be NULL. */
void page_headline(pinna_report *draft, headline item);
void page_fact(pinna_report *draft, page_forms forms, const char *label, const char *format, ...)
    PRINTF_LIKE(4);
void page_finding(pinna_report *draft, page_forms forms, report_tone severity, const char *where,
                  const char *format, ...) PRINTF_LIKE(5);

/* These free the table. */
void page_table(pinna_report *draft, page_forms forms, table *cells);
void page_csv(pinna_report *draft, table *cells);

void page_plot(pinna_report *draft, page_forms forms, const plot *picture);

/* Lists the warnings so far in the HTML. The terminal has had them, through the callback. */
void page_warnings(pinna_report *draft, const warning_list *warnings);

/* Ends the HTML, with any warnings that it has not listed. */
void page_end(pinna_report *draft, const warning_list *warnings);

/* Sets `object[key]` to an array; a value that is not finite becomes null. */
void page_set_array(pinna_report *draft, json_t *object, const char *key, const double *values,
                    size_t count, int decimals);

/* What every public call that returns a report needs while it runs. */
typedef struct page_job {
    arena pool;
    const pinna_settings *settings;
    pinna_report draft;
    diag log;
} page_job;

/* End it even if this fails. */
bool page_job_begin(page_job *job, const pinna_settings *settings, pinna_error *error);
pinna_status page_job_end(page_job *job, pinna_report **report);

/* Measures the files and writes the results into the draft. */
typedef bool (*page_filler)(const char *const *paths, size_t count, const pinna_settings *settings,
                            pinna_report *draft, diag *log);

/* Begins a job, calls `fill`, and ends the job. */
pinna_status page_make_report(page_filler fill, const char *const *paths, size_t count,
                              const pinna_settings *settings, pinna_report **report,
                              pinna_error *error);

#endif
