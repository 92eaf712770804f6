/* Which condition of a localisation test has worked best for one listener. */
#ifndef PINNA_LIVE_LISTEN_RANKING_H
#define PINNA_LIVE_LISTEN_RANKING_H

#include <jansson.h>

#include "live/listen/schedule.h"

/* What a listener has given for one trial. */
typedef struct trial_progress {
    bool is_answered;
    double heard_deg[2]; /* a localisation test's */
} trial_progress;

/* {conditions: [{name, error_deg, front_back_percent}], is_clear}, with the best first. `progress`
 * has an entry for each of the schedule's trials. NULL if memory runs out. */
json_t *ranking_make(const test_plan *plan, const test_schedule *schedule,
                     const trial_progress *progress);

#endif
