/* Above what was simulated, a response goes on at the level and the delay of its last half octave.
 * It then adds no peak, notch or echo of its own, and keeps the head's shadow and the ITD. Silence
 * there would ring, and an equaliser would try to fill it. */
#include "tools/simulate/solver/response.h"

/* A fraction of a sample's delay would ring at Nyquist, so the spectrum fades out from here. */
#define FADE_START_HZ 21000.0

static void continue_upwards(double complex *spectrum, size_t known_bins) {
    size_t first = (size_t)((double)known_bins * HALF_POWER_GAIN);
    double power = 0;
    double complex steps = 0;
    for (size_t bin = first; bin < known_bins; bin++) {
        power += creal(spectrum[bin] * conj(spectrum[bin])) / (double)(known_bins - first);
        steps += spectrum[bin] * conj(spectrum[bin - 1]);
    }

    /* The level glides from the last bin's, since a step would ring too. */
    size_t last = known_bins - 1;
    for (size_t bin = known_bins; bin < SIMULATED_BINS; bin++) {
        double beyond = (double)(bin - last);
        float progress = smoothstepf((float)(2 * beyond / (double)(known_bins - first)));
        double magnitude = lerpf((float)cabs(spectrum[last]), (float)sqrt(power), progress);
        spectrum[bin] = magnitude * cexp(I * (carg(spectrum[last]) + beyond * carg(steps)));
    }
}

void response_from_spectrum(const fft *plan, double complex spectrum[SIMULATED_BINS],
                            size_t known_bins, float *taps) {
    continue_upwards(spectrum, known_bins);

    float parts[SIMULATED_TAPS];
    for (size_t bin = 0; bin < SIMULATED_BINS; bin++) {
        double hz = simulated_bin_hz(bin);
        double faded = (hz - FADE_START_HZ) / (SIMULATED_RATE_HZ / 2.0 - FADE_START_HZ);
        double gain = (1 - smoothstepf((float)faded)) / SIMULATED_BINS;

        double complex delay = cexp(-2 * PI * I * hz * ONSET_TAPS / SIMULATED_RATE_HZ);
        double complex value = gain * delay * spectrum[bin];
        parts[bin] = (float)creal(value);
        parts[SIMULATED_BINS + bin] = (float)cimag(value);
    }
    fft_to_slots(plan, parts, taps);
    fft_inverse(plan, taps);
}
