/* What Pinna's own tables tell of how each answer came about. */
#ifndef PINNA_TOOLS_LISTEN_CIRCUMSTANCES_H
#define PINNA_TOOLS_LISTEN_CIRCUMSTANCES_H

#include "tools/listen/design.h"
#include "tools/listen/problems.h"

enum { FINGERPRINT_BYTES = 16 };

/* A zeroed one is empty and ready. */
typedef struct circumstances {
    /* Some "real" trials of a plausibility test were played without loudspeakers. */
    bool has_stand_ins;

    /* Of the test that each condition was first heard in, by its arrival. */
    char fingerprints[MOST_CONDITIONS][FINGERPRINT_BYTES];
    bool has_mixed_tests;
} circumstances;

/* Tells what bears on the row's answer, and passes over a row that another program wrote. Fails if
 * it is of a later version. */
bool circumstances_note(circumstances *self, const csv_header *header, const csv_row *row,
                        size_t condition_arrival, origin at, problem_list *problems);

#endif
