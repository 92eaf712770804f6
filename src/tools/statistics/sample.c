#include "tools/statistics/sample.h"

#include <stdlib.h>

#include "base/numeric.h"
#include "tools/statistics/distributions.h"

/* A spread that is this small beside the mean is the arithmetic's own. */
#define RELATIVE_ROUNDING 1e-12

static int by_value(const void *first, const void *second) {
    double a = *(const double *)first;
    double b = *(const double *)second;
    return (a > b) - (a < b);
}

void sample_sort(double *values, size_t count) {
    if (count > 1)
        qsort(values, count, sizeof *values, by_value);
}

double sample_mean(const double *values, size_t count) {
    if (count == 0)
        return NAN;

    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum / (double)count;
}

static double covariance(const double *first, const double *second, size_t count) {
    double first_mean = sample_mean(first, count);
    double second_mean = sample_mean(second, count);

    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (first[i] - first_mean) * (second[i] - second_mean);
    return sum / (double)(count - 1);
}

double sample_variance(const double *values, size_t count) {
    if (count < 2)
        return NAN;

    double variance = covariance(values, values, count);
    if (sqrt(variance) <= RELATIVE_ROUNDING * fabs(sample_mean(values, count)))
        return 0;
    return variance;
}

double sample_quantile(const double *sorted, size_t count, double fraction) {
    if (count == 0 || isnan(fraction))
        return NAN;

    double position = fmin(fmax(fraction, 0), 1) * (double)(count - 1);
    size_t below = (size_t)position;
    size_t above = MIN(below + 1, count - 1);
    return sorted[below] + (sorted[above] - sorted[below]) * (position - (double)below);
}

double sample_median(const double *sorted, size_t count) {
    return sample_quantile(sorted, count, 0.5);
}

double sample_correlation(const double *first, const double *second, size_t count) {
    double scale = sqrt(sample_variance(first, count) * sample_variance(second, count));
    if (!(scale > 0))
        return NAN;

    double r = covariance(first, second, count) / scale;
    return fmin(fmax(r, -1), 1);
}

estimate sample_mean_interval(const double *values, size_t count, double confidence) {
    double mean = sample_mean(values, count);
    if (count < 2)
        return (estimate){.value = mean, .low = NAN, .high = NAN};

    double standard_error = sqrt(sample_variance(values, count) / (double)count);
    double half_width = standard_error * student_quantile((1 + confidence) / 2, (double)count - 1);
    return (estimate){.value = mean, .low = mean - half_width, .high = mean + half_width};
}
