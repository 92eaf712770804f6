/* An HRTF is the response at an ear over the response at the head's centre with no head there.
 *
 * A window ends both before the room's first echo. Dividing their spectra then takes out the
 * loudspeaker and the microphones. A floor under the divisor keeps noise from being boosted where
 * the loudspeaker is weak. */
#include "tools/personal/sweeps/free_field.h"

#include <complex.h>
#include <string.h>

#include "base/numeric.h"
#include "dsp/itd.h"
#include "tools/personal/sweeps/take.h"

#define EARLIEST_ECHO_S 0.0025 /* before that it is a shoulder, which belongs to the HRTF */
#define ECHO_STEP_S 0.00025

/* An echo has this many times the energy of the span before it, plus this fraction of the whole. */
#define ECHO_RISE 3.0
#define FAINTEST_ECHO 1e-4

#define REGULARISATION 1e-4 /* of the reference's mean power */
#define TINY_POWER 1e-30    /* keeps a divisor from being 0 */

/* The window fades out over its last sixth. */
enum { FADE_OUT_DIVISOR = 6 };

/* The transform is this many times longer than a take, since a quotient can ring for longer. */
enum { PADDING_FACTOR = 4 };

typedef struct divider {
    const measured_takes *takes;
    size_t window_frames;
    fft plan;

    /* Each is [left, right][the plan's size], in rising frequency. */
    float *take_spectra;
    float *reference_spectra;

    float *scratch; /* [the plan's size] */
} divider;

static const float *response_of(const measured_takes *takes, size_t take, size_t ear) {
    return takes->responses + (2 * take + ear) * takes->frames;
}

/* The fraction of a take's energy that lies from frame `first` up to `end`. */
static double energy_fraction(const measured_takes *takes, size_t take, size_t first, size_t end) {
    double part = 0;
    double whole = TINY_POWER;
    for (size_t ear = 0; ear < 2; ear++) {
        const float *taps = response_of(takes, take, ear);
        for (size_t i = 0; i < takes->frames; i++) {
            double energy = (double)taps[i] * taps[i];
            whole += energy;
            if (i >= first && i < end)
                part += energy;
        }
    }
    return part / whole;
}

/* The mean is over the takes and the reference. */
static double mean_energy_fraction(const measured_takes *takes, size_t first, size_t end) {
    double sum = 0;
    for (size_t take = 0; take < takes->count + 1; take++)
        sum += energy_fraction(takes, take, first, end);
    return sum / (double)(takes->count + 1);
}

/* A head's response only decays, so the first rise is the room. */
double free_field_window_s(const measured_takes *takes, double longest_s) {
    double rate_hz = takes->rate_hz;
    size_t step = (size_t)(ECHO_STEP_S * rate_hz);
    size_t span = 2 * step;
    size_t onset = (size_t)(TAKE_BEFORE_S * rate_hz);
    size_t earliest = onset + (size_t)(EARLIEST_ECHO_S * rate_hz);
    size_t latest = onset + (size_t)(longest_s * rate_hz);

    for (size_t at = earliest; at < latest; at += step) {
        double before = mean_energy_fraction(takes, at - span, at);
        double after = mean_energy_fraction(takes, at, at + span);
        if (after > ECHO_RISE * before + FAINTEST_ECHO)
            return (double)(at - onset) / rate_hz;
    }
    return longest_s;
}

/* The window fades in over half the time before the onset. */
static void apply_window(float *out, const float *in, size_t frames, double rate_hz) {
    double fade_in_frames = TAKE_BEFORE_S / 2 * rate_hz;
    for (size_t i = 0; i < frames; i++) {
        float fade_in = smoothstepf((float)((double)i / fade_in_frames));
        float fade_out = smoothstepf(FADE_OUT_DIVISOR * (float)(frames - i) / (float)frames);
        out[i] = in[i] * (fade_in * fade_out);
    }
}

