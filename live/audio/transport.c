#include "live/audio/transport.h"

#include "base/numeric.h"
#include "live/audio/lap.h"
#include "live/audio/retime.h"

#define FADE_S 0.015

static void set_rate(transport *self, int rate_hz, int64_t position) {
    self->plan.rate_hz = rate_hz;
    self->fade_frames = round_up_to((size_t)(FADE_S * rate_hz), self->plan.block_frames);
    self->lap_fade_frames = round_up_to((size_t)(LAP_FADE_S * rate_hz), self->plan.block_frames);
    self->end_frame = retime_frame(self->plan.end, self->plan.input->model.rate_hz, rate_hz);
    atomic_store(&self->position, position);
}

void transport_init(transport *self, feeder *ring, const feeder_plan *plan, bool end_is_cut) {
    *self = (transport){.feeder = ring, .plan = *plan, .end_is_cut = end_is_cut};

    /* A scene's first samples play as they are, and only a start within it fades in. */
    if (plan->start == 0)
        self->fade = 1;

    int64_t position = retime_frame(plan->start, plan->input->model.rate_hz, plan->rate_hz);
    set_rate(self, plan->rate_hz, position);
}

transport_mark transport_here(const transport *self) {
    unsigned epoch = atomic_load(&self->position_epoch);

    return (transport_mark){.frame = atomic_load(&self->position), .epoch = epoch};
}

/* The mark's time, or the target of a seek that has been made since. */
static double time_s_after(const transport *self, transport_mark mark) {
    if (mark.epoch != feeder_epoch(self->feeder))
        return feeder_target_s(self->feeder);
    return (double)mark.frame / self->plan.rate_hz;
}

double transport_destination_s(const transport *self) {
    return time_s_after(self, transport_here(self));
}

static bool is_in_lap(const feeder_slot *slot) {
    return slot->turn_frame != TIMELINE_FOREVER;
}

static void drop_slot(transport *self, const feeder_slot *slot, bool is_stale) {
    /* A seek's fade-out goes on in the next stale slot. */
    bool has_faded_out = is_stale && self->fade == 0;
    bool ends_scene = slot->is_last && !is_in_lap(slot);
    if (has_faded_out || ends_scene)
        self->is_flowing = false;
    if (slot->is_last)
        self->fade = 0;

    bool loops = atomic_load(&self->is_looping) && feeder_can_seek(self->feeder);
    if (ends_scene && !is_stale && !loops) {
        atomic_store(&self->is_paused, true);
        atomic_store(&self->has_ended, true);
    }

    feeder_pop(self->feeder);
    self->played_frames = 0;
}

/* Drops the slots that have been played. Those from before a seek are stale: they play on through
 * the fade-out, and are dropped after it. NULL if no slot is left. */
static const feeder_slot *current_slot(transport *self, unsigned epoch) {
    for (;;) {
        const feeder_slot *slot = feeder_peek(self->feeder);
        if (!slot)
            return NULL;

        bool is_stale = slot->epoch != epoch;
        bool is_spent = self->played_frames >= slot->frames || (is_stale && self->fade == 0);
        if (!is_spent)
            return slot;
        drop_slot(self, slot, is_stale);
    }
}

static void fall_silent(transport *self) {
    self->fade = 0;
    self->is_flowing = false;
}

void transport_retune(transport *self, int rate_hz, transport_mark from) {
    double time_s = time_s_after(self, from);

    feeder_retune(self->feeder, rate_hz, time_s);
    set_rate(self, rate_hz, llround(time_s * rate_hz));

    /* Dropping the stale slots at once lets the feeder fill the ring before the sound resumes. */
    fall_silent(self);
    current_slot(self, feeder_epoch(self->feeder));
}

/* Where a cut or a loop would break the sound off, this falls to 0 by the last whole block. */
static float highest_fade_at(const transport *self, const feeder_slot *slot, int64_t frame) {
    if (is_in_lap(slot))
        return clampf((float)(slot->turn_frame - frame) / (float)self->lap_fade_frames, 0, 1);
    if (!self->end_is_cut && !atomic_load(&self->is_looping))
        return 1;

    int64_t left_frames = self->end_frame - frame - (int64_t)self->plan.block_frames;
    return clampf((float)left_frames / (float)self->fade_frames, 0, 1);
}

/* Takes a block from the slot, and moves the fade one step up or down. */
static void play_block(transport *self, const feeder_slot *slot, bool fades_in,
                       transport_block *block) {
    if (slot->opens_lap && self->played_frames == 0 && fades_in)
        self->fade = 1;

    size_t frames = self->plan.block_frames;
    float step = (float)frames / (float)self->fade_frames;
    float next_fade = fades_in ? self->fade + step : self->fade - step;

    block->rows = slot->rows + self->played_frames;
    block->gains[0] = smoothstepf(self->fade);
    self->fade = clampf(next_fade, 0, highest_fade_at(self, slot, block->frame + (int64_t)frames));
    block->gains[1] = smoothstepf(self->fade);

    self->played_frames += frames;
    self->is_flowing = true;
}

transport_block transport_next(transport *self) {
    unsigned epoch = feeder_epoch(self->feeder);
    const feeder_slot *slot = current_slot(self, epoch);
    bool is_paused = atomic_load(&self->is_paused);
    if (!slot) {
        if (self->is_flowing && !is_paused)
            atomic_fetch_add(&self->drop_outs, 1);
        fall_silent(self);
        return (transport_block){.frame = atomic_load(&self->position)};
    }

    /* If nothing has sounded yet, there is nothing to fade out. */
    bool should_play = !is_paused && slot->epoch == epoch;
    if (!should_play && !self->is_flowing)
        self->fade = 0;

    transport_block block = {.frame = slot->first_frame + (int64_t)self->played_frames};
    if (should_play || self->fade > 0)
        play_block(self, slot, should_play, &block);
    if (should_play)
        atomic_store(&self->has_ended, false);

    /* A lap's lead lies before its start, which may be the scene's. */
    int64_t position = slot->first_frame + (int64_t)self->played_frames;
    atomic_store(&self->position, MAX(position, 0));
    atomic_store(&self->position_epoch, slot->epoch);
    return block;
}
