/* Made-up heads with more to their spectra than the toy head has. */
#ifndef PINNA_TESTS_SUPPORT_PINNAE_H
#define PINNA_TESTS_SUPPORT_PINNAE_H

#include "support/heads.h"

enum { PINNA_TAPS = 128, PINNA_ONSET = 24 };

/* Zeros give the usual head. */
typedef struct pinna_shape {
    bool is_backwards; /* it hears the front as the usual head hears the back */
    bool is_ring;      /* it is measured on the horizon alone */
    int lag_frames;    /* of the right ear, for a source at the left; at most PINNA_ONSET */
} pinna_shape;

static inline long pinna_lag_frames(pinna_shape shape, vec3 direction) {
    return lroundf(-direction.x * (float)shape.lag_frames);
}

/* Each ear is a click and two echoes: one follows the height, and the other the front. At any
 * multiple of 48 kHz it is the same filter. The set lives until the tests end. */
static inline hrtf_set pinna_set(size_t count, double rate_hz, pinna_shape shape) {
    hrtf_set set = {.rate_hz = rate_hz,
                    .count = count,
                    .taps = PINNA_TAPS,
                    .directions = ARENA_NEW(&test_pool, vec3, count),
                    .responses = zeros(count * 2 * PINNA_TAPS),
                    .extra_itd_s = zeros(count)};
    size_t stride = (size_t)(rate_hz / RATE);
    for (size_t i = 0; i < count; i++) {
        float azimuth_deg = 360 * (float)i / (float)count;
        vec3 at = shape.is_ring ? direction_of(azimuth_deg, 0) : spiral_direction(i, count);
        set.directions[i] = at;

        float front = shape.is_backwards ? -at.y : at.y;
        for (size_t ear = 0; ear < 2; ear++) {
            float *taps = hrtf_set_response(&set, i, ear) + PINNA_ONSET;
            if (ear == 1)
                taps += pinna_lag_frames(shape, at);

            float gain = 0.6F + (ear == 0 ? -0.3F : 0.3F) * at.x;
            taps[0] = gain;
            taps[17 * stride] = gain * 0.55F * at.z;
            taps[26 * stride] = gain * 0.55F * front;
        }
    }
    return set;
}

/* The toy head, but the left is a burst of 1.2 kHz whose right ear comes a whole cycle early. */
static inline hrtf_set resonant_set(size_t count) {
    enum { TAPS = 512, BURST = 320, CYCLE = 40, LEFTWARD = 1 };
    hrtf_set toy = toy_set(count, RATE);
    hrtf_set set = toy;
    set.taps = TAPS;
    set.responses = zeros(count * 2 * TAPS);
    for (size_t i = 0; i < 2 * count; i++)
        if (i / 2 != LEFTWARD)
            memcpy(set.responses + i * TAPS, toy.responses + i * TOY_TAPS, sizeof(float[TOY_TAPS]));

    for (size_t ear = 0; ear < 2; ear++) {
        int onset =
            2 * CYCLE + toy_lag_frames(set.directions[LEFTWARD], ear) - (ear == 1 ? CYCLE : 0);
        float *burst = hrtf_set_response(&set, LEFTWARD, ear) + onset;
        for (int tap = 0; tap < BURST; tap++)
            burst[tap] = (float)(0.05 * pow(sin(PI * tap / BURST), 2) * sin(2 * PI * tap / CYCLE));
    }
    return set;
}

#endif
