#include "render/controls.h"

#define LONGEST_GLIDE_S 3600.0
#define SHORTEST_TURN_S 0.005
#define LARGEST_GAIN 1e6F

typedef struct listener_message {
    listener to;
    int64_t frames;
} listener_message;

bool controls_init(controls *self, arena *pool, engine *core, listener first) {
    self->engine = core;
    self->head.from = self->head.to = self->blend.from = self->blend.to = first;
    mailbox_init(&self->head.box, pool, sizeof(listener_message));
    mailbox_init(&self->blend.box, pool, sizeof(listener_message));
    self->sources = ARENA_NEW(pool, live_source, core->voice_count);
    for (size_t i = 0; self->sources && i < core->voice_count; i++) {
        live_source *live = &self->sources[i];
        mailbox_init(&live->box, pool, sizeof(cue));
        live->cues[1] =
            (cue){.end = TIMELINE_FOREVER, .place = place_at(PINNA_SOURCE_OBJECT, 0, 0), .gain = 1};
        core->voices[i].line = (timeline){live->cues, 2};
    }
    return !pool->failed;
}

static int64_t glide_frames(const controls *self, double glide_s, double shortest_s) {
    return (int64_t)ceil(MAX(glide_s, shortest_s) * self->engine->path.setup.rate_hz - 1e-6);
}

static bool is_sound(const pinna_source *source) {
    float sum = source->diffuse;
    for (size_t i = 0; i < 3; i++)
        sum += source->position[i] + source->extent[i];
    return isfinite(sum) && fabsf(source->gain) <= LARGEST_GAIN &&
           (unsigned)source->kind <= PINNA_SOURCE_RIGHT_EAR &&
           (unsigned)source->mode <= PINNA_MODE_FAR;
}

bool controls_post_source(controls *self, size_t index, const pinna_source *source,
                          double glide_s) {
    if (index >= self->engine->voice_count || source->struct_size < sizeof *source ||
        !is_sound(source) || !(glide_s >= 0 && glide_s <= LONGEST_GLIDE_S))
        return false;
    cue next = {.end = TIMELINE_FOREVER,
                .ramp = glide_frames(self, glide_s,
                                     source->jump ? TIMELINE_SHORTEST_FADE_S : SHORTEST_TURN_S),
                .place = {.diffuse = source->diffuse,
                          .kind = (uint8_t)source->kind,
                          .mode = (uint8_t)source->mode,
                          .cartesian = source->cartesian,
                          .head_locked = source->head_locked},
                .gain = source->gain,
                .glides = !source->jump};
    memcpy(next.place.position, source->position, sizeof source->position);
    memcpy(next.place.extent, source->extent, sizeof source->extent);
    place_clamp(&next.place);
    mailbox_post(&self->sources[index].box, &next);
    return true;
}

bool controls_post_listener(controls *self, listener_glide *glide, listener to, double glide_s) {
    if (!isfinite(to.head.w) || !(to.blend >= 0 && to.blend <= 1) ||
        !(glide_s >= 0 && glide_s <= LONGEST_GLIDE_S))
        return false;
    mailbox_post(&glide->box,
                 &(listener_message){to, glide_frames(self, glide_s, SHORTEST_TURN_S)});
    return true;
}

static void advance_source(live_source *live, voice *playing, int64_t now) {
    cue *from = &live->cues[0], *to = &live->cues[1];
    float share =
        now < to->start + to->ramp ? (float)((double)(now - to->start) / (double)to->ramp) : 1;
    /* Half a cross-fade is no place to start from, so the next change waits for its end. */
    const cue *next = share < 1 && !to->glides ? NULL : mailbox_take(&live->box);
    if (!next)
        return;
    *from = (cue){.start = now,
                  .end = now,
                  .place = place_between(&from->place, &to->place, share),
                  .gain = share < 1 ? lerpf(from->gain, to->gain, share) : to->gain};
    *to = *next;
    to->start = now;
    to->ramp = now ? to->ramp : 0;
    to->glides &= place_can_glide(&from->place, &to->place);
    playing->cursor = 0;
}

static listener listener_at(const listener_glide *glide, int64_t frame) {
    if (frame >= glide->start + glide->frames)
        return glide->to;
    float share = (float)((double)(frame - glide->start) / (double)glide->frames);
    return (listener){rotation_between(glide->from.head, glide->to.head, share),
                      lerpf(glide->from.blend, glide->to.blend, share)};
}

static void advance_listener(listener_glide *glide, int64_t now) {
    const listener_message *next = mailbox_take(&glide->box);
    if (!next)
        return;
    glide->from = listener_at(glide, now);
    glide->to = next->to;
    glide->start = now;
    glide->frames = now ? next->frames : 0;
}

void controls_advance(controls *self, listener edges[2]) {
    engine *core = self->engine;
    for (size_t i = 0; i < core->voice_count; i++)
        advance_source(&self->sources[i], &core->voices[i], core->frame);
    advance_listener(&self->head, core->frame);
    advance_listener(&self->blend, core->frame);
    for (size_t edge = 0; edge < 2; edge++) {
        int64_t frame = core->frame + (int64_t)(edge * core->path.setup.block_frames);
        edges[edge] = (listener){listener_at(&self->head, frame).head,
                                 listener_at(&self->blend, frame).blend};
    }
}
