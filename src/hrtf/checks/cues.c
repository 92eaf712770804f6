#include "hrtf/checks/cues.h"

#include <string.h>

#include "base/numeric.h"

#define ONSET_FRACTION 0.25F /* of the peak */
#define BEFORE_ONSET_S 0.002
#define AFTER_ONSET_S 0.004
#define FADE_S 0.001
#define TRANSFORM_S 0.02
#define SILENT_EAR_FRACTION 1e-6 /* of the other ear's energy */
#define SAME_EAR_FRACTION 1e-3   /* the energy of the ears' difference, against that of both */
#define LEAST_COHERENCE 0.75F    /* unrelated noises reach about 0.5 in so short a window */

/* At the side of a real head the ITD falls with frequency, which skews the correlation so that a
 * trough can be a little deeper than the peak is high. */
#define INVERSION_MARGIN 0.25F

enum { END_PARTS = 16 };

bool cue_meter_init(cue_meter *meter, arena *pool, double rate_hz) {
    size_t size = power_of_two_from(MAX((size_t)(TRANSFORM_S * rate_hz), FFT_SMALLEST));
    *meter = (cue_meter){.rate_hz = rate_hz,
                         .scratch = ARENA_NEW(pool, float, size),
                         .spectra = ARENA_NEW(pool, float, 2 * size)};

    if (pool->failed || !fft_init(&meter->plan, pool, kernels_find("auto"), size))
        return false;
    return itd_finder_init(&meter->finder, pool, &meter->plan, rate_hz);
}

double cues_energy(const float *response, size_t taps) {
    double energy = 0;
    for (size_t i = 0; i < taps; i++)
        energy += (double)response[i] * response[i];
    return energy;
}

static float larger_at(const float *left, const float *right, size_t tap) {
    return fmaxf(fabsf(left[tap]), fabsf(right[tap]));
}

size_t cues_onset(const float *left, const float *right, size_t taps) {
    const kernels *cpu = kernels_find("auto");
    float threshold = ONSET_FRACTION * fmaxf(cpu->peak(left, taps), cpu->peak(right, taps));

    size_t tap = 0;
    while (tap < taps && larger_at(left, right, tap) <= threshold)
        tap++;
    while (tap + 1 < taps && larger_at(left, right, tap + 1) > larger_at(left, right, tap))
        tap++;
    return tap;
}

static double difference_energy(const float *left, const float *right, size_t taps) {
    double energy = 0;
    for (size_t i = 0; i < taps; i++) {
        double difference = (double)left[i] - right[i];
        energy += difference * difference;
    }
    return energy;
}

/* Leaves the spectrum of one ear's direct sound in `spectrum`, and returns its energy. */
static double transform_direct_sound(cue_meter *meter, const float *response, size_t taps,
                                     size_t onset, float *spectrum) {
    size_t before = (size_t)(BEFORE_ONSET_S * meter->rate_hz);
    size_t length = before + (size_t)(AFTER_ONSET_S * meter->rate_hz);
    float fade_frames = (float)(FADE_S * meter->rate_hz);

    memset(meter->scratch, 0, meter->plan.size * sizeof *meter->scratch);
    for (size_t i = before - MIN(before, onset); i < length && onset + i - before < taps; i++) {
        float fade = smoothstepf((float)MIN(i, length - i) / fade_frames);
        meter->scratch[i] = fade * response[onset + i - before];
    }
    double energy = cues_energy(meter->scratch, length);

    fft_forward(&meter->plan, meter->scratch, meter->scratch);
    fft_to_bins(&meter->plan, meter->scratch, spectrum);
    return energy;
}

/* Fills the finder with the cross-spectrum, each bin scaled to the magnitude 1 and by `sign`. */
static void whiten_cross_spectrum(cue_meter *meter, double sign) {
    itd_finder *finder = &meter->finder;
    const float *left = meter->spectra + finder->first_bin;
    const float *right = left + meter->plan.size;

    for (size_t re = 0; re < finder->count; re++) {
        size_t im = re + meter->plan.bins;
        double real = (double)left[re] * right[re] + (double)left[im] * right[im];
        double imaginary = (double)left[im] * right[re] - (double)left[re] * right[im];
        double scale = sign / (hypot(real, imaginary) + 1e-100);

        finder->cross[2 * re] = (float)(scale * real);
        finder->cross[2 * re + 1] = (float)(scale * imaginary);
    }
}

