/* An event starts a ramp, which reaches its target and holds it. That is what a block of Dolby's
 * ADM masters does, so each event becomes the waypoint that such a block would, and a set renders
 * as its ADM twin does.
 *
 * Unlike a block's, a stated ramp may still be under way when the next event comes. Its waypoint
 * then aims at the point that it reaches by that time, and the next starts from there:
 *
 *              . . x  the target, never reached
 *          o'''-..
 *      _.-'       ''-------
 *      event  event
 */
#include "formats/scene/damf/automation.h"

#include "base/numeric.h"
#include "scene/nominal_room.h"

/* Dolby's converter gives every block this ramp. A set that it made from ADM states ramps of 0. */
#define USUAL_RAMP_S (250.0 / 48000)

/* An object that is out of use is parked thousands of units from the room. */
#define FURTHEST_COORDINATE 100

void damf_automation_init(damf_automation *self, const damf_track *track, scene *out) {
    *self = (damf_automation){.track = track, .out = out};
    self->values = (damf_values){.of = {[FIELD_IS_ACTIVE] = true,
                                        [FIELD_GAIN] = 1,
                                        [FIELD_X] = NAN,
                                        [FIELD_Y] = NAN,
                                        [FIELD_Z] = NAN,
                                        [FIELD_IS_DECORRELATED] = true,
                                        [FIELD_MAY_RISE] = true}};
}

static bool is_object(const damf_automation *self) {
    return self->track->home.kind == PINNA_SOURCE_OBJECT;
}

static bool has_position(const double *value) {
    /* This is false for NaN too. */
    return fabs(value[FIELD_X]) < FURTHEST_COORDINATE &&
           fabs(value[FIELD_Y]) < FURTHEST_COORDINATE && fabs(value[FIELD_Z]) < FURTHEST_COORDINATE;
}

static float within_unit(double size) {
    return (float)fmin(fmax(size, 0), 1);
}

static void place_object(const double *value, place *where) {
    where->position[0] = (float)value[FIELD_X];
    where->position[1] = (float)value[FIELD_Y];
    where->position[2] = (float)value[FIELD_Z];
    where->extent[EXTENT_WIDTH] = within_unit(value[FIELD_WIDTH]);
    where->extent[EXTENT_HEIGHT] = within_unit(value[FIELD_HEIGHT]);
    where->extent[EXTENT_DEPTH] = within_unit(value[FIELD_DEPTH]);
    place_clamp(where);

    /* Dolby's converter makes every object that has a size diffuse, so that is the default. */
    for (size_t axis = 0; axis < 3; axis++)
        if (where->extent[axis] > 0)
            where->diffuse = (float)value[FIELD_IS_DECORRELATED];

    speaker_mask excluded = (speaker_mask)value[FIELD_EXCLUDED_SPEAKERS];
    if (value[FIELD_MAY_RISE] == 0) {
        static const float ceiling_low[3] = {-1, -1, 0.4995F};
        static const float ceiling_high[3] = {1, 1, 1};
        excluded |= speakers_in_zone(true, ceiling_low, ceiling_high);
    }

    if (value[FIELD_SNAPS] != 0)
        speakers_lock(where, excluded, INFINITY);
    else
        speakers_avoid(where, excluded);
}

/* Where the track's values put it, with no times yet. */
static waypoint target_of(damf_automation *self) {
    const double *value = self->values.of;
    bool is_placed = !is_object(self) || has_position(value);
    bool sounds = is_placed && value[FIELD_IS_ACTIVE] != 0;
    waypoint target = {.place = self->track->home, .gain = sounds ? (float)value[FIELD_GAIN] : 0};
    if (is_placed)
        self->was_placed = true;

    /* With nowhere to go, an object fades out where it is. */
    if (is_object(self) && is_placed)
        place_object(value, &target.place);
    else if (is_object(self) && self->has_latest)
        target.place = self->latest.place;

    target.place.head_locked = value[FIELD_IS_HEAD_LOCKED] != 0;
    target.place.mode = (uint8_t)value[FIELD_MODE];
    if (target.place.mode == PINNA_MODE_UNSET && value[FIELD_IS_MIDDLE] != 0)
        target.place.mode = PINNA_MODE_MID;
    return target;
}

static void cut_ramp_short(waypoint *self, const waypoint *origin) {
    int64_t length = self->end - self->start;
    float progress = (float)((double)length / (double)self->transition_frames);

    /* An object that wakes is at its place at once, and does not come from where it was silent. */
    if (origin->gain != 0)
        self->place = place_between(&origin->place, &self->place, progress);
    self->gain = lerpf(origin->gain, self->gain, progress);
    self->transition_frames = length;
}

static void append_latest(damf_automation *self, int64_t end) {
    waypoint ended = self->latest;
    ended.end = end;
    if (self->has_stated_ramp && ended.start + ended.transition_frames > end)
        cut_ramp_short(&ended, &self->origin);
    self->origin = ended;

    timeline *line = &self->line;
    waypoint *grown = arena_grow(&self->out->pool, line->waypoints, line->count, sizeof *grown);
    if (!grown)
        return;
    line->waypoints = grown;
    timeline_append(line, ended, self->out->rate_hz);
}

static bool is_same_target(const waypoint *a, const waypoint *b) {
    place with_modes_of_b = a->place;
    with_modes_of_b.mode = b->place.mode;
    with_modes_of_b.head_locked = b->place.head_locked;
    return a->gain == b->gain && place_equal(&with_modes_of_b, &b->place);
}

static int64_t ramp_frames_of(const damf_automation *self) {
    double stated = self->values.of[FIELD_RAMP_FRAMES];
    return llround(stated > 0 ? stated : USUAL_RAMP_S * self->out->rate_hz);
}

/* Makes a waypoint of the values that have gathered on one frame. */
static void settle(damf_automation *self) {
    /* A bed plays before its first event, and an object does not. */
    bool has_begun = self->event_count > 0 || !is_object(self);
    if (!has_begun || (self->frame > 0 && self->frame >= self->out->frames))
        return;

    waypoint next = target_of(self);
    next.start = self->frame;
    if (!self->has_latest) {
        self->latest = next;
        self->has_latest = true;
        return;
    }

    /* An event that has no new target leaves a running ramp alone. */
    int64_t ramp_frames_left = self->latest.start + self->latest.transition_frames - next.start;
    bool ramp_runs_on =
        self->has_stated_ramp && ramp_frames_left > 0 && is_same_target(&self->latest, &next);
    if (ramp_runs_on && place_equal(&self->latest.place, &next.place))
        return;

    next.transition_frames = ramp_runs_on ? ramp_frames_left : ramp_frames_of(self);
    append_latest(self, next.start);
    self->latest = next;
    self->has_stated_ramp = ramp_runs_on || self->values.of[FIELD_RAMP_FRAMES] > 0;
}

void damf_automation_add(damf_automation *self, int64_t frame, const damf_values *event) {
    if (frame > self->frame)
        settle(self);

    damf_merge(&self->values, event);
    self->frame = frame;
    self->event_count++;
}

void damf_automation_finish(damf_automation *self) {
    settle(self);
    if (self->has_latest)
        append_latest(self, self->out->frames);
}
