/* A new rig starts in the middle of a sound. An input that began at full level would click, and the
 * click would come back with each of the room's reflections. So a switch has three stages, and only
 * in the last is the new rig heard:
 *
 *     | its inputs fade in | they pass through its latency | the outputs cross-fade | */
#include "engine/output/rigs.h"

#include <string.h>

#include "base/numeric.h"

#define INPUT_FADE_S 0.015
#define SETTLING_S 0.005 /* beyond the latency, for the far ear and the filters' own length */
#define CROSS_FADE_S 0.04

static bool fill_rig(rig *self, renderer_config config, size_t threads, diag *log) {
    self->workers = workers_create(threads);
    for (size_t ear = 0; ear < 2; ear++)
        self->ears[ear] = ARENA_NEW(&self->pool, float, config.block_frames);
    self->faded_samples =
        arena_alloc(&self->pool, config.sources * config.block_frames, sizeof(float));
    self->faded_inputs = ARENA_NEW(&self->pool, const float *, config.sources);
    if (!self->workers || self->pool.failed)
        return FAIL_MEMORY(log);

    config.most_blocks = 1;
    config.workers = self->workers;
    self->renderer = renderer_create(&self->pool, &config, log);
    return self->renderer != NULL;
}

rig *rig_create(arena *pool, renderer_config config, size_t threads, diag *log) {
    rig *self = ARENA_NEW(pool, rig, 1);
    if (!self) {
        arena_free(pool);
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    self->pool = *pool;
    *pool = (arena){0};

    if (!fill_rig(self, config, threads, log)) {
        rig_destroy(self);
        return NULL;
    }
    arena_touch(&self->pool);
    return self;
}

void rig_destroy(rig *self) {
    if (!self)
        return;

    /* The rig lives in its own pool. */
    void (*on_destroyed)(void *context) = self->on_destroyed;
    void *context = self->context;
    workers_destroy(self->workers);
    arena_free(&self->pool);

    if (on_destroyed)
        on_destroyed(context);
}

void rig_switch_free_retired(rig_switch *self) {
    rig *one = atomic_exchange(&self->retired, NULL);
    while (one) {
        rig *next = one->next_retired;
        rig_destroy(one);
        one = next;
    }
}

void rig_switch_offer(rig_switch *self, rig *next) {
    rig *never_played = atomic_exchange(&self->offered, next);
    rig_destroy(never_played);
    rig_switch_free_retired(self);
}

bool rig_switch_has_offer(const rig_switch *self) {
    return atomic_load(&self->offered) != NULL;
}

/* The control thread only ever empties the list, so it can be taken and put back. */
static void retire_fading(rig_switch *self) {
    self->fading->next_retired = atomic_exchange(&self->retired, NULL);
    atomic_store(&self->retired, self->fading);
    self->fading = NULL;
}

static void take_offer(rig_switch *self) {
    if (self->fading || !rig_switch_has_offer(self))
        return;
    self->fading = self->playing;
    self->playing = atomic_exchange(&self->offered, NULL);
    self->switched_frames = 0;
}

static void render(const rig *self, const rig_block *block, float *const ears[2]) {
    for (size_t i = 0; i < block->source_count; i++)
        renderer_follow(self->renderer, i, &block->lines[i]);
    renderer_locate(self->renderer, block->scene_frame, block->clock_frame);
    renderer_gather(self->renderer, block->inputs, block->edges, 1);
    renderer_finish(self->renderer, 1, ears);
}

/* Weights change linearly within a block, so each stage ends on a block's edge. */
static size_t whole_blocks_frames(const rig_switch *self, double frames) {
    return round_up_to((size_t)ceil(frames), self->block_frames);
}

static size_t input_fade_frames(const rig_switch *self) {
    return whole_blocks_frames(self, INPUT_FADE_S * self->rate_hz);
}

/* The gain of the new rig's inputs, that many frames into the switch. */
static float input_gain(const rig_switch *self, size_t frames) {
    return smoothstepf((float)frames / (float)input_fade_frames(self));
}

/* How much of the new rig is heard then, from 0 to 1. */
static float new_weight(const rig_switch *self, size_t frames) {
    double latency_frames = (double)renderer_latency_frames(self->playing->renderer);
    size_t unheard_frames = input_fade_frames(self) +
                            whole_blocks_frames(self, latency_frames + SETTLING_S * self->rate_hz);
    double heard_s = ((double)frames - (double)unheard_frames) / self->rate_hz;
    return smoothstepf((float)(heard_s / CROSS_FADE_S));
}

/* The block as the new rig is to have it. */
static rig_block fade_inputs_in(const rig_switch *self, const rig_block *block) {
    size_t frames = self->block_frames;
    float first_gain = input_gain(self, self->switched_frames);
    float end_gain = input_gain(self, self->switched_frames + frames);
    if (first_gain == 1)
        return *block;

    const rig *next = self->playing;
    for (size_t i = 0; i < block->source_count; i++) {
        next->faded_inputs[i] = NULL;
        if (!block->inputs[i])
            continue;
        float *faded = next->faded_samples + i * frames;
        memset(faded, 0, frames * sizeof *faded);
        self->cpu->add_ramp(faded, block->inputs[i], first_gain,
                            (end_gain - first_gain) / (float)frames, frames);
        next->faded_inputs[i] = faded;
    }

    rig_block result = *block;
    result.inputs = next->faded_inputs;
    return result;
}

static void add_faded(const rig_switch *self, const rig *one, const rig_block *block,
                      float first_weight, float end_weight, float *const ears[2]) {
    render(one, block, one->ears);
    float step = (end_weight - first_weight) / (float)self->block_frames;
    for (size_t ear = 0; ear < 2; ear++)
        self->cpu->add_ramp(ears[ear], one->ears[ear], first_weight, step, self->block_frames);
}

void rig_switch_render(rig_switch *self, const rig_block *block, float *const ears[2]) {
    take_offer(self);
    if (!self->fading) {
        render(self->playing, block, ears);
        return;
    }

    rig_block faded_in = fade_inputs_in(self, block);
    float first_weight = new_weight(self, self->switched_frames);
    self->switched_frames += self->block_frames;
    float end_weight = new_weight(self, self->switched_frames);

    for (size_t ear = 0; ear < 2; ear++)
        memset(ears[ear], 0, self->block_frames * sizeof(float));
    add_faded(self, self->playing, &faded_in, first_weight, end_weight, ears);
    add_faded(self, self->fading, block, 1 - first_weight, 1 - end_weight, ears);
    if (end_weight == 1)
        retire_fading(self);
}

void rig_switch_reset(rig_switch *self) {
    if (self->fading)
        retire_fading(self);

    /* There is no sound to fade from, so a rig that waits can take over at once. */
    take_offer(self);
    if (self->fading)
        retire_fading(self);
    renderer_reset(self->playing->renderer);
}

void rig_switch_close(rig_switch *self) {
    rig_switch_offer(self, NULL);
    rig_destroy(self->playing);
    rig_destroy(self->fading);
}