typedef struct correlation_peak {
    float lag_s;
    float coherence; /* 1 if the ears differ only by that lag */
} correlation_peak;

/* The correlation of the finder's cross-spectrum at a lag, over the most that it could be. */
static float coherence_at(const cue_meter *meter, float lag_s) {
    const itd_finder *finder = &meter->finder;
    double sum = 0;
    double most = 1e-100;
    for (size_t i = 0; i < finder->count; i++) {
        double hz = fft_bin_hz(&meter->plan, finder->first_bin + i, meter->rate_hz);
        double angle = 2 * PI * hz * lag_s;
        double real = finder->cross[2 * i];
        double imaginary = finder->cross[2 * i + 1];
        sum += real * cos(angle) + imaginary * sin(angle);
        most += hypot(real, imaginary);
    }
    return (float)(sum / most);
}

static correlation_peak find_peak(cue_meter *meter, double sign) {
    whiten_cross_spectrum(meter, sign);
    float lag_s = itd_of_cross(&meter->finder);
    return (correlation_peak){.lag_s = lag_s, .coherence = coherence_at(meter, lag_s)};
}

static void measure_direct_sound(cue_meter *meter, const float *left, const float *right,
                                 size_t taps, ear_cues *cues) {
    size_t onset = cues_onset(left, right, taps);
    double left_energy = transform_direct_sound(meter, left, taps, onset, meter->spectra);
    double right_energy =
        transform_direct_sound(meter, right, taps, onset, meter->spectra + meter->plan.size);
    double floor = SILENT_EAR_FRACTION * (left_energy + right_energy);
    cues->ild_db = (float)(db_of_power(left_energy + floor) - db_of_power(right_energy + floor));

    correlation_peak upright = find_peak(meter, 1);
    correlation_peak inverted = find_peak(meter, -1);
    cues->is_inverted = inverted.coherence > LEAST_COHERENCE &&
                        inverted.coherence > upright.coherence + INVERSION_MARGIN;

    correlation_peak best = cues->is_inverted ? inverted : upright;
    cues->coherence = best.coherence;
    if (fmaxf(upright.coherence, inverted.coherence) > LEAST_COHERENCE)
        cues->itd_s = best.lag_s;
}

ear_cues cue_meter_measure(cue_meter *meter, const float *left, const float *right, size_t taps) {
    double left_energy = cues_energy(left, taps);
    double right_energy = cues_energy(right, taps);
    ear_cues cues = {.is_silent = {left_energy <= SILENT_EAR_FRACTION * right_energy,
                                   right_energy <= SILENT_EAR_FRACTION * left_energy}};
    if (cues.is_silent[0] || cues.is_silent[1])
        return cues;

    double energy = left_energy + right_energy;
    cues.are_same = difference_energy(left, right, taps) < SAME_EAR_FRACTION * energy;

    size_t end_taps = taps / END_PARTS;
    double end_energy = cues_energy(left + taps - end_taps, end_taps) +
                        cues_energy(right + taps - end_taps, end_taps);
    cues.end_fraction = (float)(end_energy / energy);

    double gap_frames =
        (double)cues_onset(right, right, taps) - (double)cues_onset(left, left, taps);
    cues.onset_gap_s = (float)(gap_frames / meter->rate_hz);

    measure_direct_sound(meter, left, right, taps, &cues);
    return cues;
}

float cue_meter_weighted_itd_s(cue_meter *meter, const float *left, const float *right,
                               size_t taps) {
    float *left_spectrum = meter->spectra;
    float *right_spectrum = meter->spectra + meter->plan.size;
    size_t onset = cues_onset(left, right, taps);
    transform_direct_sound(meter, left, taps, onset, left_spectrum);
    transform_direct_sound(meter, right, taps, onset, right_spectrum);

    float itd_s = itd_of_spectra(&meter->finder, left_spectrum, right_spectrum, meter->plan.bins);
    return coherence_at(meter, itd_s) > LEAST_COHERENCE ? itd_s : NAN;
}
