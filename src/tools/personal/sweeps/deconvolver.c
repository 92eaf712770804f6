/* The take's spectrum is divided by the sweep's, with a floor under the divisor so that noise is
 * not boosted where the sweep is weak. A harmonic of a rising sweep reaches each frequency before
 * the sweep does, so distortion comes out before the response's onset. */
#include "tools/personal/sweeps/deconvolver.h"

#include <string.h>

#include "base/numeric.h"

/* Floors, as fractions of the sweep's mean power. An exponential sweep is weakest at its top, where
 * it has about an eighth of that. */
#define REGULARISATION 1e-4F
#define BAND_EDGE_FRACTION 1e-2

/* Below this there is only a recorder's offset and a building's rumble. */
#define RUMBLE_HZ 5.0

#define BASS_EDGE_BELOW_HZ 1000.0 /* every sweep has started by here */
#define LEAST_BASS_GAIN 1e-4

/* The sweep is silent where it is this many times below its peak. */
enum { SILENCE_RATIO = 100 };

/* The rest of the sweep is at the top of the band, and may be missing from a take. */
enum { NEEDED_PERCENT = 97 };

bool deconvolver_open(deconvolver *self, const char *sweep_path, arena *pool, diag *log) {
    audio_file *sweep = &self->sweep;
    log->file = sweep_path;
    if (!audio_file_read(sweep, sweep_path, TAKE_LONGEST_S, pool, log))
        return false;

    float peak = kernels_plain.peak(sweep->samples, sweep->frames);
    for (size_t i = 0; i < sweep->frames; i++)
        if (fabsf(sweep->samples[i]) > peak / SILENCE_RATIO)
            self->sounding_frames = i;

    size_t tenth_second_frames = (size_t)sweep->rate_hz / 10;
    if (self->sounding_frames < tenth_second_frames)
        return FAIL_INPUT(log, "it is silent, or too short to be a sweep");
    return true;
}

static void transform(const fft *plan, const float *samples, size_t frames, size_t delay_frames,
                      float *spectrum) {
    memset(spectrum, 0, plan->size * sizeof *spectrum);
    memcpy(spectrum + delay_frames, samples, frames * sizeof *spectrum);
    fft_forward(plan, spectrum, spectrum);
}

static float power_at(const deconvolver *self, size_t slot) {
    float real = self->inverse[slot];
    float imaginary = self->inverse[self->plan.bins + slot];
    return real * real + imaginary * imaginary;
}

/* The inverse is the conjugate over the power. It also takes out the gain of fft_inverse(). */
static void invert_slot(deconvolver *self, size_t slot, float inverse_power) {
    float scale = inverse_power / (float)self->plan.bins;
    self->inverse[slot] *= scale;
    self->inverse[self->plan.bins + slot] *= -scale;
}

static void invert_everywhere(deconvolver *self) {
    size_t bins = self->plan.bins;
    float power_floor = 0;
    for (size_t slot = 0; slot < bins; slot++)
        power_floor += power_at(self, slot) * REGULARISATION / (float)bins;

    for (size_t slot = 0; slot < bins; slot++)
        invert_slot(self, slot, 1 / (power_at(self, slot) + power_floor));
}

/* The floor is higher here, and acts on the square of the power. So it leaves the band as exact,
 * and yet closes quickly beyond its edges. Fills `bass_gains` with the bass's edge, by bin. */
static void invert_within_band(deconvolver *self, float *bass_gains) {
    const fft *plan = &self->plan;
    double power_floor = 0;
    for (size_t slot = 0; slot < plan->bins; slot++)
        power_floor += BAND_EDGE_FRACTION * power_at(self, slot) / (double)plan->bins;

    for (size_t slot = 0; slot < plan->bins; slot++) {
        size_t bin = plan->bin_of_slot[slot];
        double hz = fft_bin_hz(plan, bin, self->sweep.rate_hz);
        double power = power_at(self, slot);
        double inverse_power = power / (power * power + power_floor * power_floor);

        bass_gains[bin] = 1;
        if (hz < BASS_EDGE_BELOW_HZ) {
            inverse_power /= sqrt(1 + pow(RUMBLE_HZ / hz, 4));
            bass_gains[bin] = (float)fmax(inverse_power * power, LEAST_BASS_GAIN);
        }
        invert_slot(self, slot, (float)inverse_power);
    }
}

/* With no phase of its own, the bass's edge would ring for long before the onset, and cutting that
 * off would change the bass by a decibel. With minimum phase, it rings only after. */
static void make_bass_edge_causal(deconvolver *self, const float *bass_gains) {
    const fft *plan = &self->plan;
    float *phase_turns = self->loops[1];
    fft_minimum_phase(plan, bass_gains, phase_turns, self->spectrum);

    float *real = self->inverse;
    float *imaginary = self->inverse + plan->bins;
    for (size_t slot = 0; slot < plan->bins; slot++) {
        float angle = 2 * PI_F * plan->sign_of_slot[slot] * phase_turns[plan->bin_of_slot[slot]];
        float turned_real = real[slot] * cosf(angle) - imaginary[slot] * sinf(angle);
        imaginary[slot] = real[slot] * sinf(angle) + imaginary[slot] * cosf(angle);
        real[slot] = turned_real;
    }
}

bool deconvolver_prepare(deconvolver *self, size_t frames) {
    size_t size = power_of_two_from(frames + self->sweep.frames);
    if (self->plan.size >= size)
        return true;

    /* The kernel that convolves takes a pair of filters, and fills a pair of spectra. Only the
     * first of each pair is used. */
    arena *pool = &self->pool;
    arena_free(pool);
    self->inverse = ARENA_NEW(pool, float, 2 * size);
    self->loops[0] = ARENA_NEW(pool, float, 2 * size);
    self->loops[1] = ARENA_NEW(pool, float, 2 * size);
    self->spectrum = ARENA_NEW(pool, float, size);
    if (pool->failed || !fft_init(&self->plan, pool, kernels_find("auto"), size))
        return false;

    transform(&self->plan, self->sweep.samples, self->sweep.frames, 0, self->inverse);
    if (self->keeps_to_band) {
        invert_within_band(self, self->loops[0]);
        make_bass_edge_causal(self, self->loops[0]);
    } else {
        invert_everywhere(self);
    }
    return true;
}

void deconvolver_run(deconvolver *self, const float *samples, size_t frames, size_t delay_frames,
                     float *loop) {
    const fft *plan = &self->plan;
    transform(plan, samples, frames, delay_frames, self->spectrum);

    memset(loop, 0, 2 * plan->size * sizeof *loop);
    plan->cpu->convolve(loop, self->spectrum, self->inverse, 1, plan->bins);
    fft_inverse(plan, loop);
}

const float *deconvolver_convolve(deconvolver *self, const float *samples, size_t frames,
                                  const float *filter, size_t taps) {
    const fft *plan = &self->plan;
    fft_forward_padded(plan, samples, frames, self->spectrum);
    fft_forward_padded(plan, filter, taps, self->loops[1]);

    float *product = self->loops[0];
    memset(product, 0, 2 * plan->size * sizeof *product);
    plan->cpu->convolve(product, self->spectrum, self->loops[1], 1 / (float)plan->bins, plan->bins);
    fft_inverse(plan, product);
    return product;
}

bool deconvolver_lacks_treble(const deconvolver *self, size_t recorded_frames) {
    return recorded_frames < self->sounding_frames * NEEDED_PERCENT / 100;
}
