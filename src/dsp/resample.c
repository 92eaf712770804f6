#include "dsp/resample.h"

#include <soxr.h>

#include "base/numeric.h"

enum { PRE_RING_FRAMES = 160 }; /* at the lower rate */

/* The padding that comes nearest to whole frames at both rates. */
static size_t padding_for(double ratio) {
    size_t least = (size_t)(PRE_RING_FRAMES * fmax(1, 1 / ratio)), best = least;
    for (size_t pad = least; pad < 2 * least; pad++)
        if (fabs(remainder((double)pad * ratio, 1)) <
            fabs(remainder((double)best * ratio, 1)) - 1e-6)
            best = pad;
    return best;
}

resampled resample_responses(arena *pool, const float *responses, size_t count, size_t taps,
                             double from_hz, double to_hz) {
    double ratio = to_hz / from_hz;
    size_t pad = padding_for(ratio), padded = taps + 2 * pad;
    resampled out = {NULL, (size_t)((double)padded * ratio), (size_t)lround((double)pad * ratio)};
    float *in = ARENA_NEW(pool, float, padded);
    out.responses = in ? ARENA_NEW(pool, float, count *out.taps) : NULL;
    for (size_t i = 0; out.responses && i < count; i++) {
        /* More samples of the same height would be more gain. */
        for (size_t tap = 0; tap < taps; tap++)
            in[pad + tap] = (float)(responses[i * taps + tap] / ratio);
        if (soxr_oneshot(from_hz, to_hz, 1, in, padded, NULL, out.responses + i * out.taps,
                         out.taps, NULL, NULL, NULL, NULL))
            out.responses = NULL;
    }
    return out;
}
