#include "dsp/band_filter.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"

enum { LONGEST_REACH = LIMIT_HIGHEST_RATE_HZ / (int)BAND_HZ };

size_t band_filter_reach(int rate_hz) {
    return (size_t)ceil(rate_hz / BAND_HZ);
}

bool band_filter_init(band_filter *self, arena *pool, const fft *plan, int rate_hz) {
    size_t reach = band_filter_reach(rate_hz), padded = round_up_to(reach, KERNEL_WIDEST);
    *self = (band_filter){plan, MIN((size_t)lround(rate_hz / 2.0 / BAND_HZ), MOST_BANDS), reach};
    float *shapes = ARENA_NEW(pool, float, self->bands *padded);
    float *impulse = ARENA_NEW(pool, float, plan->size);
    if (pool->failed)
        return false;
    /* Cosines under a Hann window two periods of BAND_HZ long: each is 0 at the others' centres. */
    for (size_t band = 0; band < self->bands; band++, shapes += padded) {
        self->shapes[band] = shapes;
        for (size_t tap = 0; tap < reach; tap++) {
            double turns = (double)tap * BAND_HZ / rate_hz;
            shapes[tap] = (float)((1 + cos(PI * turns)) * BAND_HZ / rate_hz *
                                  cos(2 * PI * turns * ((double)band + 0.5)));
        }
    }
    impulse[plan->bins] = 1;
    fft_forward(plan, impulse, impulse);
    self->right_signs = impulse + plan->bins;
    return true;
}

/* One transform serves both ears: taps that are even about 0 give a real spectrum, and taps that
 * are even about the middle an imaginary one. */
void band_filter_design(const band_filter *self, const band_changes *changes, float base,
                        float *out) {
    const fft *plan = self->plan;
    float taps[2][LONGEST_REACH], *middle = out + plan->bins;
    for (size_t ear = 0; ear < 2; ear++)
        plan->cpu->mix(taps[ear], self->shapes, changes->ears[ear], changes->count,
                       round_up_to(self->reach_frames, KERNEL_WIDEST));
    memset(out, 0, plan->size * sizeof *out);
    out[0] = base + taps[0][0];
    middle[0] = base + taps[1][0];
    for (size_t tap = 1; tap < self->reach_frames; tap++) {
        out[tap] = taps[0][tap];
        out[plan->size - tap] = -taps[0][tap];
        *(middle + tap) = *(middle - tap) = taps[1][tap];
    }
    fft_forward(plan, out, out);
    plan->cpu->multiply(middle, middle, self->right_signs, plan->bins);
}
