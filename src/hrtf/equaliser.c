#include "hrtf/equaliser.h"

#include "base/numeric.h"

#define BASS_HZ                                                                                    \
    250.0 /* measuring loudspeakers give out below this, and the head hardly matters               \
           */
#define TOP_HZ 20000.0
#define SMOOTHING_OCTAVES (1.0 / 6)
#define MOST_BOOST_DB 20.0

/* `sums` is the running sum of the bins, with a zero in front. Edges may cut a bin. */
static double sum_to(const double *sums, size_t bins, double edge) {
    size_t whole = MIN((size_t)edge, bins - 1);
    return sums[whole] + (sums[whole + 1] - sums[whole]) * (edge - (double)whole);
}

static double mean_between(const double *sums, size_t bins, double low, double high) {
    high = MIN(high, (double)bins);
    return (sum_to(sums, bins, high) - sum_to(sums, bins, low)) / (high - low);
}

bool hrtf_equaliser_init(hrtf_equaliser *self, arena *pool, const double *diffuse, size_t bins,
                         double bin_hz, double set_rate_hz) {
    /* Short of the set's Nyquist frequency, where its converters roll off. */
    size_t top = (size_t)(MIN(TOP_HZ, 0.45 * set_rate_hz) / bin_hz);
    *self = (hrtf_equaliser){bins, (size_t)(BASS_HZ / bin_hz), MIN(top * 9 / 10, bins),
                             MIN(top, bins), ARENA_NEW(pool, float, bins)};
    double *sums = ARENA_NEW(pool, double, bins + 1);
    if (pool->failed)
        return false;
    for (size_t bin = 0; bin < bins; bin++)
        sums[bin + 1] = sums[bin] + diffuse[bin];
    double floor =
        mean_between(sums, bins, 300 / bin_hz, 1500 / bin_hz) * gain_of_db(-2 * MOST_BOOST_DB);
    double reach = pow(2, SMOOTHING_OCTAVES / 2);
    for (size_t bin = 0; bin < bins; bin++) {
        double centre = (double)bin + 0.5;
        double smooth = mean_between(sums, bins, centre / reach, centre * reach);
        self->gains[bin] = (float)(1 / (MAX(smooth, floor) + 1e-30));
    }
    return true;
}

void hrtf_equalise(const hrtf_equaliser *self, float *powers) {
    for (size_t bin = 0; bin < self->bins; bin++)
        powers[bin] *= self->gains[bin];

    /* Towards 0 Hz both ears hear every direction alike. */
    for (size_t bin = 0; bin < self->bass_bin; bin++)
        powers[bin] =
            lerpf(0.5F, powers[self->bass_bin], smoothstepf((float)bin / (float)self->bass_bin));

    float mean = 0, width = (float)(self->top_end_bin - self->top_first_bin);
    for (size_t bin = self->top_first_bin; bin < self->top_end_bin; bin++)
        mean += powers[bin] / width;
    for (size_t bin = self->top_first_bin; bin < self->bins; bin++)
        powers[bin] =
            lerpf(powers[bin], mean, smoothstepf((float)(bin - self->top_first_bin) / width));
}
