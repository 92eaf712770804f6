/* The statistics of a plausibility test, in which listeners tell real loudspeakers from simulated
 * ones. */
#ifndef PINNA_TOOLS_LISTEN_PLAUSIBILITY_H
#define PINNA_TOOLS_LISTEN_PLAUSIBILITY_H

#include "report/report.h"
#include "tools/listen/answers.h"
#include "tools/statistics/sample.h"
#include "tools/statistics/t_test.h"

/* The sensitivity at which a forced choice between the two would be right 55% of the time. */
#define PLAUSIBLE_D_PRIME 0.1777

/* The chance of calling a simulation plausible at just that sensitivity, and of failing to when
 * nobody can tell. */
#define PLAUSIBILITY_TYPE_1_ERROR 0.25
#define PLAUSIBILITY_TYPE_2_ERROR 0.05

/* The figures of signal detection theory. Each has its place in the arrays below. */
typedef enum detection_figure {
    DETECTION_D_PRIME,
    DETECTION_BETA_DB,   /* 10 log10 of the likelihood ratio at the criterion */
    DETECTION_CRITERION, /* c, which is under 0 for a leaning to "real" */
    DETECTION_FIGURES
} detection_figure;

typedef struct plausibility_listener {
    const char *name;
    size_t group;
    size_t real_trials;
    size_t hits; /* "real" in those */
    size_t simulated_trials;
    size_t false_alarms; /* "real" in those */
    double figures[DETECTION_FIGURES];
} plausibility_listener;

typedef struct plausibility_group {
    const char *name;
    size_t listeners;
    size_t trials;
    estimate means[DETECTION_FIGURES]; /* with 90% BCa intervals */
    t_test minimum_effect;             /* against PLAUSIBLE_D_PRIME */
    bool is_plausible;
    double *d_primes; /* [listeners] */
} plausibility_group;

/* The first group's d' less the second's. */
typedef struct plausibility_pair {
    const plausibility_group *first;
    const plausibility_group *second;
    t_test test;
    double holm_p;
} plausibility_pair;

typedef struct plausibility_result {
    size_t trials_needed;
    plausibility_listener *listeners; /* [everyone.listeners] */
    plausibility_group everyone;

    size_t group_count; /* 1 if the tables name none */
    plausibility_group *groups;

    size_t pair_count;
    plausibility_pair *pairs;
} plausibility_result;

bool plausibility_analyse(answer_set *answers, plausibility_result *out);

/* The share of right answers that a forced choice between real and simulated would get. */
double plausibility_share_correct(double d_prime);

/* The bias as a ratio, from its level. */
double plausibility_beta(double beta_db);

void plausibility_report(const answer_set *answers, const plausibility_result *result,
                         pinna_report *draft);

#endif
