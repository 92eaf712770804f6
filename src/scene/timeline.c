#include "scene/timeline.h"

#include "base/numeric.h"

/* Authoring tools write a smooth move as many small jumps, each with a ramp shorter than its
 * block. Played to the letter that is a staircase, heard as zipper noise, so such steps glide. */
#define AUTOMATION_STEP_S 0.05
#define AUTOMATION_STEP_DEG 15.0F
#define AUTOMATION_STEP_GAIN 0.1F

static bool is_automation_step(const cue *before, const cue *next, int rate_hz) {
    return (double)(next->end - next->start) <= AUTOMATION_STEP_S * rate_hz &&
           fabsf(next->gain - before->gain) <= AUTOMATION_STEP_GAIN * fabsf(before->gain) &&
           place_travel_deg(&before->place, &next->place) <= AUTOMATION_STEP_DEG;
}

static void join(cue *self, int rate_hz, int64_t shortest) {
    const cue *before = self - 1;
    int64_t length = self->end - self->start;
    if (!place_can_glide(&before->place, &self->place)) {
        self->glides = false;
    } else if (!self->glides && is_automation_step(before, self, rate_hz)) {
        self->glides = true;
        self->ramp = length;
    }
    self->ramp = MIN(MAX(self->ramp, shortest), length);
}

void timeline_append(timeline *line, cue next, int rate_hz) {
    int64_t shortest = (int64_t)ceil(TIMELINE_SHORTEST_FADE_S * rate_hz);
    if (!line->count || line->cues[line->count - 1].end < next.start) {
        next.ramp = 0;
        line->cues[line->count++] = next;
        return;
    }
    cue *last = &line->cues[line->count - 1];
    /* A cue too short for its fade borrows from the next, or gives way to it. */
    bool fades = line->count > 1 && last[-1].end == last->start;
    int64_t fade_end = last->start + shortest;
    if (fades && next.start < fade_end && next.end <= fade_end) {
        next.start = last->start;
        line->count--;
    } else {
        next.start = fades ? MAX(next.start, fade_end) : next.start;
        last->end = next.start;
        if (fades)
            join(last, rate_hz, shortest);
    }
    cue *self = &line->cues[line->count++];
    *self = next;
    if (!next.glides && self[-1].start == self[-1].end) /* there is nothing to fade from */
        self->ramp = 0;
    else
        join(self, rate_hz, shortest);
}

timeline timeline_constant(arena *pool, place where, float gain) {
    cue *only = ARENA_NEW(pool, cue, 1);
    if (only)
        *only = (cue){.end = TIMELINE_FOREVER, .place = where, .gain = gain};
    return (timeline){only, only != NULL};
}

size_t timeline_find(const timeline *line, size_t guess, int64_t frame) {
    size_t low = guess <= line->count && guess && line->cues[guess - 1].end <= frame ? guess : 0;
    for (size_t near = MIN(low + 2, line->count); low < near; low++)
        if (line->cues[low].end > frame)
            return low;
    for (size_t high = line->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (line->cues[middle].end > frame)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

int64_t timeline_steady_end(const timeline *line, size_t index, int64_t frame) {
    const cue *now = &line->cues[index];
    if (frame < now->start || frame >= now->end)
        return frame;
    return frame < now->start + now->ramp ? now->start + now->ramp : now->end;
}

cue timeline_at(const timeline *line, int64_t frame) {
    if (!line->count)
        return (cue){.end = TIMELINE_FOREVER, .place = place_at(PINNA_SOURCE_OBJECT, 0, 0)};
    size_t index = timeline_find(line, 0, frame);
    const cue *now = &line->cues[MIN(index, line->count - 1)];
    cue held = {.end = TIMELINE_FOREVER, .place = now->place, .gain = now->gain};
    if (frame < now->start || frame >= now->end) {
        held.gain = 0;
    } else if (frame < now->start + now->ramp) {
        float share = (float)((double)(frame - now->start) / (double)now->ramp);
        held.gain = lerpf(now[-1].gain, now->gain, share);
        held.place = now->glides ? place_between(&now[-1].place, &now->place, share) : now->place;
    }
    return held;
}
