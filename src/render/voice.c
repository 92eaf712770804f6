#include "render/voice.h"

#include "base/limits.h"

_Static_assert(sizeof(viewpoint) == sizeof(place) + 5 * sizeof(float), "no padding is allowed");

typedef struct grain_cutter {
    voice *voice;
    const chain *path;
    bus_set *buses;
    workbench *bench;
    grain *open; /* at the voice's latest view */
    bool has_had[MOST_SPATIALISERS];
} grain_cutter;

void voice_init(voice *self, arena *pool, const chain *path) {
    for (size_t view = 0; view < 2; view++)
        for (size_t i = 0; i < path->count; i++)
            self->views[view].aims[i] = arena_alloc(pool, 1, path->spatialisers[i]->aim_bytes);
}

void workbench_init(workbench *self, arena *pool, const chain *path) {
    for (size_t i = 0; i < path->count; i++)
        self->scratch[i] = ARENA_NEW(pool, float, path->spatialisers[i]->scratch_floats);
    self->repaired = ARENA_NEW(pool, float, path->setup.block_frames);
}

static bool shows(const aimed_view *aimed, const viewpoint *view) {
    return aimed->valid && !memcmp((const char *)&aimed->view, (const char *)view, sizeof *view);
}

static void close_grain(grain_cutter *cutter) {
    const aimed_view *aimed = &cutter->voice->views[cutter->voice->latest];
    grain *open = cutter->open;
    for (size_t i = 0; open->count && i < cutter->path->count; i++) {
        const spatialiser *way = cutter->path->spatialisers[i];
        if (!aimed->takes_part[i])
            continue;
        open->repeats = cutter->has_had[i];
        cutter->has_had[i] = true;
        way->add(way, aimed->aims[i], open, &cutter->buses[i], cutter->bench->scratch[i]);
    }
    open->count = 0;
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
    if (!shows(&self->views[self->latest], view)) {
        close_grain(cutter);
        self->latest ^= 1;
        if (!shows(&self->views[self->latest], view))
            aim(cutter, &self->views[self->latest], view);
    }
    if (cutter->open->count == GRAIN_MOST_RAMPS)
        close_grain(cutter);
    cutter->open->ramps[cutter->open->count++] = piece;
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
                  bool is_sound, bus_set *buses, workbench *bench) {
    float peak = is_sound && input[0] != 0 ? 1 : path->setup.cpu->peak(input, block->frames);
    if (peak == 0)
        return;
    if (!(peak <= LIMIT_SAMPLE))
        input = repair(self, input, block->frames, bench->repaired);
    grain open; /* its ramps are too many to clear each time */
    open.input = input;
    open.frames = block->frames;
    open.count = 0;
    grain_cutter cutter = {self, path, buses, bench, &open};
    path_trace(block, &self->line, &self->memory, take_ramp, &cutter);
    close_grain(&cutter);
    for (size_t i = 0; i < path->count; i++)
        if (buses[i].held_count)
            bus_set_release(&buses[i], path->setup.cpu, &open);
}
