#include "live/audio/lap.h"

#include <string.h>

#include "base/numeric.h"

bool lap_opening_init(lap_opening *self, arena *pool, size_t row_count, size_t block_frames) {
    *self = (lap_opening){.row_count = row_count,
                          .block_frames = block_frames,
                          .held = arena_alloc(pool, row_count * block_frames, sizeof(float)),
                          .spare = ARENA_NEW(pool, float, block_frames)};
    return !pool->failed;
}

void lap_opening_begin(lap_opening *self, size_t lead_frames, int rate_hz) {
    self->lead_frames = lead_frames;
    self->fade_frames = (size_t)(LAP_FADE_S * rate_hz);
    self->faded_frames = 0;
    memset(self->held, 0, self->row_count * self->block_frames * sizeof(float));
}

static void fade_in(const lap_opening *self, float *row, size_t frames) {
    for (size_t i = 0; i < frames; i++)
        row[i] *= smoothstepf((float)(self->faded_frames + i) / (float)self->fade_frames);
}

static void delay(const lap_opening *self, float *row, size_t frames, float *held) {
    size_t lead_bytes = self->lead_frames * sizeof(float);
    size_t kept_frames = frames - self->lead_frames;

    memcpy(self->spare, row + kept_frames, lead_bytes);
    memmove(row + self->lead_frames, row, kept_frames * sizeof(float));
    memcpy(row, held, lead_bytes);
    memcpy(held, self->spare, lead_bytes);
}

void lap_opening_apply(lap_opening *self, float *rows, size_t stride, size_t frames) {
    size_t fading_frames = MIN(self->fade_frames - self->faded_frames, frames);

    for (size_t i = 0; i < self->row_count; i++) {
        float *row = rows + i * stride;
        fade_in(self, row, fading_frames);
        if (self->lead_frames > 0)
            delay(self, row, frames, self->held + i * self->block_frames);
    }
    self->faded_frames += fading_frames;
}
