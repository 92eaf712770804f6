/* What Pinna's own tables tell of how each answer came about. */
#ifndef PINNA_TOOLS_LISTEN_CIRCUMSTANCES_H
#define PINNA_TOOLS_LISTEN_CIRCUMSTANCES_H

#include "tools/listen/design.h"
#include "tools/listen/problems.h"

enum { FINGERPRINT_BYTES = 16 };

typedef enum tracker_record { TRACKER_UNRECORDED, TRACKER_SPOKE, TRACKER_LACKED } tracker_record;

/* Of one answer. It stays zeroed for a row that another program wrote. */
typedef struct trial_setup {
    bool has_stand_in; /* its plausibility test had no loudspeakers */
    tracker_record tracker;
    double test_trials; /* how many its test has for each listener; 0 if that is not said */
} trial_setup;

/* A zeroed one is empty and ready. */
typedef struct circumstances {
    /* The "real" trials that count in a plausibility test were played without loudspeakers. */
    bool has_stand_ins;

    /* Of the test that each condition was first heard in, by its arrival. A test with
     * stand-ins is never analysed with one that has loudspeakers, so those have the second list. */
    char fingerprints[2][MOST_CONDITIONS][FINGERPRINT_BYTES];
    bool has_mixed_tests;
} circumstances;

trial_setup circumstances_read_setup(const csv_header *header, const csv_row *row);

/* Tells what bears on the row's answer, and passes over a row that another program wrote. Fails if
 * it is of a later version. */
bool circumstances_note(circumstances *self, const csv_header *header, const csv_row *row,
                        size_t condition_arrival, origin at, problem_list *problems);

#endif
