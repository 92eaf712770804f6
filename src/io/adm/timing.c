/* From blocks, with their rounded times, to cues. */
#include <stdlib.h>

#include "base/numeric.h"
#include "io/adm/items.h"

/* Times have five decimals, so blocks that should meet miss each other by up to a few of those. */
#define ROUNDING_S 50.001e-6

/* The first frame at or after a time. The slack keeps a time that is on a frame from slipping. */
static int64_t frame_of(const adm_builder *self, double time_s) {
    return isinf(time_s) ? TIMELINE_FOREVER : (int64_t)ceil(time_s * self->out->rate_hz - 5e-4);
}

/* An end that is within rounding, or one sample, of the file's is the file's. */
static int64_t end_frame_of(const adm_builder *self, double time_s) {
    double file_s = (double)self->out->frames / self->out->rate_hz;
    bool at_end = self->out->frames >= 0 && time_s < file_s &&
                  file_s - time_s <= MAX(ROUNDING_S, 1.5 / self->out->rate_hz);
    return at_end ? self->out->frames : frame_of(self, time_s);
}

static double object_end_s(const adm_element *object) {
    return isnan(object->duration_s) ? INFINITY : object->start_s + object->duration_s;
}

cue adm_object_cue(const adm_builder *self) {
    const adm_values *values = &self->object->values;
    cue whole = {.start = frame_of(self, self->object->start_s),
                 .end = end_frame_of(self, object_end_s(self->object)),
                 .place = place_at(PINNA_SOURCE_BED, 0, 0),
                 .gain = isnan(values->gain) ? 1 : values->gain};
    whole.gain = values->mute > 0 ? 0 : whole.gain;
    whole.place.head_locked = values->head_locked > 0;
    return whole;
}

static double rtime_of(const adm_block *block) {
    return isnan(block->rtime_s) ? 0 : block->rtime_s;
}

static int by_time(const void *a, const void *b) {
    const adm_block *x = a, *y = b;
    if (rtime_of(x) != rtime_of(y))
        return rtime_of(x) < rtime_of(y) ? -1 : 1;
    return x->number < y->number ? -1 : 1;
}

static void sort_blocks(adm_element *channel) {
    for (size_t i = 1; i < channel->block_count; i++) {
        if (by_time(&channel->blocks[i - 1], &channel->blocks[i]) > 0) {
            qsort(channel->blocks, channel->block_count, sizeof(adm_block), by_time);
            return;
        }
    }
}

static pinna_source_kind kind_of(const adm_element *channel) {
    if (channel->type == ADM_BINAURAL)
        return text_contains(channel->name, "left") ? PINNA_SOURCE_LEFT_EAR
                                                    : PINNA_SOURCE_RIGHT_EAR;
    if (channel->type == ADM_OBJECTS)
        return PINNA_SOURCE_OBJECT;
    bool low = channel->is_lfe || (channel->has_low_pass && !channel->has_high_pass) ||
               text_ends_with(channel->name, "LFE");
    return low ? PINNA_SOURCE_LFE : PINNA_SOURCE_BED;
}

/* An offset in the other coordinate system is applied there. */
static void add_offset(place *where, const float offsets[2][3]) {
    const float *other = offsets[!where->cartesian];
    if (other[0] != 0 || other[1] != 0 || other[2] != 0) {
        polar angles = place_polar(where);
        vec3 point = where->cartesian
                         ? cube_of_polar((polar){angles.azimuth_deg + other[0],
                                                 clampf(angles.elevation_deg + other[1], -90, 90),
                                                 MAX(angles.distance + other[2], 0)})
                         : vec3_add(place_in_cube(where), (vec3){other[0], other[1], other[2]});
        place_move_to(where, point);
    }
    for (size_t i = 0; i < 3; i++)
        where->position[i] += offsets[where->cartesian][i];
}

static cue values_of(const adm_builder *self, const adm_block *block, cue whole) {
    cue next = {.place = block->place, .gain = block->gain * whole.gain};
    place *where = &next.place;
    where->kind = whole.place.kind;
    where->mode = where->mode ? where->mode : whole.place.mode;
    where->head_locked = block->head_locked < 0 ? whole.place.head_locked : block->head_locked;
    place_clamp(where);
    if (where->kind != PINNA_SOURCE_OBJECT)
        return next;
    add_offset(where, self->object->values.offsets);
    place_clamp(where);
    /* A locked object is on one speaker or another, never between. */
    bool locked =
        !isnan(block->lock_distance) && speakers_lock(where, block->excluded, block->lock_distance);
    if (!locked)
        speakers_avoid(where, block->excluded);
    next.glides = !block->jumps && !locked;
    return next;
}

static void add_block(adm_builder *self, const adm_element *channel, size_t index, cue whole,
                      timeline *line) {
    const adm_block *block = &channel->blocks[index];
    double start_s = self->object->start_s + rtime_of(block), limit_s = object_end_s(self->object);
    double end_s = isnan(block->duration_s) ? INFINITY : start_s + block->duration_s;
    bool is_last = index + 1 == channel->block_count;
    double next_s = is_last ? limit_s : self->object->start_s + rtime_of(block + 1);
    if (!is_last && isfinite(end_s) && end_s > next_s + MAX(ROUNDING_S, 1.5 / self->out->rate_hz))
        diag_warn(self->log, "blocks of %s overlap; each ends where the next starts", channel->id);
    /* A length that is one sample off is rounding too. */
    end_s = next_s - end_s <= MAX(ROUNDING_S, 1.5 / self->out->rate_hz) ? next_s : end_s;

    cue next = values_of(self, block, whole);
    next.start = frame_of(self, start_s);
    next.end = is_last ? end_frame_of(self, end_s) : frame_of(self, end_s);
    bool ramps_throughout =
        next.place.kind == PINNA_SOURCE_OBJECT && !block->jumps && next.end < TIMELINE_FOREVER;
    if (ramps_throughout)
        next.ramp = next.end - next.start;
    else if (block->jumps && !isnan(block->ramp_s))
        next.ramp = llround(block->ramp_s * self->out->rate_hz);
    next.glides &= ramps_throughout;
    next.end = MIN(next.end, whole.end);
    if (next.start < whole.end)
        timeline_append(line, next, self->out->rate_hz);
}

bool adm_timeline(adm_builder *self, adm_element *channel, pinna_binaural_mode mode,
                  timeline *line) {
    cue whole = adm_object_cue(self);
    whole.place.kind = (uint8_t)kind_of(channel);
    whole.place.mode = (uint8_t)mode;
    if (!adm_spend(self, channel->block_count))
        return false;
    *line = (timeline){ARENA_NEW(&self->out->pool, cue, channel->block_count + 1), 0};
    if (!line->cues)
        return FAIL_MEMORY(self->log);
    if (!channel->block_count && !place_has_position(&whole.place))
        line->cues[line->count++] = whole;
    sort_blocks(channel);
    for (size_t i = 0; i < channel->block_count; i++) {
        if (!channel->blocks[i].has_position && place_has_position(&whole.place))
            diag_warn(
                self->log,
                "a block of %s has no position or known speaker label, and is heard from the front",
                channel->id);
        add_block(self, channel, i, whole, line);
    }
    return true;
}
