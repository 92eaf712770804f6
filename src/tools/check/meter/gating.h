/* From the powers of a programme's windows to its integrated loudness (ITU-R BS.1770-4) and its
 * loudness range (EBU Tech 3342). A histogram keeps the memory the same at any length. */
#ifndef PINNA_TOOLS_CHECK_METER_GATING_H
#define PINNA_TOOLS_CHECK_METER_GATING_H

#include <math.h>
#include <stddef.h>

#define GATING_FLOOR_LUFS (-70.0) /* the absolute gate */

enum { GATING_BINS_PER_LU = 100, GATING_BINS = 100 * GATING_BINS_PER_LU };

typedef struct gating_bin {
    double count;
    double power; /* the sum, so that a bin's width does not blur the mean */
} gating_bin;

/* A zeroed one is empty. */
typedef struct gating {
    gating_bin bins[GATING_BINS];
} gating;

/* Of a K-weighted mean square. Silence is minus infinity. */
static inline double lufs_of_power(double power) {
    return 10 * log10(power) - 0.691;
}

void gating_add(gating *self, double power);

/* For windows of 400 ms, and of 3 s. Both are NaN if no window has passed the absolute gate. */
double gating_integrated_lufs(const gating *self);
double gating_range_lu(const gating *self);

#endif
