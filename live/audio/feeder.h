/* A thread that reads a scene ahead of the audio callback, which may never wait for a disk.
 *
 *     scene_reader -> feeder's thread -> [ slot | slot | slot | ... ] -> transport, in the callback
 *
 * The slots form a ring with one writer and one reader, so it needs no lock. They hold samples at
 * the device's rate. After the scene's end the thread goes on from its start, so that a loop is
 * always ready. With a loop region it goes round that instead; see lap.h.
 *
 * A seek cannot empty the ring, since the callback may be reading it. It raises the `epoch`
 * instead. Each slot is stamped with the epoch in which it was filled, and the callback drops those
 * of an earlier one. */
#ifndef PINNA_LIVE_AUDIO_FEEDER_H
#define PINNA_LIVE_AUDIO_FEEDER_H

#include "formats/scene/scene_file.h"

typedef struct feeder feeder;

/* Frames are the device's. */
typedef struct feeder_slot {
    unsigned epoch; /* how many seeks and changes of rate came before it */
    int64_t first_frame;
    size_t frames; /* of sound; silence follows, up to a whole block */
    bool is_last;  /* the scene, or a lap of the loop region, ends in it */
    float *rows;   /* as tracks.h has them, feeder_stride() apart */

    int64_t turn_frame; /* where its lap's last block ends; TIMELINE_FOREVER outside a lap */
    bool opens_lap;     /* its samples have been faded in */
} feeder_slot;

typedef struct feeder_plan {
    pinna_scene *input;
    int rate_hz; /* the device's */
    size_t block_frames;
    size_t rows;
    int64_t start; /* at the scene's rate, as is the end */
    int64_t end;
} feeder_plan;

/* Returns once the ring is full, or for a pipe once it has half a second. NULL on failure. */
feeder *feeder_start(arena *pool, const feeder_plan *plan, diag *log);
void feeder_stop(feeder *self);

/* Where the system has no threads, the host does the thread's work by calling this between periods.
 * It fills one slot, and returns false if there is none to fill. */
bool feeder_read_slot(feeder *self);

size_t feeder_stride(const feeder *self);

/* For the control thread. A pipe cannot seek. */
bool feeder_can_seek(const feeder *self);
void feeder_seek(feeder *self, double time_s);
double feeder_target_s(const feeder *self); /* of the latest seek */

/* From the next seek on, it goes round these frames of the scene, which must be more than a few
 * blocks. If they are none, it goes round the whole. */
void feeder_set_region(feeder *self, int64_t start, int64_t end);

/* For any thread: whether the ring is low, so that other readers should leave it the disk. */
bool feeder_is_behind(const feeder *self);

/* Warns or fails, once, if a read has failed or fallen short. */
bool feeder_check(feeder *self, diag *log);

/* A seek, after which the slots are at another rate. A pipe can do it too, to a time that has only
 * just been played. */
void feeder_retune(feeder *self, int rate_hz, double time_s);

/* Waits, for a few seconds at most, until half a second is ready. */
void feeder_await(const feeder *self);

/* For the audio thread. The oldest slot stays until it is popped; NULL if there is none. */
unsigned feeder_epoch(const feeder *self);
const feeder_slot *feeder_peek(const feeder *self);
void feeder_pop(feeder *self);

#endif
