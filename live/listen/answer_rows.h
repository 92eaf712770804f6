/* One trial's answer, as rows of the table. */
#ifndef PINNA_LIVE_LISTEN_ANSWER_ROWS_H
#define PINNA_LIVE_LISTEN_ANSWER_ROWS_H

#include "live/listen/schedule.h"

/* Of the table's format. Each row states it, since a spreadsheet would drop a comment. */
enum { ANSWERS_VERSION = 1 };

enum { ANSWER_MOST_CELLS = 32, ANSWER_CELL_BYTES = 512, TEST_MARK_BYTES = 16 };

typedef struct answer_cell {
    const char *column;
    bool is_number; /* with a decimal point */
    char content[ANSWER_CELL_BYTES];
} answer_cell;

typedef struct answer_row {
    size_t count;
    answer_cell cells[ANSWER_MOST_CELLS];
} answer_row;

/* An answer, and all that the table tells of how it came about. */
typedef struct trial_answer {
    const char *listener;
    const test_trial *trial;
    double values[PANEL_MOST_STIMULI]; /* in the order of the page */

    size_t number;      /* from 1 */
    size_t trial_count; /* of the whole test */
    size_t sitting;     /* from 1; it rises each time that the listener resumes */
    size_t seed;
    size_t plays;
    double seconds;
    double loudness_lufs;
    bool was_tracked;
    size_t drop_outs;
    const char *options; /* of the command line, which bear on the sound */
    const char *test_mark;
} trial_answer;

/* How many values a trial's answer has. */
size_t answer_value_count(const test_plan *plan, const test_trial *trial);

/* Whether each lies on its scale. */
bool answer_is_possible(const test_plan *plan, const test_trial *trial, const double *values);

/* MUSHRA has a row for each score, and the other designs one. */
size_t answer_row_count(const test_plan *plan, const test_trial *trial);
void answer_row_make(answer_row *out, const test_plan *plan, const trial_answer *given,
                     size_t index);

/* Whether a table of any design may have a column of that name. */
bool answer_column_is_reserved(const char *name);

#endif
