/* Takes out of a set what all its directions share: the level, the loudspeaker, the microphones
 * and the ear canal. Afterwards left power plus right power averages 1 over the sphere at every
 * frequency, as it does for a constant-power pan. */
#ifndef PINNA_HRTF_TABLE_EQUALISER_H
#define PINNA_HRTF_TABLE_EQUALISER_H

#include "base/arena.h"

typedef struct hrtf_equaliser {
    size_t bins;
    size_t bass_bin;      /* the measurements are trusted from here up */
    size_t top_first_bin; /* over this band they fade into its mean, which then holds */
    size_t top_end_bin;
    float *gains;    /* of power */
    bool holds_bass; /* false at first; for a near source, whose ears differ right down to 0 Hz */
} hrtf_equaliser;

/* `diffuse` is the area-weighted mean of left plus right power, in bins `bin_hz` apart.
 * `set_rate_hz` is the rate of the measurements. False when memory runs out. */
bool hrtf_equaliser_init(hrtf_equaliser *self, arena *pool, const double *diffuse, size_t bins,
                         double bin_hz, double set_rate_hz);

/* One ear's powers, in place. */
void hrtf_equalise(const hrtf_equaliser *self, float *powers);

#endif
