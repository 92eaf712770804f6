/* Telling a clipped signal, at whatever level it was clipped. */
#ifndef PINNA_DSP_CLIPPING_H
#define PINNA_DSP_CLIPPING_H

#include <math.h>
#include <stddef.h>

enum { CLIPPED_TOPS = 8 }; /* fewer may be chance */

/* Counts flat tops at the peak that are reached abruptly. A slow sine's top is reached gently. */
static inline size_t clipping_count_tops(const float *samples, size_t frames, float peak) {
    size_t tops = 0;
    for (size_t i = 1; i + 1 < frames; i++)
        tops += (size_t)((samples[i] == samples[i + 1]) & (fabsf(samples[i]) >= 0.999F * peak) &
                         (fabsf(samples[i - 1]) < 0.99F * peak));
    return tops;
}

#endif
