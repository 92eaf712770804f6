/* A filter for each ear that corrects a pair of headphones. */
#ifndef PINNA_HRTF_HEADPHONES_H
#define PINNA_HRTF_HEADPHONES_H

#include "dsp/eq.h"
#include "hrtf/level_curve.h"
#include "hrtf/set.h"

typedef struct headphone_eq {
    filter_pair filters;
    size_t latency_frames; /* of a linear-phase or resampled filter */
} headphone_eq;

#define LONGEST_HEADPHONE_FILTER_S 10.0

/* A filter as someone designed it. */
typedef struct headphone_filter {
    float *samples;  /* [channel][frames] */
    size_t channels; /* one serves both ears */
    size_t frames;
    int rate_hz;
} headphone_filter;

/* Brings it to `rate_hz`, and finds its delay. The result points into `pool`, or at the samples. */
bool headphones_prepare(headphone_eq *out, arena *pool, const headphone_filter *filter, int rate_hz,
                        diag *log);

/* A pair of headphones as someone measured them, smoothed. */
typedef struct headphone_measurement {
    level_curve ears[2];
    double lowest_hz; /* of the band that can be trusted */
    double highest_hz;
    bool is_table; /* so it is from a rig that need not be the listener's */
} headphone_measurement;

/* Each of the set's measurements is one seating. They are averaged by power. */
bool headphones_of_seatings(headphone_measurement *out, const hrtf_set *seatings, diag *log);

/* `points` are [count][Hz, dB], rising, and serve both ears. */
bool headphones_of_points(headphone_measurement *out, const double *points, size_t count,
                          diag *log);

/* The target times the regularised inverse of the measurement, with each at 0 dB in the middle
 * band. The filters live in `pool`. */
bool headphones_correct(headphone_eq *out, arena *pool, const headphone_measurement *measured,
                        const level_curve *target, int rate_hz, diag *log);

#endif
