/* Goes through every stimulus of a test before anyone listens. */
#ifndef PINNA_LIVE_LISTEN_SURVEY_H
#define PINNA_LIVE_LISTEN_SURVEY_H

#include "live/listen/workshop.h"

#define MATCHED_LUFS (-23.0) /* the loudness that a stimulus has with its gain */

typedef struct survey_findings {
    size_t stimulus_count;
    double loudest_lufs;   /* at which the test can be played with no sample near full scale */
    double highest_load;   /* the fraction of real time that rendering a panel takes */
    double longest_make_s; /* of a panel */
} survey_findings;

/* Quick, since it reads next to no audio: checks each stimulus's lines, and sets its `files_mark`.
 * `*mark` changes with anything that would make earlier answers those of another test. */
bool survey_recipes(test_plan *plan, const pinna_settings *base, uint64_t *mark, diag *log);

/* Renders each stimulus, and sets its `gain`. Progress goes to the workshop's base settings. */
bool survey_sounds(survey_findings *out, test_plan *plan, workshop *maker, diag *log);

#endif
