#include "hrtf/analyser.h"

#include <string.h>

#include "base/numeric.h"

#define WIDEST_BIN_HZ 25.0
#define WRONG_CYCLE_S 0.0005F /* no head is this far from a straight line */

static size_t size_for(double rate_hz, double duration_s) {
    /* Twice the length, or the cepstrum of a deep notch would wrap. */
    return power_of_two_from((size_t)(rate_hz * MAX(2 * duration_s, 1 / WIDEST_BIN_HZ)));
}

bool hrtf_analyser_init(hrtf_analyser *self, arena *pool, const hrtf_set *set, const kernels *cpu,
                        double rate_hz) {
    double duration_s = (double)set->taps / set->rate_hz;
    *self = (hrtf_analyser){.set = set, .rate_hz = rate_hz, .leftward_itd_s = NAN, .itd_scale = 1};
    if (!fft_init(&self->native, pool, cpu, size_for(set->rate_hz, duration_s)) ||
        !fft_init(&self->fine, pool, cpu, size_for(rate_hz, duration_s)))
        return false;
    self->work = ARENA_NEW(pool, float, MAX(self->native.size, self->fine.size));
    self->spectra = ARENA_NEW(pool, float, 2 * self->native.size);
    self->levels = ARENA_NEW(pool, float, self->fine.size);
    self->phase_turns = ARENA_NEW(pool, float, self->fine.size);
    return itd_finder_init(&self->native_itd, pool, &self->native, set->rate_hz) &&
           itd_finder_init(&self->fine_itd, pool, &self->fine, rate_hz);
}

static void resample_powers(const hrtf_analyser *self, const float *spectrum, float *powers) {
    int bins = (int)self->native.bins;
    float *native = self->work;
    for (int bin = 0; bin < bins; bin++)
        native[bin] = spectrum[bin] * spectrum[bin] + spectrum[bins + bin] * spectrum[bins + bin];
    native[bins] = native[bins - 1];
    float ratio = (float)(fft_bin_hz(&self->fine, 0, self->rate_hz) /
                          fft_bin_hz(&self->native, 0, self->set->rate_hz));
    for (int bin = 0; bin < (int)self->fine.bins; bin++) {
        float at = clampf(((float)bin + 0.5F) * ratio - 0.5F, 0, (float)(bins - 1));
        int below = (int)at;
        powers[bin] = lerpf(native[below], native[below + 1], at - (float)below);
    }
}

float hrtf_analyse_powers(hrtf_analyser *self, size_t index) {
    const hrtf_set *set = self->set;
    size_t size = self->native.size;
    for (size_t ear = 0; ear < 2; ear++) {
        fft_forward_padded(&self->native, hrtf_set_response(set, index, ear), set->taps,
                           self->work);
        fft_to_bins(&self->native, self->work, self->spectra + ear * size);
        resample_powers(self, self->spectra + ear * size, self->levels + ear * self->fine.bins);
    }
    float itd_s =
        itd_of_spectra(&self->native_itd, self->spectra, self->spectra + size, self->native.bins);
    /* A strong resonance can make the neighbouring cycle the higher peak, which would put the
     * source on the wrong side. The peak where the rest of the set has it is taken instead. */
    float expected_s = -set->directions[index].x * self->leftward_itd_s - set->extra_itd_s[index];
    if (fabsf(itd_s - expected_s) > WRONG_CYCLE_S)
        itd_s = itd_near(&self->native_itd, expected_s, WRONG_CYCLE_S / 2);
    return set->extra_itd_s[index] + itd_s;
}

/* The shadowed ear's minimum-phase filter lags by itself, and that must not count twice. */
static float itd_of_minimum_phase(hrtf_analyser *self) {
    itd_finder *finder = &self->fine_itd;
    size_t left = finder->first_bin, right = left + self->fine.bins;
    for (size_t i = 0; i < finder->count; i++, left++, right++) {
        float size = self->levels[left] * self->levels[right];
        float angle = 2 * PI_F * (self->phase_turns[left] - self->phase_turns[right]);
        finder->cross[2 * i] = size * cosf(angle);
        finder->cross[2 * i + 1] = size * sinf(angle);
    }
    return itd_of_cross(finder);
}

void hrtf_analyse(hrtf_analyser *self, size_t index, const hrtf_equaliser *equaliser) {
    const fft *fine = &self->fine;
    float itd_s = hrtf_analyse_powers(self, index);
    for (size_t at = 0; at < fine->size; at += fine->bins) {
        if (equaliser)
            hrtf_equalise(equaliser, self->levels + at);
        fine->cpu->square_root(self->levels + at, fine->bins);
    }
    hrtf_analyser_add_phase(self, itd_s * self->itd_scale);
}

void hrtf_analyser_add_phase(hrtf_analyser *self, float itd_s) {
    const fft *fine = &self->fine;
    for (size_t at = 0; at < fine->size; at += fine->bins)
        fft_minimum_phase(fine, self->levels + at, self->phase_turns + at, self->work);
    float turns_per_bin =
        (itd_s - itd_of_minimum_phase(self)) / 2 * (float)(self->rate_hz / (double)fine->size);
    float *left = self->phase_turns, *right = left + fine->bins;
    for (int bin = 0; bin < (int)fine->bins; bin++) {
        left[bin] += turns_per_bin * ((float)bin + 0.5F);
        right[bin] -= turns_per_bin * ((float)bin + 0.5F);
    }
}
