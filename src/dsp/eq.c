/* An ear's filter is designed in the frequency domain, on a grid that is fine enough for its
 * longest-ringing band. The curves give only a magnitude, which gets its minimum phase. The bands
 * then multiply that with their own magnitude and phase, and an inverse transform gives the taps.
 *
 * A spectrum here is in rising frequency: `bins` real parts, and then as many imaginary parts. */
#include "dsp/eq.h"

#include <complex.h>

#include "base/numeric.h"
#include "dsp/eq_section.h"
#include "dsp/fft.h"

#define SHORTEST_S 0.3 /* enough to resolve a curve at 20 Hz */
#define LONGEST_S 5.0
#define NEGLIGIBLE_ENERGY 1e-10 /* of the whole response's */

typedef struct designer {
    const eq_recipe *recipe;
    int rate_hz;
    fft plan;
    float *spectrum;
} designer;

/* A section at a higher rate than the audio's has no phase that is right at the audio's rate, so
 * only its magnitude is used, as a curve's is. */
typedef enum band_kind { BANDS_AT_AUDIO_RATE, BANDS_AT_HIGHER_RATE } band_kind;

static bool includes_ear(unsigned ears, size_t ear) {
    eq_ears wanted = ear == 0 ? EQ_LEFT : EQ_RIGHT;
    return (ears & wanted) != 0;
}

static double point_hz(const eq_curve *curve, size_t point) {
    return curve->points[2 * point];
}

static double point_db(const eq_curve *curve, size_t point) {
    return curve->points[2 * point + 1];
}

double eq_curve_level_db(const eq_curve *curve, size_t *below, double hz) {
    while (*below + 1 < curve->count && point_hz(curve, *below + 1) < hz)
        (*below)++;

    size_t point = *below;
    double from_hz = point_hz(curve, point);
    double from_db = point_db(curve, point);
    if (point + 1 == curve->count || hz <= from_hz)
        return from_db;

    double to_hz = point_hz(curve, point + 1);
    double to_db = point_db(curve, point + 1);
    return from_db + (to_db - from_db) * log(hz / from_hz) / log(to_hz / from_hz);
}

/* The spectrum must still be real. */
static void multiply_by_curve(const designer *self, const eq_curve *curve) {
    size_t below = 0;
    for (size_t bin = 0; bin < self->plan.bins; bin++) {
        double hz = fft_bin_hz(&self->plan, bin, self->rate_hz);
        self->spectrum[bin] *= (float)gain_of_db(eq_curve_level_db(curve, &below, hz));
    }
}

static void multiply_by_section(const designer *self, const eq_section *section) {
    size_t bins = self->plan.bins;
    float *re = self->spectrum;
    float *im = self->spectrum + bins;

    /* This is 1 / z. The first bin lies half a bin above 0 Hz, so its square is a whole bin. */
    double first_hz = fft_bin_hz(&self->plan, 0, self->rate_hz);
    double complex delay = cexp(-2 * PI * I * first_hz / section->rate_hz);
    double complex to_next_bin = delay * delay;

    for (size_t bin = 0; bin < bins; bin++) {
        double complex numerator = section->b[0] + delay * (section->b[1] + delay * section->b[2]);
        double complex denominator =
            section->a[0] + delay * (section->a[1] + delay * section->a[2]);

        /* Dividing by a real number is much quicker than dividing by a complex one. */
        double complex value = (re[bin] + I * im[bin]) * numerator * conj(denominator);
        value /= creal(denominator * conj(denominator));
        re[bin] = (float)creal(value);
        im[bin] = (float)cimag(value);
        delay *= to_next_bin;
    }
}

static void multiply_by_bands(const designer *self, size_t ear, band_kind wanted) {
    for (size_t i = 0; i < self->recipe->band_count; i++) {
        const eq_band *band = &self->recipe->bands[i];
        if (!includes_ear(band->ears, ear))
            continue;

        eq_section section = eq_section_of(band, self->rate_hz);
        band_kind kind =
            section.rate_hz > self->rate_hz ? BANDS_AT_HIGHER_RATE : BANDS_AT_AUDIO_RATE;
        if (kind == wanted)
            multiply_by_section(self, &section);
    }
}

