/* Whether an input has any sound. */
#ifndef PINNA_DSP_SIGNAL_H
#define PINNA_DSP_SIGNAL_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* -80 dBFS, which is above the dither of 16 bits. */
#define QUIETEST_SIGNAL 1e-4F

/* It stops at the first such sample. `samples` may be NULL. */
static inline bool signal_exceeds(const float *samples, size_t frames, float level) {
    for (size_t i = 0; samples && i < frames; i++)
        if (fabsf(samples[i]) > level)
            return true;
    return false;
}

#endif
