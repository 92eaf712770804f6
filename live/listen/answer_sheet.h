/* The table of answers on disk. It is the only record of how far each listener has come.
 *
 * Each answer is one transaction. Under a lock, the table is read, the trial is looked for, and a
 * copy with the new rows takes the table's place once the disk has all of it. So whatever stops the
 * process or fills the disk, the table holds whole trials, each once. Several processes can share
 * one. */
#ifndef PINNA_LIVE_LISTEN_ANSWER_SHEET_H
#define PINNA_LIVE_LISTEN_ANSWER_SHEET_H

#include "live/listen/sheet_text.h"

typedef struct answer_sheet {
    const char *path;
    const test_plan *plan;
    char test_mark[TEST_MARK_BYTES];

    /* As it was last read or written. */
    arena pool;
    sheet_text table;
} answer_sheet;

typedef enum sheet_outcome {
    SHEET_SAVED,
    SHEET_HAS_TRIAL, /* another process has saved an answer to it, under the same code */
    SHEET_FAILED
} sheet_outcome;

/* Reads it, if it exists, and tries whether it can be written. Nothing is created. `self` starts
 * zeroed. Close it even if this fails. */
bool answer_sheet_open(answer_sheet *self, const char *path, const test_plan *plan,
                       uint64_t test_mark, diag *log);

/* Reads it again. If answers have gone from it, the table as it was is saved beside it, with a
 * warning. A failure leaves the former table. */
bool answer_sheet_refresh(answer_sheet *self, diag *log);
sheet_outcome answer_sheet_add(answer_sheet *self, const trial_answer *given, diag *log);

void answer_sheet_close(answer_sheet *self);

#endif
