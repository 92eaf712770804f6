/* Passes a copy of the two ears from the audio thread to the control thread, which meters them. It
 * is a ring with one writer and one reader, and so needs no lock. */
#ifndef PINNA_LIVE_AUDIO_EAR_TAP_H
#define PINNA_LIVE_AUDIO_EAR_TAP_H

#include <stdatomic.h>
#include <stddef.h>

/* 2.7 s at 48 kHz, which is more than the control thread ever sleeps. */
enum { EAR_TAP_FRAMES = 1 << 17 };

/* A zeroed one is empty and ready. Both counts are of frames, and only rise. */
typedef struct ear_tap {
    atomic_size_t written;
    atomic_size_t taken;
    float samples[2 * EAR_TAP_FRAMES]; /* interleaved */
} ear_tap;

/* Drops the frames if there is no room for them. Real-time safe. */
void ear_tap_write(ear_tap *self, float *const ears[2], size_t frames);

/* The oldest run of frames, which stays until it is dropped. Its length is 0 if there is none. */
const float *ear_tap_peek(const ear_tap *self, size_t *frames);
void ear_tap_drop(ear_tap *self, size_t frames);

#endif
