/* Ramps arrive one at a time. Those at the latest view are gathered in the *open* grain, and a ramp
 * at another viewpoint closes that grain, which hands it to the spatialisers:
 *
 *     ramps    A falls | B rises, B falls | C rises, C falls | D rises
 *     grains   A       | B                | C                | D
 *     views[]  0       | 1                | 0                | 1
 *
 * If a block has just two ramps, and their `steps` is 1, they go together as a step_grain to each
 * spatialiser that can take one.
 *
 * The invariants: the open grain is at views[latest], and it is closed before that view's aims can
 * be overwritten. No grain stays open from one block to the next. */
#include "engine/voice.h"

#include <assert.h>

#include "base/limits.h"
#include "engine/distance.h"

_Static_assert(sizeof(viewpoint) == sizeof(place) + 8 * sizeof(float), "no padding is allowed");

/* One voice in one block. */
typedef struct grain_cutter {
    voice *voice;
    const spatialiser_chain *chain;
    bus_set *buses;
    workbench *bench;
    grain *open;
    bool has_had_grain[MOST_SPATIALISERS];
} grain_cutter;

bool chain_append(spatialiser_chain *chain, spatialiser *made, diag *log) {
    if (!made)
        return FAIL_MEMORY(log);
    assert(chain->count < MOST_SPATIALISERS);
    chain->spatialisers[chain->count] = made;
    chain->count++;
    return true;
}

voice *voices_create(arena *pool, const spatialiser_chain *chain, size_t count) {
    voice *voices = ARENA_NEW(pool, voice, count);
    char **aims = ARENA_NEW(pool, char *, chain->count);
    if (pool->failed)
        return NULL;

    /* A spatialiser may prefetch the next voice's aims, so there is room for one voice more. */
    size_t slots = 2 * (count + 1);
    for (size_t i = 0; i < chain->count; i++)
        aims[i] = arena_alloc(pool, slots, spatialiser_aim_stride(chain->spatialisers[i]));
    if (pool->failed)
        return NULL;

    for (size_t i = 0; i < count; i++)
        voices[i] = (voice){
            .memory.turn = i, .views = {{.slot = 2 * i}, {.slot = 2 * i + 1}}, .aims = aims};
    return voices;
}

void voices_reset(voice *voices, size_t count) {
    for (size_t i = 0; i < count; i++) {
        voice *self = &voices[i];
        self->memory = (trajectory_memory){.turn = self->memory.turn};
        for (size_t view = 0; view < 2; view++)
            self->views[view] = (aimed_view){.slot = self->views[view].slot};
        self->latest = 0;
    }
}

void workbench_init(workbench *self, arena *pool, const spatialiser_chain *chain) {
    for (size_t i = 0; i < chain->count; i++)
        self->scratch[i] = ARENA_NEW(pool, float, chain->spatialisers[i]->scratch_floats);
    self->repaired = ARENA_NEW(pool, float, chain->setup.block_frames);
}

static bool is_aimed_at(const aimed_view *aimed, const viewpoint *view) {
    return aimed->is_valid && is_same_view(&aimed->view, view);
}

/* Here and below, `index` is a spatialiser's place in the chain. */
static void *aim_of(const grain_cutter *cutter, const aimed_view *aimed, size_t index) {
    size_t stride = spatialiser_aim_stride(cutter->chain->spatialisers[index]);
    return cutter->voice->aims[index] + aimed->slot * stride;
}

static inline void aim_spatialisers(const grain_cutter *cutter, aimed_view *aimed,
                                    const viewpoint *heard, const routing *route) {
    for (size_t i = 0; i < cutter->chain->count; i++) {
        const spatialiser *target = cutter->chain->spatialisers[i];
        void *aim = aim_of(cutter, aimed, i);
        aimed->takes_part[i] = target->aim(target, heard, route, aim, cutter->bench->scratch[i]);
    }
}

static void aim_chain(const grain_cutter *cutter, aimed_view *aimed, const viewpoint *view) {
    aimed->view = *view;
    aimed->is_valid = true;

    routing_rules rules = cutter->chain->rules;
    if (cutter->voice->forced_mode != PINNA_MODE_UNSET)
        rules.forced_mode = cutter->voice->forced_mode;

    if (distance_law_walks(rules.distance) && place_has_position(&view->place)) {
        viewpoint heard;
        routing route = distance_route(&rules, view, &heard);
        aim_spatialisers(cutter, aimed, &heard, &route);
    } else {
        routing route = routing_of(&rules, view);
        aim_spatialisers(cutter, aimed, view, &route);
    }
}

