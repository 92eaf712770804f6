/* Play, pause, seek and loop, on the audio thread. Each fades the tracks and not the ears, so
 * nothing clicks and the room rings out. */
#ifndef PINNA_LIVE_AUDIO_TRANSPORT_H
#define PINNA_LIVE_AUDIO_TRANSPORT_H

#include <stdatomic.h>

#include "live/audio/feeder.h"

typedef struct transport {
    feeder *file;
    size_t block_frames, fade_frames;
    int64_t end;
    bool end_is_cut; /* the scene goes on after it */
    /* Any thread may set the first two, and read all. */
    atomic_bool paused, looping, ended;
    _Atomic int64_t position;
    atomic_ullong drop_outs;
    /* The audio thread's own. */
    size_t offset;
    float level;
    bool flowing;
} transport;

typedef struct transport_block {
    const float *rows; /* NULL is silence */
    int64_t frame;
    float gains[2]; /* at its two edges */
} transport_block;

/* Frames are the device's. */
void transport_init(transport *self, feeder *file, size_t block_frames, int rate_hz, int64_t start,
                    int64_t end, bool end_is_cut);

/* The rows last until the next call. Real-time safe. */
transport_block transport_next(transport *self);

#endif
