/* The engine's core, which takes whole blocks. realtime.c and playback.c are its two hosts. */
#ifndef PINNA_RENDER_ENGINE_H
#define PINNA_RENDER_ENGINE_H

#include <stdatomic.h>

#include "base/workers.h"
#include "hrtf/table.h"
#include "render/ear_filter.h"
#include "render/voice.h"
#include "scene/scene.h"

typedef struct engine_config {
    const pinna_settings *settings;
    int rate_hz;
    size_t sources, block_frames;
    size_t most_blocks;     /* in one call of engine_gather() */
    const hrtf_table *hrtf; /* NULL if nothing will be heard through it */
    workers *workers;
    scene_needs needs;
    ring_pair pair;
    bool finishes_late; /* a gathering may be finished while the next one is under way */
} engine_config;

typedef struct engine {
    chain path;
    ear_filter *headphones; /* may be NULL */
    float gain;
    size_t latency_frames;      /* of a frontal source */
    size_t ring_frames;         /* how long the past stays audible */
    int64_t frame;              /* of the next block; may be set before the first */
    int64_t clock_ahead_frames; /* of `frame`; a live host changes it when that jumps */
    size_t voice_count, group_count, most_blocks;
    voice *voices; /* the host sets their timelines; an empty one is silent */
    workers *workers;
    workbench *benches;
    /* Both are [owner][block][spatialiser]. The first group adds straight to a gathering's sum. */
    bus_set *sums, *parts;
    size_t sum_count, part_count;
    bool inputs_are_sound; /* the host may promise it; see voice_render() */
    path_block *blocks;    /* [2][block], for alternate gatherings */
    size_t gatherings_begun, gatherings_finished;
    /* Of the latest gathering. */
    const float *const *inputs;
    size_t block_count, groups_summed;
    atomic_bool *groups_done, is_summing;
} engine;

/* Everything lives in `pool`. NULL on failure, which is for want of memory unless `log` says. */
engine *engine_create(arena *pool, const engine_config *config, diag *log);

/* The settings' head pose and blend. */
listener engine_first_listener(const pinna_settings *settings);

/* Takes `blocks` blocks. `listeners` has one more entry than that: the edges of the blocks. A NULL
 * input is silence. Real-time safe with one thread. */
void engine_gather(engine *self, const float *const *inputs, const listener *listeners,
                   size_t blocks);

/* The same in parts, for a host that has other jobs for the workers. Each of the `group_count`
 * groups must be gathered once, in order if there is one thread. */
void engine_begin(engine *self, const float *const *inputs, const listener *listeners,
                  size_t blocks);
void engine_gather_group(engine *self, size_t group, size_t thread);

/* Gives the oldest gathering's blocks, and returns the frame at which they are heard to start. It
 * needs neither the inputs nor the workers. With one thread, it comes before any later group. */
int64_t engine_finish(engine *self, size_t blocks, float *const ears[2]);

#endif
