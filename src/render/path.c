#include "render/path.h"

#include <string.h>

#include "base/numeric.h"
#include "base/prefetch.h"

/* A cross-fade between two delays dips at high frequencies. At this step, and the ITD's steepest
 * slope, the dip is 0.3 dB at 16 kHz. */
#define STEP_DEG 1.25F
#define SHORTEST_STEP_S 0.0006
/* The sidebands of a step this long lie so near their tone that they are masked, and it may be
 * larger. Its dip is 0.2 dB at 8 kHz. */
#define GENTLE_STEP_S 0.015
#define GENTLE_STEP_DEG 2.0F
#define LONGEST_STEP_S 0.024
#define BLEND_TRAVEL_DEG 60.0F
enum { FEWEST_SLOW_BLOCKS = 4 }; /* in larger blocks, a step in each costs little */

/* A stretch over which place and gain change linearly. */
typedef struct leg {
    ramp span;
    place from, to;
    float travel_deg, stray_deg; /* the latter bounds how far its true path is from straight */
} leg;

typedef struct tracer {
    const path_block *block;
    int64_t start; /* of the block, in the timeline's time */
    path_memory *memory;
    bool trails; /* the memory's step is where the sound is, until the first leg takes it up */
    ramp_sink sink;
    void *context;
    int64_t steady_end; /* of the cue's ramp or hold in which the block starts */
    leg held;           /* kept back, in case the next one continues it */
} tracer;

path_block path_block_of(int64_t start, size_t frames, int rate_hz, listener from, listener to) {
    float travel_deg =
        rotation_distance_deg(from.head, to.head) + BLEND_TRAVEL_DEG * fabsf(to.blend - from.blend);
    size_t slow_blocks = power_of_two_from((size_t)(LONGEST_STEP_S * rate_hz) / frames + 1) / 2;
    return (path_block){start,
                        frames,
                        (size_t)(SHORTEST_STEP_S * rate_hz),
                        (size_t)(GENTLE_STEP_S * rate_hz),
                        slow_blocks >= FEWEST_SLOW_BLOCKS ? slow_blocks : 1,
                        from,
                        to,
                        travel_deg,
                        start};
}

size_t path_memory_frames(int rate_hz) {
    return (size_t)(3 * LONGEST_STEP_S * rate_hz);
}

