/* Describing a sample of finite values. A figure that it has too few values for is NaN. */
#ifndef PINNA_TOOLS_STATISTICS_SAMPLE_H
#define PINNA_TOOLS_STATISTICS_SAMPLE_H

#include <stddef.h>

/* A figure with its confidence interval. */
typedef struct estimate {
    double value;
    double low;
    double high;
} estimate;

/* Into rising order. */
void sample_sort(double *values, size_t count);

double sample_mean(const double *values, size_t count);

/* The unbiased one, which divides by `count` - 1. Exactly 0 if the values differ only by
 * rounding. */
double sample_variance(const double *values, size_t count);

/* The value that `fraction` of a sorted sample lies below, interpolated between its neighbours. */
double sample_quantile(const double *sorted, size_t count, double fraction);
double sample_median(const double *sorted, size_t count);

/* Pearson's r. NaN if either sample does not vary. */
double sample_correlation(const double *first, const double *second, size_t count);

/* The mean with Student's t interval. `confidence` is such as 0.95. */
estimate sample_mean_interval(const double *values, size_t count, double confidence);

#endif
