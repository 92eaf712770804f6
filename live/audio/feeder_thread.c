/* The feeder's thread, which keeps the ring full. */
#include "base/numeric.h"
#include "live/audio/feeder_state.h"
#include "live/audio/retime.h"
#include "platform/clock.h"
#include "platform/processor.h"

#define REST_S 0.04

/* At a lower rate the whole ring would reach further ahead than a pipe's history reaches back. */
static size_t usable_slots(const feeder *self, int rate_hz) {
    size_t slots = feeder_slots_for(self, self->ahead_s, rate_hz) + FEEDER_SPARE_SLOTS;

    return MIN(self->slot_count, slots);
}

/* The thread wakes by the clock to look for room, since waking it would be a system call in the
 * callback. */
static void rest(feeder *self) {
    const feeder_slot *oldest = feeder_oldest_slot(self);
    bool is_about_to_empty = oldest && oldest->epoch != atomic_load(&self->epoch);

    if (is_about_to_empty)
        clock_sleep_s(FEEDER_NAP_S);
    else
        alarm_sleep_s(self->alarm, REST_S);
}

static bool has_region(const feeder_cursor *cursor) {
    return cursor->region_end > cursor->region_start;
}

/* From beyond the region, it plays on to the scene's end. */
static void go_to(feeder *self, feeder_cursor *cursor, int64_t scene_frame) {
    cursor->frame = scene_reader_seek(self->reader, scene_frame, cursor->rate_hz);

    cursor->lap_end = TIMELINE_FOREVER;
    if (has_region(cursor) && scene_frame < cursor->region_end)
        cursor->lap_end = retime_frame(cursor->region_end, self->scene_rate_hz, cursor->rate_hz);
}

static feeder_cursor go_to_target(feeder *self) {
    /* The epoch comes first: if any of the rest is newer, the epoch will soon be raised again. */
    feeder_cursor cursor = {.epoch = atomic_load(&self->epoch)};

    cursor.rate_hz = atomic_load(&self->rate_hz);
    cursor.region_start = atomic_load(&self->region_start);
    cursor.region_end = atomic_load(&self->region_end);
    go_to(self, &cursor, atomic_load(&self->target));
    return cursor;
}

static void go_round(feeder *self, feeder_cursor *cursor, size_t lead_frames) {
    if (!has_region(cursor)) {
        go_to(self, cursor, self->start);
        return;
    }

    go_to(self, cursor, cursor->region_start);
    lap_opening_begin(&self->opening, lead_frames, cursor->rate_hz);
    cursor->frame -= (int64_t)lead_frames;
    cursor->is_in_lap = true;
    cursor->opens_lap = true;
}

/* Ends the slot with the lap's last whole block, if that is in it. Returns the frames that the lap
 * has left after that block. */
static size_t cut_at_lap_end(const feeder *self, const feeder_cursor *cursor, feeder_slot *slot) {
    slot->turn_frame = TIMELINE_FOREVER;
    if (cursor->lap_end == TIMELINE_FOREVER)
        return 0;

    int64_t left_frames = MAX(cursor->lap_end - cursor->frame, 0);
    int64_t odd_frames = left_frames % (int64_t)self->block_frames;
    int64_t whole_frames = left_frames - odd_frames;
    slot->turn_frame = cursor->frame + whole_frames;
    if (whole_frames > (int64_t)slot->frames)
        return 0;

    slot->frames = (size_t)whole_frames;
    slot->is_last = true;
    return (size_t)odd_frames;
}

static void fill_slot(feeder *self, feeder_cursor *cursor) {
    feeder_slot *slot = &self->slots[atomic_load(&self->written) % self->slot_count];

    slot->epoch = cursor->epoch;
    slot->first_frame = cursor->frame;
    slot->opens_lap = cursor->opens_lap;
    slot->frames = scene_reader_read(self->reader, slot->rows);
    slot->is_last = slot->frames < self->slot_frames;
    if (cursor->is_in_lap) {
        lap_opening_apply(&self->opening, slot->rows, self->stride, self->slot_frames);
        slot->frames = MIN(slot->frames + self->opening.lead_frames, self->slot_frames);
    }

    size_t next_lead_frames = cut_at_lap_end(self, cursor, slot);
    cursor->frame += (int64_t)slot->frames;
    cursor->opens_lap = false;

    /* Once it is counted, the slot belongs to the callback. */
    bool is_last = slot->is_last;
    atomic_fetch_add(&self->written, 1);

    if (is_last && !scene_reader_is_on_pipe(self->reader))
        go_round(self, cursor, next_lead_frames);
    else if (is_last)
        atomic_store(&self->exhausted_epoch, cursor->epoch);
}

bool feeder_read_slot(feeder *self) {
    feeder_cursor *cursor = &self->cursor;
    bool has_begun = cursor->rate_hz > 0;
    if (!has_begun || cursor->epoch != atomic_load(&self->epoch))
        *cursor = go_to_target(self);

    bool is_full = feeder_waiting_slots(self) >= usable_slots(self, cursor->rate_hz);
    if (is_full || feeder_is_exhausted(self))
        return false;

    fill_slot(self, cursor);
    return true;
}

void feeder_read_ahead(void *context) {
    feeder *self = context;
    denormals_flush();

    while (!atomic_load(&self->is_stopping))
        if (!feeder_read_slot(self))
            rest(self);
}
