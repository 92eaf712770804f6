/* Fades the noise out of a measured response, octave by octave. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_NOISE_FLOOR_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_NOISE_FLOOR_H

#include "dsp/fft.h"

/* Octaves from 31 Hz to 32 kHz. Each overlaps its neighbours as far as their centres. */
enum { NOISE_BANDS = 11 };

static inline double noise_band_hz(size_t band) {
    return 31.25 * (double)(1U << band);
}

typedef struct noisy_response {
    float *samples;
    size_t frames;
    double rate_hz;

    /* How much of each band the take holds. A rising sweep leaves the bass more time to decay. */
    size_t recorded_frames[NOISE_BANDS];
} noisy_response;

typedef struct decay_figures {
    size_t frames; /* until every band has died away */

    /* From the loudest 10 ms down to the noise, from 350 to 2800 Hz. NaN if the take ends before
     * the decay gets there. */
    double range_db;

    double decay_s; /* by 60 dB, from 350 to 1400 Hz; NaN if it is too short to measure */
    double rise_s;  /* until the sound is first near its loudest, from 350 to 700 Hz */
} decay_figures;

/* Works in place. The plan is longer than the response. False when memory runs out. */
bool noise_floor_fade(const noisy_response *response, const fft *plan, decay_figures *out);

#endif
