#include "render/voice.h"

#include "base/limits.h"

_Static_assert(sizeof(viewpoint) == sizeof(place) + 5 * sizeof(float), "no padding is allowed");

typedef struct grain_cutter {
    voice *voice;
    const chain *path;
    const float *input;
    bus_set *buses;
    workbench *bench;
    grain open; /* at the voice's latest view; empty while `end` is 0 */
} grain_cutter;

void voice_init(voice *self, arena *pool, const chain *path) {
    for (size_t view = 0; view < 2; view++)
        for (size_t i = 0; i < path->count; i++)
            self->views[view].aims[i] = arena_alloc(pool, 1, path->spatialisers[i]->aim_bytes);
}

void workbench_init(workbench *self, arena *pool, const chain *path) {
    size_t grain_floats = 0;
    for (size_t i = 0; i < path->count; i++) {
        grain_floats = MAX(grain_floats, path->spatialisers[i]->grain_floats);
        self->scratch[i] = ARENA_NEW(pool, float, path->spatialisers[i]->scratch_floats);
    }
    self->grain = ARENA_NEW(pool, float, grain_floats);
    self->repaired = ARENA_NEW(pool, float, path->setup.block_frames);
}

static bool shows(const aimed_view *aimed, const viewpoint *view) {
    return aimed->valid && !memcmp((const char *)&aimed->view, (const char *)view, sizeof *view);
}

static void close_grain(grain_cutter *cutter) {
    const aimed_view *aimed = &cutter->voice->views[cutter->voice->latest];
    grain *open = &cutter->open;
    if (!open->end)
        return;
    for (size_t i = 0; i < cutter->path->count; i++) {
        const spatialiser *way = cutter->path->spatialisers[i];
        if (aimed->takes_part[i])
            way->add(way, aimed->aims[i], open, &cutter->buses[i], cutter->bench->scratch[i]);
    }
    memset(cutter->bench->grain + open->first, 0, (open->end - open->first) * sizeof(float));
    open->end = 0;
}

static void aim(const grain_cutter *cutter, aimed_view *aimed, const viewpoint *view) {
    routing route = routing_of(&cutter->path->rules, view);
    aimed->view = *view;
    aimed->valid = true;
    for (size_t i = 0; i < cutter->path->count; i++) {
        const spatialiser *way = cutter->path->spatialisers[i];
        aimed->takes_part[i] =
            way->aim(way, view, &route, aimed->aims[i], cutter->bench->scratch[i]);
    }
}

static void take_ramp(void *context, const viewpoint *view, ramp piece) {
    grain_cutter *cutter = context;
    voice *self = cutter->voice;
    if (piece.first_gain == 0 && piece.end_gain == 0)
        return;
    if (!shows(&self->views[self->latest], view)) {
        close_grain(cutter);
        self->latest ^= 1;
        if (!shows(&self->views[self->latest], view))
            aim(cutter, &self->views[self->latest], view);
    }
    grain *open = &cutter->open;
    size_t frames = piece.end - piece.first;
    open->first = open->end ? MIN(open->first, piece.first) : piece.first;
    open->end = MAX(open->end, piece.end);
    cutter->path->setup.cpu->add_ramp(cutter->bench->grain + piece.first,
                                      cutter->input + piece.first, piece.first_gain,
                                      (piece.end_gain - piece.first_gain) / (float)frames, frames);
}

static const float *repair(voice *self, const float *input, size_t frames, float *repaired) {
    for (size_t i = 0; i < frames; i++) {
        bool sound = fabsf(input[i]) <= LIMIT_SAMPLE;
        repaired[i] = sound ? input[i] : 0;
        self->damaged_samples += !sound;
    }
    return repaired;
}

void voice_render(voice *self, const chain *path, const path_block *block, const float *input,
                  bus_set *buses, workbench *bench) {
    float peak = path->setup.cpu->peak(input, block->frames);
    if (peak == 0)
        return;
    if (!(peak <= LIMIT_SAMPLE))
        input = repair(self, input, block->frames, bench->repaired);
    grain_cutter cutter = {self, path, input, buses, bench, {.samples = bench->grain}};
    path_trace(block, &self->line, &self->cursor, take_ramp, &cutter);
    close_grain(&cutter);
}
