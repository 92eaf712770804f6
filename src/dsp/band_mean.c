#include "dsp/band_mean.h"

#include "base/numeric.h"

bool band_means_init(band_means *self, arena *pool, const double *values, size_t bins,
                     double bin_hz) {
    *self = (band_means){bins, bin_hz, ARENA_NEW(pool, double, bins + 1)};
    for (size_t bin = 0; self->sums && bin < bins; bin++)
        self->sums[bin + 1] = self->sums[bin] + values[bin];
    return self->sums != NULL;
}

static double sum_to(const band_means *self, double edge) {
    size_t whole = MIN((size_t)edge, self->bins - 1);
    return self->sums[whole] + (self->sums[whole + 1] - self->sums[whole]) * (edge - (double)whole);
}

double band_mean(const band_means *self, double low_hz, double high_hz) {
    double low = low_hz / self->bin_hz, high = MIN(high_hz / self->bin_hz, (double)self->bins);
    return (sum_to(self, high) - sum_to(self, low)) / (high - low);
}

double band_mean_round(const band_means *self, double hz, double octaves) {
    double reach = exp2(octaves / 2);
    return band_mean(self, hz / reach, hz * reach);
}
