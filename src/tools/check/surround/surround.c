/* A source is panned once for each waypoint. Over a transition its gains change linearly from one
 * waypoint's to the next's, as BS.2127 asks, whereas the engine moves the source itself.
 *
 * Each speaker has two buses. The diffuse one passes through a decorrelator and joins the other. */
#include "tools/check/surround/surround.h"

#include <string.h>

#include "dsp/decorrelator.h"
#include "tools/check/surround/panner.h"

#define NO_WAYPOINT SIZE_MAX

enum {
    FIRST_DIFFUSE_BUS = SURROUND_CHANNELS,
    BUS_COUNT = 2 * SURROUND_CHANNELS,
    BATCH_SOURCES = 12 /* their samples stay in the first-level cache from one bus to the next */
};

typedef struct bus_gains {
    float of[BUS_COUNT];
} bus_gains;

/* What a source sends to one bus during a waypoint. */
typedef struct bus_send {
    size_t bus;
    float first_gain; /* at the start of the transition */
    float step;       /* in each frame of it */
    float gain;       /* in the hold */
} bus_send;

/* Where a source is on its timeline. */
typedef struct follower {
    size_t index; /* the waypoint that the rest is for */
    int64_t start;
    int64_t hold_start;
    int64_t end;
    bool is_diffuse;
    size_t send_count;
    bus_send sends[BUS_COUNT];
    bus_gains gains;
} follower;

/* Ramps that span the whole piece, which are quicker to add several at a time. */
typedef struct ramp_queue {
    size_t count;
    ramped_row rows[BATCH_SOURCES];
} ramp_queue;

struct surround_renderer {
    float buses[BUS_COUNT][SURROUND_MOST_FRAMES];
    const float *outputs[SURROUND_CHANNELS];
    const kernels *cpu;
    const scene *model;
    follower *followers; /* [source] */
    surround_panner panner;
    decorrelator *decorrelators[SURROUND_CHANNELS / 2];
    int64_t ring_frames;
    int64_t diffuse_end; /* the decorrelators are silent from this frame on */

    /* Of the present piece. */
    int64_t first;
    size_t frames;
    ramp_queue queues[BUS_COUNT];
    size_t queued_sources;
};

surround_renderer *surround_create(arena *pool, const kernels *cpu, const scene *model) {
    surround_renderer *self = ARENA_NEW(pool, surround_renderer, 1);
    if (!self)
        return NULL;

    self->cpu = cpu;
    self->model = model;
    self->ring_frames = (int64_t)(DECORRELATOR_RING_S * model->rate_hz);
    surround_panner_init(&self->panner, &model->needs);
    for (size_t i = 0; i < SURROUND_CHANNELS; i++)
        self->outputs[i] = self->buses[i];

    self->followers = ARENA_NEW(pool, follower, model->source_count);
    for (size_t i = 0; self->followers && i < model->source_count; i++)
        self->followers[i].index = NO_WAYPOINT;
    for (size_t pair = 0; pair < COUNT_OF(self->decorrelators); pair++) {
        const size_t variants[2] = {2 * pair, 2 * pair + 1};
        self->decorrelators[pair] = decorrelator_create(pool, model->rate_hz, variants);
    }
    return pool->failed ? NULL : self;
}

static bus_gains gains_of(surround_renderer *self, const waypoint *point) {
    surround_gains panned = surround_pan(&self->panner, &point->place);
    float diffuseness = point->place.kind == PINNA_SOURCE_OBJECT ? point->place.diffuse : 0;
    float direct = point->gain * sqrtf(1 - diffuseness);
    float diffuse = point->gain * sqrtf(diffuseness);

    bus_gains gains;
    for (size_t i = 0; i < SURROUND_CHANNELS; i++) {
        gains.of[i] = direct * panned.of[i];
        gains.of[FIRST_DIFFUSE_BUS + i] = diffuse * panned.of[i];
    }
    return gains;
}

