#include "dsp/high_pass.h"

#include <string.h>

#include "base/numeric.h"

bool high_pass_init(high_pass *self, arena *pool, const kernels *cpu, double corner_share_of_rate,
                    size_t reach_frames, size_t block_frames) {
    size_t count = 2 * reach_frames + 1, padded = round_up_to(block_frames, KERNEL_WIDEST);
    *self = (high_pass){cpu,
                        block_frames,
                        reach_frames,
                        ARENA_NEW(pool, float, count),
                        ARENA_NEW(pool, float, count + padded),
                        ARENA_NEW(pool, float, padded),
                        ARENA_NEW(pool, const float *, count)};
    if (pool->failed)
        return false;
    self->input = self->history + 2 * reach_frames;
    double corner = 2 * PI * fmin(corner_share_of_rate, 0.5), sum = 0;
    for (size_t i = 0; i < count; i++) {
        double from_centre = (double)i - (double)reach_frames;
        double sinc = i == reach_frames ? corner : sin(corner * from_centre) / from_centre;
        sum += self->taps[i] =
            (float)(sinc * (1 + cos(PI * from_centre / (double)(reach_frames + 1))));
        self->rows[i] = self->history + i;
    }
    for (size_t i = 0; i < count; i++)
        self->taps[i] = (float)((i == reach_frames) - self->taps[i] / sum);
    return true;
}

void high_pass_add(high_pass *self, float *out) {
    size_t kept = 2 * self->reach_frames, frames = self->block_frames;
    self->cpu->mix(self->out, self->rows, self->taps, kept + 1, round_up_to(frames, KERNEL_WIDEST));
    self->cpu->add_ramp(out, self->out, 1, 0, frames);
    memmove(self->history, self->history + frames, kept * sizeof(float));
    memset(self->input, 0, frames * sizeof(float));
}
