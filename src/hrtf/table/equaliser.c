#include "hrtf/table/equaliser.h"

#include "base/numeric.h"
#include "dsp/band_mean.h"

/* Measuring loudspeakers give out below this, and the head hardly matters. */
#define BASS_HZ 250.0
#define TOP_HZ 20000.0
#define SMOOTHING_OCTAVES (1.0 / 6)
#define TRUSTED_RATE_FRACTION 0.45 /* above this the set's converters roll off */

/* No frequency is boosted by more than this over the middle band. */
#define MOST_BOOST_DB 20.0
#define MIDDLE_LOW_HZ 300.0
#define MIDDLE_HIGH_HZ 1500.0

bool hrtf_equaliser_init(hrtf_equaliser *self, arena *pool, const double *diffuse, size_t bins,
                         double bin_hz, double set_rate_hz) {
    size_t top_bin = (size_t)(MIN(TOP_HZ, TRUSTED_RATE_FRACTION * set_rate_hz) / bin_hz);
    *self = (hrtf_equaliser){.bins = bins,
                             .bass_bin = (size_t)(BASS_HZ / bin_hz),
                             .top_first_bin = MIN(top_bin * 9 / 10, bins),
                             .top_end_bin = MIN(top_bin, bins),
                             .gains = ARENA_NEW(pool, float, bins)};
    band_means means;
    if (!self->gains || !band_means_init(&means, pool, diffuse, bins, bin_hz))
        return false;

    /* The decibels are doubled because these are powers. */
    double least_power =
        band_mean(&means, MIDDLE_LOW_HZ, MIDDLE_HIGH_HZ) * gain_of_db(-2 * MOST_BOOST_DB);
    for (size_t bin = 0; bin < bins; bin++) {
        double power = band_mean_around(&means, ((double)bin + 0.5) * bin_hz, SMOOTHING_OCTAVES);
        self->gains[bin] = (float)(1 / (MAX(power, least_power) + 1e-30));
    }
    return true;
}

void hrtf_equalise(const hrtf_equaliser *self, float *powers) {
    for (size_t bin = 0; bin < self->bins; bin++)
        powers[bin] *= self->gains[bin];

    /* Towards 0 Hz both ears hear every far direction alike. */
    float lowest_power = self->holds_bass ? powers[self->bass_bin] : 0.5F;
    for (size_t bin = 0; bin < self->bass_bin; bin++)
        powers[bin] = lerpf(lowest_power, powers[self->bass_bin],
                            smoothstepf((float)bin / (float)self->bass_bin));

    /* The top band fades into its own mean, which replaces all that lies above it. */
    float width = (float)(self->top_end_bin - self->top_first_bin);
    float mean = 0;
    for (size_t bin = self->top_first_bin; bin < self->top_end_bin; bin++)
        mean += powers[bin] / width;
    for (size_t bin = self->top_first_bin; bin < self->bins; bin++)
        powers[bin] =
            lerpf(powers[bin], mean, smoothstepf((float)(bin - self->top_first_bin) / width));
}