size_t path_steps(const path_block *block, float travel_deg, size_t frames) {
    size_t gentle_steps = (size_t)(travel_deg / GENTLE_STEP_DEG) + 1;
    if (gentle_steps * block->gentle_step_frames <= frames)
        return gentle_steps;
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

/* Woodworth's ITD, as the angle that would give it at its steepest slope. */
static float lateral_deg(const viewpoint *view) {
    polar angles = place_polar(&view->place);
    float x = rotation_heard_from(view->listener.head,
                                  direction_of(angles.azimuth_deg, angles.elevation_deg))
                  .x;
    return (asinf(clampf(x, -1, 1)) + x) / (2 * RADIANS_PER_DEGREE);
}

/* A short way that changes the ITD little may take steps of up to twice the usual size. */
static size_t steps_of(const path_block *block, const viewpoint ends[2], float travel_deg,
                       size_t frames) {
    if (travel_deg < 4 * STEP_DEG && path_steps(block, travel_deg, frames) > 1)
        travel_deg = clampf(fabsf(lateral_deg(&ends[1]) - lateral_deg(&ends[0])), travel_deg / 2,
                            travel_deg);
    return path_steps(block, travel_deg, frames);
}

static void send(const tracer *self, const viewpoint *view, ramp piece, float first_share,
                 float end_share) {
    piece.first_gain *= first_share;
    piece.end_gain *= end_share;
    if (piece.first_gain != 0 || piece.end_gain != 0)
        self->sink(self->context, view, piece);
}

/* The share of a slow step of that many blocks that one block's travel uses up. A turning head must
 * not be trailed by as much as a gentle step. */
static float slow_share(const path_block *block, float source_deg, float listener_deg,
                        size_t blocks) {
    bool is_gentle = blocks * block->frames >= block->gentle_step_frames;
    return (float)blocks *
           (source_deg / (is_gentle ? GENTLE_STEP_DEG : STEP_DEG) + listener_deg / STEP_DEG);
}

/* A step of several blocks starts on a multiple of its length, so that it has ended by each
 * multiple of the longest, whenever the render began. Sources take turns, for an even load. */
static void begin_slow_step(tracer *self, const leg *way, float listener_deg) {
    const path_block *block = self->block;
    path_memory *step = self->memory;
    step->from = self->trails ? step->to : view_at(block, way, 0);
    step->to = view_at(block, way, block->frames);
    step->blocks_done = 0;
    step->blocks = block->longest_step_blocks;
    size_t number = (size_t)block->clock / block->frames + step->turn;
    while (slow_share(block, way->travel_deg, listener_deg, step->blocks) > 1 ||
           number % step->blocks)
        step->blocks /= 2;
}

static bool is_overtaken(const tracer *self, float source_deg, float listener_deg) {
    return slow_share(self->block, source_deg, listener_deg, self->memory->blocks) > 2;
}

static void continue_slow_step(const tracer *self) {
    path_memory *step = self->memory;
    ramp whole = {0, self->block->frames, step->gain, step->gain, 1};
    float early = (float)step->blocks_done++ / (float)step->blocks;
    float late = (float)step->blocks_done / (float)step->blocks;
    send(self, &step->from, whole, 1 - early, 1 - late);
    send(self, &step->to, whole, early, late);
    step->next_clock = self->block->clock + (int64_t)whole.end;
    step->next_start = self->start + (int64_t)whole.end;
}

/* False if the leg is no part of one. */
static bool emit_slow_step(tracer *self, const leg *way, ramp whole, float listener_deg) {
    path_memory *step = self->memory;
    float travel_deg = way->travel_deg + listener_deg;
    if (self->block->longest_step_blocks == 1 || !whole.steps || 2 * travel_deg > STEP_DEG ||
        (travel_deg == 0 && !self->trails))
        return false;
    if (!self->trails || step->blocks_done == step->blocks)
        begin_slow_step(self, way, listener_deg);
    else if (is_overtaken(self, way->travel_deg, listener_deg))
        return false;
    if (!memcmp((const char *)&step->from, (const char *)&step->to, sizeof step->to))
        return self->trails = false;
    step->gain = whole.first_gain;
    step->source_travel_deg = way->travel_deg;
    step->steady_end = self->steady_end;
    continue_slow_step(self);
    return true;
}

static void emit(tracer *self, const leg *way) {
    const path_block *block = self->block;
    ramp span = way->span;
    size_t frames = span.end - span.first;
    if (!frames || (span.first_gain == 0 && span.end_gain == 0))
        return;
    bool heeds_listener = place_has_position(&way->to) || way->to.kind == PLACE_HARMONIC;
    float listener_deg =
        heeds_listener ? block->listener_travel_deg * (float)frames / (float)block->frames : 0;
    float travel_deg = way->travel_deg + listener_deg;
    span.steps = frames == block->frames && span.first_gain == span.end_gain;
    bool was_slow = emit_slow_step(self, way, span, listener_deg);
    bool catches_up = self->trails && !span.first;
    self->trails = false;
    if (was_slow)
        return;
    viewpoint ends[2] = {view_at(block, way, span.first)};
    if (travel_deg == 0 && !catches_up) {
        send(self, ends, span, 1, 1);
        return;
    }
    ends[1] = view_at(block, way, span.end);
    size_t steps = steps_of(block, ends, travel_deg, frames);
    /* A fade after the filter is a little wrong at the block's ends, and small blocks have many. */
    ramp piece = {.end = span.first,
                  .end_gain = span.first_gain,
                  .steps = block->longest_step_blocks > 1 ? 0 : span.steps * steps};
    for (; piece.step < steps; piece.step++) {
        piece.first = piece.end;
        piece.first_gain = piece.end_gain;
        piece.end = span.first + frames * (piece.step + 1) / steps;
        piece.end_gain =
            lerpf(span.first_gain, span.end_gain, (float)(piece.end - span.first) / (float)frames);
        if (catches_up && !piece.step) {
            float share = (float)self->memory->blocks_done / (float)self->memory->blocks;
            send(self, &self->memory->from, piece, 1 - share, 0);
            send(self, &self->memory->to, piece, share, 0);
        } else {
            send(self, ends, piece, 1, 0);
        }
        ends[0] = piece.end == span.end ? ends[1] : view_at(block, way, piece.end);
        send(self, ends, piece, 0, 1);
    }
}

/* Legs at one gain are joined if their corner cannot be heard, since it would cost a filter. */
static bool join(leg *held, ramp span, const place *from, const place *to, float travel_deg) {
    float gain = span.first_gain;
    if (held->span.end == held->span.first || held->span.end != span.first ||
        held->span.first_gain != gain || held->span.end_gain != gain || span.end_gain != gain ||
        !place_equal(&held->to, from))
        return false;
    travel_deg += held->travel_deg;
    place straight = place_between(&held->from, to,
                                   (float)(span.first - held->span.first) /
                                       (float)(span.end - held->span.first));
    float stray_deg = travel_deg > 0 ? held->stray_deg + place_travel_deg(&straight, from) : 0;
    if (travel_deg >= STEP_DEG && stray_deg >= STEP_DEG / 4)
        return false;
    held->span.end = span.end;
    held->to = *to;
    held->travel_deg = travel_deg;
    held->stray_deg = stray_deg;
    return true;
}

static void push(tracer *self, ramp span, const place *from, const place *to) {
    float travel_deg = from == to ? 0 : place_travel_deg(from, to);
    if (join(&self->held, span, from, to, travel_deg))
        return;
    emit(self, &self->held);
    self->held = (leg){span, *from, *to, travel_deg};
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

void path_prefetch(const timeline *line, const path_memory *memory) {
    bool is_in_step =
        memory->blocks_done < memory->blocks && memory->next_start < memory->steady_end;
    if (!is_in_step && memory->cursor && memory->cursor < line->count)
        prefetch(line->cues + memory->cursor - 1, 3 * sizeof(cue));
}

void path_trace(const path_block *block, const timeline *line, path_memory *memory, ramp_sink sink,
                void *context) {
    int64_t start = line->on_clock ? block->clock : block->start,
            block_end = start + (int64_t)block->frames;
    tracer self = {block, start,  memory, memory->blocks && memory->next_clock == block->clock,
                   sink,  context};
    if (self.trails && memory->blocks_done < memory->blocks && !line->on_clock &&
        start == memory->next_start && block_end <= memory->steady_end &&
        !is_overtaken(&self, memory->source_travel_deg, block->listener_travel_deg)) {
        continue_slow_step(&self);
        return;
    }
    size_t *cursor = &memory->cursor;
    for (size_t i = *cursor = timeline_find(line, *cursor, start);
         i < line->count && line->cues[i].start < block_end; *cursor = i++) {
        const cue *now = &line->cues[i];
        int64_t first = MAX(now->start, start), end = MIN(now->end, block_end);
        int64_t ramp_end = now->start + now->ramp, arrival = MIN(ramp_end, end);
        if (now->start <= start && !line->on_clock)
            self.steady_end = ramp_end > start ? ramp_end : now->end;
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
