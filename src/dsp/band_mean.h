/* Means of a spectrum over any stretch of its bins, each in constant time. */
#ifndef PINNA_DSP_BAND_MEAN_H
#define PINNA_DSP_BAND_MEAN_H

#include "base/arena.h"

typedef struct band_means {
    size_t bins;
    double bin_hz;
    double *sums; /* running, with a zero in front */
} band_means;

/* Bin k covers k to k + 1 times `bin_hz`. */
bool band_means_init(band_means *self, arena *pool, const double *values, size_t bins,
                     double bin_hz);

typedef struct weighted_responses {
    const float *first;
    size_t count, taps, stride;
    const double *weights; /* NULL weighs each by 1 */
} weighted_responses;

/* Of the sum of their powers, in bins of at most 3 Hz. */
bool band_means_of_responses(band_means *self, arena *pool, const weighted_responses *all,
                             double rate_hz);

/* The edges may cut a bin. The lower one lies within the bins. */
double band_mean(const band_means *self, double low_hz, double high_hz);

/* Over `octaves` round a frequency. */
double band_mean_round(const band_means *self, double hz, double octaves);

#endif
