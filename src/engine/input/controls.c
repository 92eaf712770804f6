#include "engine/input/controls.h"

#include "base/numeric.h"

#define SHORTEST_TURN_S 0.005 /* a faster one would click */

typedef struct listener_message {
    listener to;
    int64_t frames;
} listener_message;

static timeline own_timeline(source_glide *glide) {
    return (timeline){.waypoints = glide->waypoints, .count = 2, .on_clock = true};
}

static void init_listener(listener_glide *glide, arena *pool, listener first) {
    mailbox_init(&glide->box, pool, sizeof(listener_message));
    glide->from = first;
    glide->to = first;
}

bool controls_init(controls *self, arena *pool, listener first, const scene *model) {
    init_listener(&self->head, pool, first);
    init_listener(&self->position, pool, first);
    init_listener(&self->blend, pool, first);
    self->sources = ARENA_NEW(pool, source_glide, self->count);
    self->lines = ARENA_NEW(pool, timeline, self->count);
    if (pool->failed)
        return false;

    for (size_t i = 0; i < self->count; i++) {
        source_glide *glide = &self->sources[i];
        mailbox_init(&glide->box, pool, sizeof(waypoint));
        glide->waypoints[1] = (waypoint){
            .end = TIMELINE_FOREVER, .place = place_at(PINNA_SOURCE_OBJECT, 0, 0), .gain = 1};
        bool is_in_scene = model && i < model->source_count;
        self->lines[i] = is_in_scene ? model->sources[i].line : own_timeline(glide);
    }
    return !pool->failed;
}

static int64_t glide_frames(const controls *self, double glide_s, double shortest_s) {
    return (int64_t)ceil(MAX(glide_s, shortest_s) * self->rate_hz - 1e-6);
}

void controls_post_source(controls *self, size_t index, place where, float gain, bool glides,
                          double glide_s) {
    place_clamp(&where);
    double shortest_s = glides ? SHORTEST_TURN_S : TIMELINE_SHORTEST_FADE_S;
    waypoint next = {.end = TIMELINE_FOREVER,
                     .transition_frames = glide_frames(self, glide_s, shortest_s),
                     .place = where,
                     .gain = gain,
                     .glides = glides};
    mailbox_post(&self->sources[index].box, &next);
}

static void post_listener(const controls *self, listener_glide *glide, listener to,
                          double glide_s) {
    listener_message next = {.to = to, .frames = glide_frames(self, glide_s, SHORTEST_TURN_S)};
    mailbox_post(&glide->box, &next);
}

void controls_post_head(controls *self, rotation head, double glide_s) {
    post_listener(self, &self->head, (listener){.head = head, .blend = 1}, glide_s);
}

void controls_post_position(controls *self, vec3 position_m, double glide_s) {
    listener to = {.head = ROTATION_NONE, .blend = 1, .position_m = position_m};
    post_listener(self, &self->position, to, glide_s);
}

void controls_post_blend(controls *self, float blend, double glide_s) {
    post_listener(self, &self->blend, (listener){.head = ROTATION_NONE, .blend = blend}, glide_s);
}

/* How far a transition has come, from 0 to 1. */
static float progress_of(int64_t start, int64_t frames, int64_t now) {
    return now < start + frames ? (float)((double)(now - start) / (double)frames) : 1;
}

static void advance_source(controls *self, size_t index, int64_t scene_frame) {
    source_glide *glide = &self->sources[index];
    waypoint *from = &glide->waypoints[0];
    waypoint *to = &glide->waypoints[1];
    int64_t now = self->clock;
    float progress = progress_of(to->start, to->transition_frames, now);

    /* Half a cross-fade is no place to start from, so the next change waits for its end. */
    if (progress < 1 && !to->glides)
        return;
    const waypoint *next = mailbox_take(&glide->box);
    if (!next)
        return;

    timeline *line = &self->lines[index];
    if (!line->on_clock) {
        *to = timeline_at(line, scene_frame);
        *line = own_timeline(glide);
    }
    *from = (waypoint){.start = now,
                       .end = now,
                       .place = place_between(&from->place, &to->place, progress),
                       .gain = progress < 1 ? lerpf(from->gain, to->gain, progress) : to->gain};
    *to = *next;
    to->start = now;
    if (!self->has_begun)
        to->transition_frames = 0;
    if (!place_can_glide(&from->place, &to->place))
        to->glides = false;
}

static listener listener_at(const listener_glide *glide, int64_t frame) {
    if (frame >= glide->start + glide->frames)
        return glide->to;
    float progress = progress_of(glide->start, glide->frames, frame);
    return (listener){.head = rotation_between(glide->from.head, glide->to.head, progress),
                      .blend = lerpf(glide->from.blend, glide->to.blend, progress),
                      .position_m =
                          vec3_between(glide->from.position_m, glide->to.position_m, progress)};
}

static void advance_listener(const controls *self, listener_glide *glide) {
    const listener_message *next = mailbox_take(&glide->box);
    if (!next)
        return;
    glide->from = listener_at(glide, self->clock);
    glide->to = next->to;
    glide->start = self->clock;
    glide->frames = self->has_begun ? next->frames : 0;
}

static listener listener_now(const controls *self) {
    return (listener){.head = listener_at(&self->head, self->clock).head,
                      .blend = listener_at(&self->blend, self->clock).blend,
                      .position_m = listener_at(&self->position, self->clock).position_m};
}

void controls_advance(controls *self, int64_t scene_frame, listener edges[2]) {
    for (size_t i = 0; i < self->count; i++)
        advance_source(self, i, scene_frame);
    advance_listener(self, &self->head);
    advance_listener(self, &self->position);
    advance_listener(self, &self->blend);

    edges[0] = listener_now(self);
    self->clock += (int64_t)self->block_frames;
    edges[1] = listener_now(self);
    self->has_begun = true;
}

static void end_glide(listener_glide *glide) {
    glide->start = 0;
    glide->frames = 0;
}

void controls_restart(controls *self, int64_t clock) {
    for (size_t i = 0; i < self->count; i++) {
        waypoint *waypoints = self->sources[i].waypoints;
        waypoints[1].start = 0;
        waypoints[1].transition_frames = 0;
        waypoints[0] = (waypoint){.place = waypoints[1].place, .gain = waypoints[1].gain};
    }
    end_glide(&self->head);
    end_glide(&self->position);
    end_glide(&self->blend);
    self->clock = clock;
    self->has_begun = false;
}