static void find_spectra(const divider *self, size_t take, float *spectra) {
    size_t size = self->plan.size;
    for (size_t ear = 0; ear < 2; ear++) {
        memset(self->scratch, 0, size * sizeof *self->scratch);
        apply_window(self->scratch, response_of(self->takes, take, ear), self->window_frames,
                     self->takes->rate_hz);
        fft_forward(&self->plan, self->scratch, self->scratch);
        fft_to_bins(&self->plan, self->scratch, spectra + ear * size);
    }
}

/* Divides in place, and takes out the gain of fft_inverse() too. The take and the reference both
 * start TAKE_BEFORE_S before their onsets, which cancels, so that delay is put back. */
static void divide(const divider *self, float *spectrum, const float *reference) {
    size_t bins = self->plan.bins;
    double lead_frames = round(TAKE_BEFORE_S * self->takes->rate_hz);

    double power_floor = TINY_POWER;
    for (size_t i = 0; i < self->plan.size; i++)
        power_floor += REGULARISATION * reference[i] * reference[i] / (double)bins;

    for (size_t bin = 0; bin < bins; bin++) {
        double complex dividend = spectrum[bin] + I * spectrum[bins + bin];
        double complex divisor = reference[bin] + I * reference[bins + bin];
        double power = creal(divisor * conj(divisor)) + power_floor;

        /* With a delay in frames in place of the rate, a bin's frequency is its lag in turns. */
        double lead_turns = fft_bin_hz(&self->plan, bin, lead_frames);
        double complex lead = cexp(-2 * PI * I * lead_turns);

        double complex quotient = dividend * conj(divisor) * lead / (power * (double)bins);
        spectrum[bin] = (float)creal(quotient);
        spectrum[bins + bin] = (float)cimag(quotient);
    }
}

static bool divide_all(divider *self, hrtf_set *set, float *itds_s, arena *pool, diag *log) {
    const measured_takes *takes = self->takes;
    size_t size = power_of_two_from(PADDING_FACTOR * takes->frames);
    self->take_spectra = ARENA_NEW(pool, float, 2 * size);
    self->reference_spectra = ARENA_NEW(pool, float, 2 * size);
    self->scratch = ARENA_NEW(pool, float, size);
    if (pool->failed || !fft_init(&self->plan, pool, kernels_find("auto"), size))
        return FAIL_MEMORY(log);
    itd_finder finder;
    if (!itd_finder_init(&finder, pool, &self->plan, takes->rate_hz))
        return FAIL_MEMORY(log);

    find_spectra(self, takes->count, self->reference_spectra);
    for (size_t take = 0; take < takes->count; take++) {
        find_spectra(self, take, self->take_spectra);
        itds_s[take] =
            itd_of_spectra(&finder, self->take_spectra, self->take_spectra + size, self->plan.bins);

        for (size_t ear = 0; ear < 2; ear++) {
            float *spectrum = self->take_spectra + ear * size;
            divide(self, spectrum, self->reference_spectra + ear * size);
            fft_to_slots(&self->plan, spectrum, self->scratch);
            fft_inverse(&self->plan, self->scratch);
            apply_window(hrtf_set_response(set, take, ear), self->scratch, set->taps,
                         takes->rate_hz);
        }
    }
    return true;
}

bool free_field_make_set(hrtf_set *set, float *itds_s, const measured_takes *takes, double window_s,
                         diag *log) {
    size_t wanted_frames = (size_t)((TAKE_BEFORE_S + window_s) * takes->rate_hz);
    divider self = {.takes = takes, .window_frames = MIN(wanted_frames, takes->frames)};
    if (!hrtf_set_init(set, takes->rate_hz, takes->count, power_of_two_from(self.window_frames),
                       log))
        return false;

    arena pool = {0};
    bool is_made = divide_all(&self, set, itds_s, &pool, log);
    arena_free(&pool);
    return is_made;
}
