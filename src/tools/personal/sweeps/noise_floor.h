/* Fades the noise out of a measured response, octave by octave. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_NOISE_FLOOR_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_NOISE_FLOOR_H

#include "dsp/fft.h"

/* Octaves from 31 Hz to 32 kHz. Each overlaps its neighbours as far as their centres. */
typedef enum noise_band {
    BAND_31_HZ,
    BAND_63_HZ,
    BAND_125_HZ,
    BAND_250_HZ,
    BAND_500_HZ,
    BAND_1_KHZ,
    BAND_2_KHZ,
    BAND_4_KHZ,
    BAND_8_KHZ,
    BAND_16_KHZ,
    BAND_32_KHZ,
    NOISE_BANDS
} noise_band;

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

typedef struct band_figures {
    bool has_floor; /* whether the decay reaches the noise before the take ends */

    /* How far the energy that is still to come has fallen when the decay meets the noise. */
    double depth_db;

    double noise_fraction; /* the noise's energy in one frame, over the band's in all */
} band_figures;

typedef struct decay_figures {
    size_t frames; /* until every band has died away */

    /* From the loudest 10 ms down to the noise, from 350 to 2800 Hz. NaN if the take ends before
     * the decay gets there. */
    double range_db;

    double decay_s; /* by 60 dB, from 350 to 1400 Hz; NaN if it is too short to measure */
    double rise_s;  /* until the sound is first near its loudest, from 350 to 700 Hz */

    band_figures bands[NOISE_BANDS];
} decay_figures;

/* Works in place. The plan is longer than the response. False when memory runs out. */
bool noise_floor_fade(const noisy_response *response, const fft *plan, decay_figures *out);

#endif
