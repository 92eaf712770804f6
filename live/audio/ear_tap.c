#include "live/audio/ear_tap.h"

#include "base/numeric.h"

void ear_tap_write(ear_tap *self, float *const ears[2], size_t frames) {
    size_t written = atomic_load(&self->written);
    if (written - atomic_load(&self->taken) + frames > EAR_TAP_FRAMES)
        return;

    size_t first = written % EAR_TAP_FRAMES;
    size_t unwrapped = MIN(frames, EAR_TAP_FRAMES - first);
    interleave(self->samples + 2 * first, ears[0], ears[1], unwrapped);
    interleave(self->samples, ears[0] + unwrapped, ears[1] + unwrapped, frames - unwrapped);

    atomic_store(&self->written, written + frames);
}

const float *ear_tap_peek(const ear_tap *self, size_t *frames) {
    size_t taken = atomic_load(&self->taken);
    size_t waiting = atomic_load(&self->written) - taken;
    size_t first = taken % EAR_TAP_FRAMES;

    *frames = MIN(waiting, EAR_TAP_FRAMES - first);
    return self->samples + 2 * first;
}

void ear_tap_drop(ear_tap *self, size_t frames) {
    atomic_fetch_add(&self->taken, frames);
}
