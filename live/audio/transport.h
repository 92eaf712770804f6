/* Play, pause, seek and loop, on the audio thread. Each fades the tracks and not the ears, so
 * nothing clicks and the room rings out. */
#ifndef PINNA_LIVE_AUDIO_TRANSPORT_H
#define PINNA_LIVE_AUDIO_TRANSPORT_H

#include <stdatomic.h>

#include "live/audio/feeder.h"

/* A place in the scene, and the feeder's epoch in which it was reached. */
typedef struct transport_mark {
    int64_t frame;
    unsigned epoch;
} transport_mark;

/* Frames are the device's. */
typedef struct transport {
    feeder *feeder;   /* NULL for live inputs, which use only `position` */
    feeder_plan plan; /* with the present rate */
    size_t fade_frames;
    size_t lap_fade_frames;
    int64_t end_frame;
    bool end_is_cut; /* the scene goes on after it */

    /* Any thread may set or read these. */
    atomic_bool is_paused;
    atomic_bool is_looping;

    /* Any thread may read these. */
    atomic_bool has_ended;
    _Atomic int64_t position;
    atomic_uint position_epoch; /* set after the position */
    atomic_ullong drop_outs;

    /* For the audio thread alone. */
    size_t played_frames; /* of the oldest slot */
    float fade;           /* from 0, silent, to 1, before its corners are rounded */
    bool is_flowing;      /* it is in a run of sound, so that an empty ring is a drop-out */
} transport;

typedef struct transport_block {
    const float *rows; /* NULL is silence */
    int64_t frame;
    float gains[2]; /* at its two edges */
} transport_block;

/* `plan` is the one that the feeder was started with. */
void transport_init(transport *self, feeder *ring, const feeder_plan *plan, bool end_is_cut);

/* Where it is. Real-time safe. */
transport_mark transport_here(const transport *self);

/* For the control thread: where it is, or where a seek is about to put it. */
double transport_destination_s(const transport *self);

/* While the audio thread leaves it alone. Goes on at another rate from a mark, or from the target
 * of a seek that has been made since. */
void transport_retune(transport *self, int rate_hz, transport_mark from);

/* The rows last until the next call. Real-time safe. */
transport_block transport_next(transport *self);

#endif
