#include "dsp/band_mean.h"

#include <string.h>

#include "base/numeric.h"
#include "dsp/fft.h"

#define WIDEST_BIN_HZ 3.0

bool band_means_init(band_means *self, arena *pool, const double *values, size_t bins,
                     double bin_hz) {
    *self = (band_means){bins, bin_hz, ARENA_NEW(pool, double, bins + 1)};
    for (size_t bin = 0; self->sums && bin < bins; bin++)
        self->sums[bin + 1] = self->sums[bin] + values[bin];
    return self->sums != NULL;
}

bool band_means_of_responses(band_means *self, arena *pool, const weighted_responses *all,
                             double rate_hz) {
    fft plan;
    size_t size = power_of_two_from(MAX(all->taps, (size_t)(rate_hz / WIDEST_BIN_HZ)));
    float *work = ARENA_NEW(pool, float, size);
    double *powers = ARENA_NEW(pool, double, size / 2);
    if (!fft_init(&plan, pool, kernels_find("auto"), size))
        return false;
    for (size_t i = 0; i < all->count; i++) {
        memcpy(memset(work, 0, size * sizeof *work), all->first + i * all->stride,
               all->taps * sizeof *work);
        fft_forward(&plan, work, work);
        for (size_t k = 0; k < size; k++)
            powers[plan.bin_of_slot[k % plan.bins]] +=
                (all->weights ? all->weights[i] : 1) * work[k] * work[k];
    }
    return band_means_init(self, pool, powers, plan.bins, rate_hz / (double)size);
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