static void add_open_grain(grain_cutter *cutter, const aimed_view *aimed, size_t index) {
    cutter->open->repeats = cutter->has_had_grain[index];
    cutter->has_had_grain[index] = true;

    const spatialiser *target = cutter->chain->spatialisers[index];
    target->add(target, aim_of(cutter, aimed, index), cutter->open, &cutter->buses[index],
                cutter->bench->scratch[index]);
}

static void close_grain(grain_cutter *cutter) {
    if (cutter->open->count == 0)
        return;

    const aimed_view *aimed = &cutter->voice->views[cutter->voice->latest];
    for (size_t i = 0; i < cutter->chain->count; i++)
        if (aimed->takes_part[i])
            add_open_grain(cutter, aimed, i);
    cutter->open->count = 0;
}

/* Closes a step that fills the block. The open grain holds its first ramp, and the views have been
 * swapped already, so it is `second` that is at the latest view. */
static void close_step(grain_cutter *cutter, const ramp *second) {
    const voice *self = cutter->voice;
    grain *open = cutter->open;
    const aimed_view *views[2] = {&self->views[self->latest ^ 1], &self->views[self->latest]};
    const ramp ramps[2] = {open->ramps[0], *second};
    step_grain step = {.input = open->input,
                       .frames = open->frames,
                       .gains = {{ramps[0].first_gain, ramps[0].end_gain},
                                 {ramps[1].first_gain, ramps[1].end_gain}}};

    for (size_t i = 0; i < cutter->chain->count; i++) {
        const spatialiser *target = cutter->chain->spatialisers[i];
        if (target->add_step && open->lasts && views[0]->takes_part[i] && views[1]->takes_part[i]) {
            step.aims[0] = aim_of(cutter, views[0], i);
            step.aims[1] = aim_of(cutter, views[1], i);
            target->add_step(target, &step, &cutter->buses[i], cutter->bench->scratch[i]);
            continue;
        }

        /* This spatialiser gets the two ramps as two grains. */
        for (size_t end = 0; end < 2; end++) {
            if (!views[end]->takes_part[i])
                continue;
            open->ramps[0] = ramps[end];
            add_open_grain(cutter, views[end], i);
        }
    }
    open->count = 0;
}

/* Makes the other view the latest, and aims it unless it is at that viewpoint already. */
static void swap_views(const grain_cutter *cutter, const viewpoint *view) {
    voice *self = cutter->voice;
    self->latest ^= 1;
    if (!is_aimed_at(&self->views[self->latest], view))
        aim_chain(cutter, &self->views[self->latest], view);
}

/* Whether the open grain and a ramp at another viewpoint make one step that fills the block. */
static bool completes_step(const grain *open, const ramp *piece) {
    return open->count == 1 && open->ramps[0].steps == 1 && piece->steps == 1;
}

static void take_ramp(void *context, const viewpoint *view, ramp piece) {
    grain_cutter *cutter = context;
    const voice *self = cutter->voice;
    grain *open = cutter->open;

    if (!is_aimed_at(&self->views[self->latest], view)) {
        bool is_step = completes_step(open, &piece);
        if (!is_step)
            close_grain(cutter);
        swap_views(cutter, view);
        if (is_step) {
            close_step(cutter, &piece);
            return;
        }
    }

    if (open->count == GRAIN_MOST_RAMPS)
        close_grain(cutter);
    open->ramps[open->count] = piece;
    open->count++;
}

static void repair(voice *self, const float *input, size_t frames, float *repaired) {
    for (size_t i = 0; i < frames; i++) {
        if (fabsf(input[i]) <= LIMIT_SAMPLE) {
            repaired[i] = input[i];
        } else {
            repaired[i] = 0;
            self->damaged_samples++;
        }
    }
}

void voice_render(voice *self, const spatialiser_chain *chain, const trajectory_block *block,
                  const float *input, bool is_finite, bus_set *buses, workbench *bench) {
    /* One sample is enough to show that a finite block is not silent. */
    if (!is_finite || input[0] == 0) {
        float peak = chain->setup.cpu->peak(input, block->frames);
        if (peak == 0)
            return;
        if (isnan(peak) || peak > LIMIT_SAMPLE) {
            repair(self, input, block->frames, bench->repaired);
            input = bench->repaired;
        }
    }

    /* It has no initialiser, since that would clear all its ramps in every block. */
    grain open;
    open.input = input;
    open.frames = block->frames;
    open.count = 0;
    open.lasts = input != bench->repaired; /* the next voice may overwrite that */

    grain_cutter cutter = {
        .voice = self, .chain = chain, .buses = buses, .bench = bench, .open = &open};
    trajectory_trace(block, &self->line, &self->memory, take_ramp, &cutter);
    close_grain(&cutter);
}
