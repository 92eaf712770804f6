/* A linear-phase high-pass. Its input less its output is the low band, so the two sum flat. */
#ifndef PINNA_DSP_HIGH_PASS_H
#define PINNA_DSP_HIGH_PASS_H

#include "base/arena.h"
#include "dsp/kernels/kernels.h"

typedef struct high_pass {
    const kernels *cpu;
    size_t block_frames, reach_frames;
    float *taps, *history, *out;
    const float **rows;
    float *input; /* the caller puts each block here; it is zeros until then */
} high_pass;

/* It is 6 dB down at the corner, and delays by `reach_frames`. */
bool high_pass_init(high_pass *self, arena *pool, const kernels *cpu, double corner_share_of_rate,
                    size_t reach_frames, size_t block_frames);

/* Adds one block to `out`. Real-time safe. */
void high_pass_add(high_pass *self, float *out);

#endif
