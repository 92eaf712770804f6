/* The statistics of a MUSHRA test (ITU-R BS.1534-3). */
#ifndef PINNA_TOOLS_LISTEN_MUSHRA_H
#define PINNA_TOOLS_LISTEN_MUSHRA_H

#include "report/report.h"
#include "tools/listen/ratings.h"
#include "tools/statistics/sample.h"
#include "tools/statistics/t_test.h"

/* A mean over listeners, with its 95% t interval. */
typedef struct mushra_mean {
    estimate score;
    size_t listeners;
} mushra_mean;

typedef struct mushra_condition {
    const char *name;
    size_t index;         /* among the labels */
    mushra_mean overall;  /* of the listeners' means */
    mushra_mean *by_item; /* [items] */
} mushra_condition;

/* A paired test of the first less the second. */
typedef struct mushra_pair {
    const mushra_condition *first;
    const mushra_condition *second;
    mushra_mean difference;
    t_test test;
    double holm_p;
} mushra_pair;

typedef struct mushra_result {
    size_t listeners; /* who count */
    size_t items;
    size_t reference; /* its label, or NO_LABEL */

    size_t condition_count;
    mushra_condition *conditions; /* from the highest mean down */

    size_t pair_count;
    mushra_pair *pairs;
} mushra_result;

bool mushra_analyse(answer_set *answers, mushra_result *out);

void mushra_report(const answer_set *answers, const mushra_result *result, pinna_report *draft);

#endif
