#include "live/analysis/output_meter.h"

#include "base/numeric.h"
#include "platform/library_lock.h"

/* The histogram keeps the memory the same, however long it plays. */
static ebur128_state *create_loudness(int rate_hz) {
    library_lock();
    ebur128_state *made = ebur128_init(2, (unsigned long)rate_hz,
                                       EBUR128_MODE_I | EBUR128_MODE_S | EBUR128_MODE_HISTOGRAM);
    library_unlock();
    return made;
}

static void forget(output_meter *self) {
    if (self->loudness)
        ebur128_destroy(&self->loudness);
    self->highest_peaks[0] = 0;
    self->highest_peaks[1] = 0;
}

static void take_frames(output_meter *self, const float *samples, size_t frames) {
    for (size_t i = 0; i < 2 * frames; i++)
        self->highest_peaks[i % 2] = MAX(self->highest_peaks[i % 2], fabsf(samples[i]));

    if (self->loudness)
        ebur128_add_frames_float(self->loudness, samples, frames);
}

void output_meter_feed(output_meter *self, int rate_hz) {
    if (rate_hz != self->rate_hz) {
        forget(self);
        self->loudness = create_loudness(rate_hz);
        self->rate_hz = rate_hz;
    }

    /* What waits may wrap round the ring's end. */
    for (int run = 0; run < 2; run++) {
        size_t frames = 0;
        const float *samples = ear_tap_peek(&self->tap, &frames);
        take_frames(self, samples, frames);
        ear_tap_drop(&self->tap, frames);
    }
}

output_reading output_meter_read(const output_meter *self) {
    output_reading reading = {.momentary_lufs = -INFINITY,
                              .short_term_lufs = -INFINITY,
                              .integrated_lufs = -INFINITY,
                              .highest_peaks = {self->highest_peaks[0], self->highest_peaks[1]}};
    if (!self->loudness)
        return reading;

    ebur128_loudness_momentary(self->loudness, &reading.momentary_lufs);
    ebur128_loudness_shortterm(self->loudness, &reading.short_term_lufs);
    ebur128_loudness_global(self->loudness, &reading.integrated_lufs);
    return reading;
}

void output_meter_reset(output_meter *self) {
    forget(self);
    self->rate_hz = 0;
}
