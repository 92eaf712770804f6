/* Confidence intervals by resampling, for figures whose distribution is not known. */
#ifndef PINNA_TOOLS_STATISTICS_BOOTSTRAP_H
#define PINNA_TOOLS_STATISTICS_BOOTSTRAP_H

#include <stdbool.h>
#include <stdint.h>

#include "tools/statistics/sample.h"

enum { BOOTSTRAP_RESAMPLES = 2000 };

typedef struct bootstrap_plan {
    /* Such as sample_mean() or sample_median(). It is given sorted values. */
    double (*statistic)(const double *sorted, size_t count);
    double confidence; /* such as 0.95 */
    uint32_t seed;
} bootstrap_plan;

/* The statistic with its BCa interval, which depends on the values and the seed but not on the
 * values' order. With fewer than two values its ends are NaN. False if memory runs out. */
bool bootstrap_interval(const double *values, size_t count, const bootstrap_plan *plan,
                        estimate *out);

#endif
