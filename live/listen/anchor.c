/* ITU-R BS.1534-3 wants the 3.5 kHz anchor within 0.1 dB up to there, 25 dB down at 4 kHz and 50 dB
 * down at 4.5 kHz. It gives the 7 kHz anchor no such figures, so that is the same an octave higher.
 *
 * The filter is a sinc under a Blackman window. A steeper one would be longer, and its delay adds
 * to the head tracker's. */
#include "live/listen/anchor.h"

#include "base/numeric.h"

#define HALF_GAIN_RATIO (3775.0 / 3500) /* to the corner */
#define HALF_LENGTH_CYCLES 16.0         /* of the corner's frequency */

anchor_filter anchor_design(arena *pool, double corner_hz, int rate_hz) {
    size_t half = (size_t)ceil(HALF_LENGTH_CYCLES * rate_hz / corner_hz);
    size_t count = 2 * half + 1;
    float *taps = ARENA_NEW(pool, float, count);

    /* Where the rate leaves nothing above the corner, the sinc becomes a plain delay. */
    double band = fmin(2 * HALF_GAIN_RATIO * corner_hz / rate_hz, 1);

    for (size_t i = 0; taps && i < count; i++) {
        double offset = (double)i - (double)half;
        double sinc = i == half ? band : sin(PI * band * offset) / (PI * offset);
        double angle = PI * offset / (double)half;
        taps[i] = (float)(sinc * (0.42 + 0.5 * cos(angle) + 0.08 * cos(2 * angle)));
    }
    return (anchor_filter){.taps = taps, .count = count};
}
