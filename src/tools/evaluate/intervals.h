/* The 95% confidence intervals of an evaluation. */
#ifndef PINNA_TOOLS_EVALUATE_INTERVALS_H
#define PINNA_TOOLS_EVALUATE_INTERVALS_H

#include "tools/evaluate/set.h"
#include "tools/statistics/sample.h"

/* Means over the directions, and then over the sets. */
typedef struct mean_errors {
    size_t directions; /* of all the sets together */
    estimate third_octave_db;
    double itd_us;
    estimate bands[BAND_ERRORS][EVALUATE_BANDS];
    double distortion_deviation_db[EVALUATE_BANDS];
} mean_errors;

mean_errors mean_errors_of(const set_evaluation *results, size_t count);

#endif
