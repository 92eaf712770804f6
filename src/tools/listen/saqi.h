/* The statistics of a SAQI test, in which listeners rate how B differs from A in some qualities. */
#ifndef PINNA_TOOLS_LISTEN_SAQI_H
#define PINNA_TOOLS_LISTEN_SAQI_H

#include "report/report.h"
#include "tools/listen/ratings.h"
#include "tools/statistics/sample.h"

/* One quality of one condition. */
typedef struct saqi_rating {
    size_t listeners;
    estimate median; /* with its 95% BCa interval */
    bool differs;    /* the interval leaves out 0 */
} saqi_rating;

typedef struct saqi_quality {
    const char *name;
    size_t index; /* among the labels */
    bool is_in_degrees;
    const char *lower_end; /* such as "darker"; both are NULL for a quality that is not known */
    const char *upper_end;
    saqi_rating *ratings; /* [conditions] */
    size_t differing;     /* of those */
} saqi_quality;

/* Pearson's r, over the listeners and conditions that have both qualities. */
typedef struct saqi_correlation {
    double r;
    size_t pairs;
} saqi_correlation;

typedef struct saqi_result {
    size_t listeners;
    size_t rated;     /* the ratings that have any listener */
    size_t differing; /* of those */

    size_t quality_count;
    saqi_quality *qualities; /* the known ones first, in their usual order */

    size_t condition_count;
    size_t differing_by_condition[MOST_CONDITIONS];

    saqi_correlation *correlations; /* [qualities][qualities] */

    size_t factor_count;
    const factor *factors[MOST_FACTORS];
} saqi_result;

bool saqi_analyse(answer_set *answers, saqi_result *out);

void saqi_report(const answer_set *answers, const saqi_result *result, pinna_report *draft);

#endif
