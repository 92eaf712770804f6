/* A second-order section, in double precision so that a low corner stays exact. */
#ifndef PINNA_DSP_BIQUAD_H
#define PINNA_DSP_BIQUAD_H

#include "base/numeric.h"

typedef struct biquad {
    double b0, b1, b2, a1, a2;
    double state[2];
} biquad;

/* Butterworth, by the bilinear transform. */
static inline biquad biquad_high_pass(double corner_hz, double rate_hz) {
    double k = tan(PI * corner_hz / rate_hz), scale = 1 / (1 + sqrt(2) * k + k * k);
    return (biquad){scale, -2 * scale, scale, 2 * (k * k - 1) * scale,
                    (1 - sqrt(2) * k + k * k) * scale};
}

/* Adds the filtered input to `out`. Real-time safe. */
static inline void biquad_add(biquad *self, const float *in, float *out, size_t frames) {
    double first = self->state[0], second = self->state[1];
    for (size_t i = 0; i < frames; i++) {
        double y = self->b0 * in[i] + first;
        first = (self->b1 * in[i] + second) - self->a1 * y;
        second = self->b2 * in[i] - self->a2 * y;
        out[i] += (float)y;
    }
    self->state[0] = first;
    self->state[1] = second;
}

#endif