/* Sets the spectrum to the part of the response that gets its minimum phase. */
static void design_minimum_phase_part(const designer *self, size_t ear, float *scratch) {
    const eq_recipe *recipe = self->recipe;
    size_t bins = self->plan.bins;
    float *spectrum = self->spectrum;
    for (size_t bin = 0; bin < bins; bin++) {
        spectrum[bin] = 1;
        spectrum[bins + bin] = 0;
    }

    for (size_t i = 0; i < recipe->curve_count; i++)
        if (includes_ear(recipe->curves[i].ears, ear))
            multiply_by_curve(self, &recipe->curves[i]);
    multiply_by_bands(self, ear, BANDS_AT_HIGHER_RATE);

    for (size_t bin = 0; bin < bins; bin++)
        spectrum[bin] = hypotf(spectrum[bin], spectrum[bins + bin]);
    fft_minimum_phase(&self->plan, spectrum, spectrum + bins, scratch);
    self->plan.cpu->from_polar(spectrum, bins);
}

/* How many taps are left once a negligible tail is dropped; at least 1. */
static size_t count_needed_taps(const float *taps, size_t count) {
    double energy = 0;
    for (size_t i = 0; i < count; i++)
        energy += (double)taps[i] * taps[i];

    double tail_energy = 0;
    for (; count > 1; count--) {
        tail_energy += (double)taps[count - 1] * taps[count - 1];
        bool is_negligible = tail_energy <= NEGLIGIBLE_ENERGY * energy;
        if (!is_negligible)
            break;
    }
    return count;
}

/* `taps` is [the plan's size]. Returns how many of them matter. */
static size_t design_ear(const designer *self, size_t ear, float *taps) {
    const fft *plan = &self->plan;
    design_minimum_phase_part(self, ear, taps);
    multiply_by_bands(self, ear, BANDS_AT_AUDIO_RATE);
    fft_to_slots(plan, self->spectrum, taps);
    fft_inverse(plan, taps);

    /* The last eighth holds only what rings before the start, and has wrapped around. */
    size_t count = plan->size - plan->size / 8;
    float gain = (float)gain_of_db(self->recipe->gain_db[ear]) / (float)plan->bins;
    for (size_t i = 0; i < count; i++)
        taps[i] *= gain;
    return count_needed_taps(taps, count);
}

static size_t transform_size(const eq_recipe *recipe, int rate_hz) {
    double length_s = SHORTEST_S;
    for (size_t i = 0; i < recipe->band_count; i++) {
        eq_section section = eq_section_of(&recipe->bands[i], rate_hz);
        length_s = fmax(length_s, fmin(eq_section_ring_s(&section), LONGEST_S));
    }
    return power_of_two_from((size_t)(length_s * rate_hz));
}

bool eq_design(filter_pair *out, arena *pool, const eq_recipe *recipe, int rate_hz) {
    *out = (filter_pair){0};
    size_t size = transform_size(recipe, rate_hz);
    float *taps = ARENA_NEW(pool, float, 2 * size);
    if (!taps)
        return false;

    /* The plan fails too if the spectrum's allocation did. */
    arena scratch = {0};
    designer self = {.recipe = recipe, .rate_hz = rate_hz};
    self.spectrum = ARENA_NEW(&scratch, float, size);
    if (!fft_init(&self.plan, &scratch, kernels_find("auto"), size)) {
        arena_free(&scratch);
        return false;
    }

    for (size_t ear = 0; ear < 2; ear++) {
        size_t count = design_ear(&self, ear, taps + ear * size);
        out->ears[ear] = taps + ear * size;
        out->taps = MAX(out->taps, count);
    }
    arena_free(&scratch);
    return true;
}
