/* The six loudspeakers that a master is measured on: ITU-R BS.2051's 0+5+0, in WAVE's order. */
#ifndef PINNA_TOOLS_CHECK_SURROUND_SPEAKERS_H
#define PINNA_TOOLS_CHECK_SURROUND_SPEAKERS_H

#include "base/numeric.h"

enum {
    SURROUND_L,
    SURROUND_R,
    SURROUND_C,
    SURROUND_LFE,
    SURROUND_LS,
    SURROUND_RS,
    SURROUND_CHANNELS
};

typedef struct surround_gains {
    float of[SURROUND_CHANNELS];
} surround_gains;

/* The same gains with a total power of 1. Zeros stay zeros. */
static inline surround_gains surround_normalised(surround_gains gains) {
    float power = 0;
    for (size_t i = 0; i < SURROUND_CHANNELS; i++)
        power += gains.of[i] * gains.of[i];
    if (power == 0)
        return gains;

    float scale = 1 / sqrtf(power);
    for (size_t i = 0; i < SURROUND_CHANNELS; i++)
        gains.of[i] *= scale;
    return gains;
}

static inline void surround_add(surround_gains *sum, const surround_gains *part, float weight) {
    for (size_t i = 0; i < SURROUND_CHANNELS; i++)
        sum->of[i] += weight * part->of[i];
}

/* Adds `weight` of a part's power to each speaker's. */
static inline void surround_add_power(surround_gains *sum, surround_gains part, float weight) {
    for (size_t i = 0; i < SURROUND_CHANNELS; i++)
        sum->of[i] = sqrtf(sum->of[i] * sum->of[i] + weight * part.of[i] * part.of[i]);
}

#endif
