#include "dsp/itd.h"

#include "base/numeric.h"

/* The band ends at 1.5 kHz, so a parabola through lags this close is good to 0.1 us. */
enum { LAGS = 96, ZERO_LAG = LAGS / 2 };
#define LAG_STEP_S 24e-6

bool itd_finder_init(itd_finder *finder, arena *pool, const fft *plan, double rate_hz) {
    double bin_hz = rate_hz / (double)plan->size;
    size_t first = (size_t)lround(ITD_LOW_HZ / bin_hz);
    size_t count = (size_t)lround(ITD_HIGH_HZ / bin_hz) - first;
    *finder = (itd_finder){.first_bin = first, .count = count, .cpu = plan->cpu};
    finder->coarse = ARENA_NEW(pool, float, 2 * count * LAGS);
    finder->rows = ARENA_NEW(pool, const float *, 2 * count);
    finder->cross = ARENA_NEW(pool, float, 2 * count);
    if (pool->failed)
        return false;
    for (size_t i = 0; i < count; i++) {
        float *cosines = finder->coarse + 2 * i * LAGS, *sines = cosines + LAGS;
        for (int lag = 0; lag < LAGS; lag++) {
            double angle =
                2 * PI * fft_bin_hz(plan, first + i, rate_hz) * (lag - ZERO_LAG) * LAG_STEP_S;
            cosines[lag] = (float)cos(angle);
            sines[lag] = (float)sin(angle);
        }
        finder->rows[2 * i] = cosines;
        finder->rows[2 * i + 1] = sines;
    }
    return true;
}

float itd_of_cross(const itd_finder *finder) {
    return itd_near(finder, 0, 1);
}

float itd_near(const itd_finder *finder, float centre_s, float reach_s) {
    float correlation[LAGS];
    finder->cpu->mix(correlation, finder->rows, finder->cross, 2 * finder->count, LAGS);
    int best = (int)clampf(ZERO_LAG + centre_s / (float)LAG_STEP_S, 1, LAGS - 2);
    for (int lag = 1; lag < LAGS - 1; lag++)
        if (fabs((lag - ZERO_LAG) * LAG_STEP_S - centre_s) <= reach_s &&
            correlation[lag] > correlation[best])
            best = lag;
    float before = correlation[best - 1], after = correlation[best + 1];
    float bend = 2 * correlation[best] - before - after;
    float offset = bend > 0 ? clampf((after - before) / (2 * bend), -1, 1) : 0;
    return ((float)(best - ZERO_LAG) + offset) * (float)LAG_STEP_S;
}

float itd_of_spectra(itd_finder *finder, const float *left, const float *right, size_t bins) {
    for (size_t i = 0, re = finder->first_bin, im = re + bins; i < finder->count; i++, re++, im++) {
        finder->cross[2 * i] = left[re] * right[re] + left[im] * right[im];
        finder->cross[2 * i + 1] = left[im] * right[re] - left[re] * right[im];
    }
    return itd_of_cross(finder);
}