static void move_to(surround_renderer *self, follower *source, const timeline *line, size_t index) {
    const waypoint *now = &line->waypoints[index];
    bus_gains to = gains_of(self, now);
    bus_gains from = to;
    if (now->transition_frames > 0)
        from = source->index == index - 1 ? source->gains : gains_of(self, now - 1);

    source->index = index;
    source->start = now->start;
    source->hold_start = now->start + now->transition_frames;
    source->end = now->end;
    source->gains = to;
    source->is_diffuse = false;
    source->send_count = 0;

    float per_frame = 1 / (float)MAX(now->transition_frames, 1);
    for (size_t bus = 0; bus < BUS_COUNT; bus++) {
        if (from.of[bus] == 0 && to.of[bus] == 0)
            continue;

        source->sends[source->send_count] =
            (bus_send){.bus = bus,
                       .first_gain = from.of[bus],
                       .step = (to.of[bus] - from.of[bus]) * per_frame,
                       .gain = to.of[bus]};
        source->send_count++;
        if (bus >= FIRST_DIFFUSE_BUS)
            source->is_diffuse = true;
    }
}

/* Adds the frames from `start` to `end`, which lie within one transition or one hold. */
static void add_stretch(surround_renderer *self, const follower *source, const float *input,
                        int64_t start, int64_t end) {
    size_t offset = (size_t)(start - self->first);
    size_t frames = (size_t)(end - start);
    bool is_changing = start < source->hold_start;
    if (source->is_diffuse)
        self->diffuse_end = self->first + (int64_t)self->frames + self->ring_frames;

    for (size_t i = 0; i < source->send_count; i++) {
        const bus_send *send = &source->sends[i];
        size_t bus = send->bus;
        ramped_row row = {.in = input + offset, .gain = send->gain};
        if (is_changing) {
            row.step = send->step;
            row.gain = send->first_gain + send->step * (float)(start - source->start);
        }

        ramp_queue *queue = &self->queues[bus];
        if (frames == self->frames) {
            queue->rows[queue->count] = row;
            queue->count++;
        } else {
            self->cpu->add_ramp(self->buses[bus] + offset, row.in, row.gain, row.step, frames);
        }
    }
}

static void add_source(surround_renderer *self, size_t number, const float *input) {
    const timeline *line = &self->model->sources[number].line;
    follower *source = &self->followers[number];
    int64_t piece_end = self->first + (int64_t)self->frames;

    for (int64_t frame = self->first; frame < piece_end;) {
        if (frame >= source->end) {
            size_t index = timeline_find(line, source->index, frame);
            if (index == line->count)
                return;
            move_to(self, source, line, index);
        }
        if (frame < source->start) {
            frame = source->start;
            continue;
        }

        int64_t end = frame < source->hold_start ? source->hold_start : source->end;
        add_stretch(self, source, input, frame, MIN(end, piece_end));
        frame = end;
    }
}

static void add_queued(surround_renderer *self) {
    for (size_t bus = 0; bus < BUS_COUNT; bus++) {
        ramp_queue *queue = &self->queues[bus];
        if (queue->count > 0)
            self->cpu->add_ramps(self->buses[bus], queue->rows, queue->count, self->frames);
        queue->count = 0;
    }
    self->queued_sources = 0;
}

/* It leaves the diffuse buses empty. */
static void add_diffuse(surround_renderer *self) {
    for (size_t i = 0; i < SURROUND_CHANNELS; i++) {
        if (i == SURROUND_LFE)
            continue;

        float *diffuse = self->buses[FIRST_DIFFUSE_BUS + i];
        decorrelator_process(self->decorrelators[i / 2], i % 2, diffuse, self->frames);
        self->cpu->add_ramp(self->buses[i], diffuse, 1, 0, self->frames);
        memset(diffuse, 0, sizeof self->buses[i]);
    }
}

const float *const *surround_render(surround_renderer *self, const float *const *inputs,
                                    int64_t first, size_t frames) {
    self->first = first;
    self->frames = frames;
    memset(self->buses, 0, SURROUND_CHANNELS * sizeof self->buses[0]);

    for (size_t i = 0; i < self->model->source_count; i++) {
        if (!inputs[i])
            continue;

        add_source(self, i, inputs[i]);
        self->queued_sources++;
        if (self->queued_sources == BATCH_SOURCES)
            add_queued(self);
    }
    add_queued(self);

    if (first < self->diffuse_end)
        add_diffuse(self);
    return self->outputs;
}
