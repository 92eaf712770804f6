/* The text of a table of answers. A spreadsheet may have saved it since Pinna last did, with other
 * separators, decimal commas, more columns or another order. Rows are added in the form that it
 * has, and nothing in it is changed. */
#ifndef PINNA_LIVE_LISTEN_SHEET_TEXT_H
#define PINNA_LIVE_LISTEN_SHEET_TEXT_H

#include "formats/tables/csv_cells.h"
#include "live/listen/answer_rows.h"

/* What a row says of a listener's progress. */
typedef struct sheet_record {
    const char *listener;
    const char *options;
    size_t trial; /* from 1 */
    size_t sitting;
    double seed; /* NaN if a spreadsheet has given it another form, which may have lost digits */
    size_t line;
    double loudness_lufs;
    double heard_deg[2]; /* a localisation test's; otherwise NaN */
} sheet_record;

typedef struct sheet_text {
    const char *content; /* UTF-8; empty for a new table */
    char separator;
    char decimal_mark;
    csv_row *header; /* NULL for a new table */
    sheet_record *records;
    size_t record_count;
} sheet_text;

/* Fails unless the text is empty, or holds answers to the test with this mark and no others. */
bool sheet_text_parse(sheet_text *out, const char *content, const test_plan *plan,
                      const char *test_mark, arena *pool, diag *log);

/* Whether it has every trial that the earlier table has, in whatever order, and no fewer rows. */
bool sheet_text_keeps_trials(const sheet_text *self, const sheet_text *earlier);

/* A listener's first row whose order was drawn from another seed, as after a code has been changed
 * in the table. NULL if there is none. */
const sheet_record *sheet_text_find_other_seed(const sheet_text *self, const char *listener,
                                               size_t seed);

/* Adds the whole table to `out`, with the answer's rows at its end. */
void sheet_text_extend(const sheet_text *self, const test_plan *plan, const trial_answer *given,
                       text *out);

#endif
