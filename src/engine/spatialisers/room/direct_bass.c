/* The response is cut into overlapping pieces round 5, 10, 20 and 40 ms. Each goes through a
 * low-pass of zero phase, whose corner has two cycles in that time. */
#include "engine/spatialisers/room/direct_bass.h"

#include <string.h>

#include "dsp/biquad.h"

enum { PIECES = 4, CYCLES = 2 };

/* A piece fades in from half of its centre's time, and out to twice that. The first is there from
 * the start. */
static void cut_piece(float *piece, const float *rest, size_t taps, float centre_frames,
                      bool is_first) {
    for (size_t tap = 0; tap < taps; tap++) {
        float in_centres = (float)tap / centre_frames;
        float faded_in = is_first ? 1 : smoothstepf(2 * in_centres - 1);
        piece[tap] = rest[tap] * (faded_in - smoothstepf(in_centres - 1));
    }
}

/* Twice over, this is a high-pass of zero phase. */
static void high_pass_and_reverse(float *samples, float *scratch, size_t taps, biquad filter) {
    memset(scratch, 0, taps * sizeof *scratch);
    biquad_add(&filter, samples, scratch, taps);
    for (size_t tap = 0; tap < taps; tap++)
        samples[tap] = scratch[taps - 1 - tap];
}

bool direct_bass_add(float *out, const float *rest, size_t taps, double rate_hz) {
    arena pool = {0};
    float *piece = ARENA_NEW(&pool, float, taps);
    float *treble = ARENA_NEW(&pool, float, taps);
    float *scratch = ARENA_NEW(&pool, float, taps);
    bool has_memory = !pool.failed;

    for (int i = 0; has_memory && i < PIECES; i++) {
        double centre_s = ldexp(DIRECT_BASS_S, i - PIECES);
        cut_piece(piece, rest, taps, (float)(centre_s * rate_hz), i == 0);

        biquad filter = biquad_high_pass(CYCLES / centre_s, rate_hz);
        memcpy(treble, piece, taps * sizeof *treble);
        high_pass_and_reverse(treble, scratch, taps, filter);
        high_pass_and_reverse(treble, scratch, taps, filter);
        for (size_t tap = 0; tap < taps; tap++)
            out[tap] += piece[tap] - treble[tap];
    }
    arena_free(&pool);
    return has_memory;
}
