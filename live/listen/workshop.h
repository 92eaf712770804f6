/* Makes a panel's stimuli, and keeps what is slow to make and serves many: HRTFs and the responses
 * of rings. One thread uses it at a time. */
#ifndef PINNA_LIVE_LISTEN_WORKSHOP_H
#define PINNA_LIVE_LISTEN_WORKSHOP_H

#include "live/listen/stimulus.h"

typedef struct workshop {
    const test_plan *plan;
    const pinna_settings *base; /* see recipe_make() */
    int rate_hz;

    /* These start as zeros. */
    arena pool;
    struct kept_hrtf *hrtfs;
    struct kept_ring *rings;
    double keeping_s; /* the time that it has spent on those */
} workshop;

/* A failure or a warning names the stimulus and its line. NULL on failure. */
stimulus_set *workshop_make(workshop *self, size_t panel, diag *log);

/* After all its sets have been destroyed. */
void workshop_close(workshop *self);

/* As "line 9: [condition plain] with [item bells]". */
void stimulus_plan_describe(const stimulus_plan *self, text *out);

#endif
