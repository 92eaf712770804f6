#include "render/path.h"

#include "base/numeric.h"

/* A cross-fade between two delays dips at high frequencies. At this step, and the ITD's steepest
 * slope, the dip is 0.3 dB at 16 kHz. */
#define STEP_DEG 1.25F
#define SHORTEST_STEP_S 0.0006
#define BLEND_TRAVEL_DEG 60.0F

/* A stretch over which place and gain change linearly. */
typedef struct leg {
    ramp span;
    place from, to;
    float travel_deg;
} leg;

typedef struct tracer {
    const path_block *block;
    int64_t start; /* of the block, in the timeline's time */
    ramp_sink sink;
    void *context;
    leg held; /* kept back, in case the next one continues it */
} tracer;

path_block path_block_of(int64_t start, size_t frames, int rate_hz, listener from, listener to) {
    float travel_deg =
        rotation_distance_deg(from.head, to.head) + BLEND_TRAVEL_DEG * fabsf(to.blend - from.blend);
    return (path_block){start,      frames, (size_t)(SHORTEST_STEP_S * rate_hz), from, to,
                        travel_deg, start};
}

size_t path_steps(const path_block *block, float travel_deg, size_t frames) {
    return MIN((size_t)(travel_deg / STEP_DEG), frames / block->shortest_step_frames) + 1;
}

static viewpoint view_at(const path_block *block, const leg *way, size_t frame) {
    float along = (float)(frame - way->span.first) / (float)(way->span.end - way->span.first);
    viewpoint view = {way->travel_deg > 0 ? place_between(&way->from, &way->to, along) : way->to,
                      block->to};
    if (block->listener_travel_deg > 0 && frame < block->frames) {
        float share = (float)frame / (float)block->frames;
        view.listener = (listener){rotation_between(block->from.head, block->to.head, share),
                                   lerpf(block->from.blend, block->to.blend, share)};
    }
    if (view.place.head_locked || !place_has_position(&view.place))
        view.listener.head = ROTATION_NONE;
    return view;
}

static void emit(const tracer *self, const leg *way) {
    const path_block *block = self->block;
    ramp span = way->span;
    size_t frames = span.end - span.first;
    if (!frames || (span.first_gain == 0 && span.end_gain == 0))
        return;
    float travel_deg =
        way->travel_deg + block->listener_travel_deg * (float)frames / (float)block->frames;
    viewpoint view = view_at(block, way, span.first);
    if (travel_deg == 0) {
        self->sink(self->context, &view, span);
        return;
    }
    size_t steps = path_steps(block, travel_deg, frames);
    size_t first = span.first;
    float first_gain = span.first_gain;
    for (size_t step = 1; step <= steps; step++) {
        size_t end = span.first + frames * step / steps;
        float end_gain =
            lerpf(span.first_gain, span.end_gain, (float)(end - span.first) / (float)frames);
        self->sink(self->context, &view, (ramp){first, end, first_gain, 0});
        view = view_at(block, way, end);
        self->sink(self->context, &view, (ramp){first, end, 0, end_gain});
        first = end;
        first_gain = end_gain;
    }
}

/* Legs at one gain that together move less than a step are joined: their corner cannot be heard,
 * and would cost a filter. */
static void push(tracer *self, ramp span, const place *from, const place *to) {
    leg *held = &self->held;
    float travel_deg = from == to ? 0 : place_travel_deg(from, to), gain = span.first_gain;
    if (held->span.end > held->span.first && held->span.end == span.first &&
        held->span.first_gain == gain && held->span.end_gain == gain && span.end_gain == gain &&
        held->travel_deg + travel_deg < STEP_DEG && place_equal(&held->to, from)) {
        held->span.end = span.end;
        held->to = *to;
        held->travel_deg += travel_deg;
        return;
    }
    emit(self, held);
    *held = (leg){span, *from, *to, travel_deg};
}

/* The part of a cue's ramp from `first` to `end`. */
static void push_transition(tracer *self, const cue *next, int64_t first, int64_t end) {
    const cue *before = next - 1;
    float early = (float)((double)(first - next->start) / (double)next->ramp);
    float late = (float)((double)(end - next->start) / (double)next->ramp);
    size_t a = (size_t)(first - self->start), b = (size_t)(end - self->start);
    bool still = place_equal(&before->place, &next->place);
    if (next->glides || still) {
        place from = still ? next->place : place_between(&before->place, &next->place, early);
        place to = still ? next->place : place_between(&before->place, &next->place, late);
        push(self,
             (ramp){a, b, lerpf(before->gain, next->gain, early),
                    lerpf(before->gain, next->gain, late)},
             &from, &to);
        return;
    }
    push(self, (ramp){a, b, before->gain * (1 - early), before->gain * (1 - late)}, &before->place,
         &before->place);
    push(self, (ramp){a, b, next->gain * early, next->gain * late}, &next->place, &next->place);
}

void path_trace(const path_block *block, const timeline *line, size_t *cursor, ramp_sink sink,
                void *context) {
    int64_t start = line->on_clock ? block->clock : block->start,
            block_end = start + (int64_t)block->frames;
    tracer self = {.block = block, .start = start, .sink = sink, .context = context};
    for (size_t i = *cursor = timeline_find(line, *cursor, start);
         i < line->count && line->cues[i].start < block_end; *cursor = i++) {
        const cue *now = &line->cues[i];
        int64_t first = MAX(now->start, start), end = MIN(now->end, block_end);
        int64_t arrival = MIN(now->start + now->ramp, end);
        if (first < arrival)
            push_transition(&self, now, first, arrival);
        first = MAX(first, arrival);
        if (first < end)
            push(&self,
                 (ramp){(size_t)(first - start), (size_t)(end - start), now->gain, now->gain},
                 &now->place, &now->place);
    }
    emit(&self, &self.held);
}
