/* The inside of a feeder. feeder.c is the other threads' side of it, and feeder_thread.c its own.
 */
#ifndef PINNA_LIVE_AUDIO_FEEDER_STATE_H
#define PINNA_LIVE_AUDIO_FEEDER_STATE_H

#include <stdatomic.h>

#include "live/audio/feeder.h"
#include "live/audio/lap.h"
#include "live/audio/scene_reader.h"
#include "platform/live/alarm.h"
#include "platform/live/stoppable_thread.h"

#define FEEDER_NAP_S 0.003

enum { FEEDER_SPARE_SLOTS = 2 };
enum { FEEDER_NO_EPOCH = -1 };

/* Where the thread is reading. Frames are the device's, but for the region's. */
typedef struct feeder_cursor {
    unsigned epoch;
    int rate_hz;
    int64_t frame;

    int64_t region_start;
    int64_t region_end;
    int64_t lap_end; /* where it must go back to the region's start; or TIMELINE_FOREVER */
    bool is_in_lap;  /* it has come from there, so that its chunks go through the lap's opening */
    bool opens_lap;  /* and has yet to fill a slot */
} feeder_cursor;

struct feeder {
    scene_reader *reader;
    feeder_cursor cursor;
    lap_opening opening;
    int scene_rate_hz;
    int64_t start;
    size_t block_frames;
    double ahead_s;

    /* The ring. Both counts only rise. */
    feeder_slot *slots;
    size_t slot_count;
    size_t slot_frames;
    size_t stride;
    atomic_size_t written;
    atomic_size_t taken;

    /* The control thread sets these, and then raises the epoch. Frames are the scene's. */
    _Atomic int64_t target;
    _Atomic int64_t region_start;
    _Atomic int64_t region_end; /* there is no region unless it lies after the start */
    atomic_int rate_hz;
    atomic_uint epoch;

    stoppable_thread *thread;
    alarm_clock *alarm; /* ends the thread's rest */
    atomic_bool is_stopping;
    atomic_llong exhausted_epoch; /* in which a pipe was read to its end, or FEEDER_NO_EPOCH */
};

static inline size_t feeder_slots_for(const feeder *self, double seconds, int rate_hz) {
    return (size_t)(seconds * rate_hz) / self->slot_frames;
}

static inline size_t feeder_waiting_slots(const feeder *self) {
    size_t taken = atomic_load(&self->taken);

    return atomic_load(&self->written) - taken;
}

/* NULL if there is none. */
static inline const feeder_slot *feeder_oldest_slot(const feeder *self) {
    size_t taken = atomic_load(&self->taken);
    if (taken == atomic_load(&self->written))
        return NULL;

    return &self->slots[taken % self->slot_count];
}

static inline bool feeder_is_exhausted(const feeder *self) {
    return atomic_load(&self->exhausted_epoch) == atomic_load(&self->epoch);
}

/* The thread's function. `context` is the feeder. */
void feeder_read_ahead(void *context);

#endif
