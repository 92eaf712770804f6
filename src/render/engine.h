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
    bus_set *buses; /* [owner][block][spatialiser]; the first group's become the sum */
    size_t owner_count, groups_summed;
    atomic_bool *groups_done, is_summing;
    void (*errand)(void *context); /* the host may give the first idle thread of a gathering this */
    void *errand_context;
    bool inputs_are_sound; /* the host may promise it; see voice_render() */
    path_block *blocks;
} engine;

/* Everything lives in `pool`. NULL on failure, which is for want of memory unless `log` says. */
engine *engine_create(arena *pool, const engine_config *config, diag *log);

/* The settings' head pose and blend. */
listener engine_first_listener(const pinna_settings *settings);

/* Takes `blocks` blocks. `listeners` has one more entry than that: the edges of the blocks. A NULL
 * input is silence. Real-time safe with one thread. */
void engine_gather(engine *self, const float *const *inputs, const listener *listeners,
                   size_t blocks);

/* Then gives them, `latency_frames` late. It needs neither the inputs nor the workers. */
void engine_finish(engine *self, size_t blocks, float *const ears[2]);

#endif
