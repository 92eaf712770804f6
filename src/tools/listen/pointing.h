/* The statistics of a localisation test, in which listeners point to where a sound came from. */
#ifndef PINNA_TOOLS_LISTEN_POINTING_H
#define PINNA_TOOLS_LISTEN_POINTING_H

#include "report/report.h"
#include "tools/listen/sessions.h"
#include "tools/statistics/localisation.h"

typedef struct pointing_errors {
    size_t trials;
    localisation_tally tally;
    double angle_sum_deg; /* of the angles between targets and answers */
} pointing_errors;

typedef struct pointing_condition {
    const char *name;
    size_t index; /* among the labels */
    size_t listeners;
    pointing_errors errors; /* over all their trials */
    bool is_ranked;         /* it has enough trials to be set against the others */
} pointing_condition;

typedef struct pointing_result {
    size_t listeners;
    session_list sessions;
    pointing_errors *session_errors; /* [sessions] */

    size_t condition_count;
    pointing_condition *conditions;

    /* The one whose answers lie nearest to their targets, and the largest p of its tests
     * against the others. That is NaN if there is no other, or if any cannot be tested. */
    const pointing_condition *best;
    double best_p;
} pointing_result;

bool pointing_analyse(answer_set *answers, pointing_result *out);

/* NaN if there is no trial. */
double pointing_mean_angle_deg(const pointing_errors *self);

interaural_angles pointing_target(const answer *trial);
interaural_angles pointing_heard(const answer *trial);

void pointing_report(const answer_set *answers, const pointing_result *result, pinna_report *draft);

#endif
