/* What Pinna's own hosts need of pinna_engine beyond <pinna/engine.h>: to make one from a
 * sound_config, and to have it follow a scene's timelines, which no public type can express. The
 * threads' rules are those of the public header. */
#ifndef PINNA_ENGINE_ENGINE_H
#define PINNA_ENGINE_ENGINE_H

#include "engine/sound.h"
#include "pinna/engine.h"
#include "scene/scene.h"

enum {
    ENGINE_SHORTEST_BLOCK_FRAMES = 16,
    ENGINE_USUAL_BLOCK_FRAMES = 128,
    ENGINE_LONGEST_BLOCK_FRAMES = 8192
};
enum { ENGINE_SMALLEST_HEAD_CM = 5, ENGINE_LARGEST_HEAD_CM = 13 }; /* its radius */

typedef struct engine_config {
    const sound_config *sound;
    int rate_hz;
    size_t sources;
    size_t block_frames;
    size_t threads; /* at least 1 */
    bool has_limiter;
    listener first_listener;
    const scene
        *model; /* the first sources follow its own, whose waypoints must last; may be NULL */
} engine_config;

/* Fails unless an engine can have this rate and this many sources. */
bool engine_check_size(int rate_hz, size_t sources, diag *log);

/* Takes over `sound_pool`, which holds the HRTF, whether or not it succeeds. NULL on failure. */
pinna_engine *engine_create(const engine_config *config, arena *sound_pool, diag *log);

/* Hands over memory that must last as long as the engine, such as its model's. */
void engine_adopt(pinna_engine *self, arena *pool);

/* Before any use. `on_freed` is called when the engine's sound has been freed, by this engine or by
 * one that has taken it in a switch, and never on the audio thread. An HRTF that is not in the
 * sound's own pool must last until then. */
void engine_watch_sound(pinna_engine *self, void (*on_freed)(void *context), void *context);

/* Frees the sounds that switches have left behind, as the next switch would, and on its thread. */
void engine_free_old_sounds(pinna_engine *self);

/* Before any use: source i then follows the fader of source leaders[i] too. The array must last. */
void engine_link_faders(pinna_engine *self, const size_t *leaders);

size_t engine_block_frames(const pinna_engine *self);

/* Whether pinna_engine_switch() has taken its sound. It must then not be pulled from. */
bool engine_is_spent(const pinna_engine *self);

/* As pinna_engine_set_source(), for any place. Unless it `glides`, it cross-fades there. */
void engine_set_place(pinna_engine *self, size_t index, place where, float gain, bool glides,
                      double glide_s);

/* Whether what pinna_engine_switch() was last given has yet to start. */
bool engine_is_switching(const pinna_engine *self);

/* What a host tells the engine about one block. */
typedef struct engine_block {
    const float *const *inputs; /* [source]; a NULL one is silent */
    int64_t scene_frame;        /* where the model's timelines stand */

    /* These are given at the block's two edges. The gains start as 1, and the rest as none. */
    float input_gains[2];
    float output_gains[2]; /* before the limiter */
    rotation poses[2];     /* the head's own pose is taken within these */
    vec3 positions_m[2];   /* the head's own position is added to these */
} engine_block;

/* Both functions run on the audio thread, once for each block. */
typedef struct engine_host {
    /* Fills in the block. With ports, its inputs and their gains are there already. */
    void (*supply)(void *context, engine_block *block);
    /* May be NULL. `limiter_gain` is the lowest in the block. */
    void (*observe)(void *context, const engine_block *block, float *const ears[2],
                    float limiter_gain);
    void *context;
} engine_host;

/* In place of pinna_engine_process(): gives any number of frames, and asks the host for each block
 * when its first frame is due, which saves a block of latency. `ports` is NULL, or has `frames` of
 * each source. Real-time safe if the host is. */
void engine_pull(pinna_engine *self, const engine_host *host, const float *const *ports,
                 float *const ears[2], size_t frames);

/* Before the first engine_pull() with ports: settles its latency for periods of this length. */
void engine_expect_period(pinna_engine *self, size_t period_frames);

/* For the audio thread. The latency of engine_pull(), and how long a sample is heard after that. */
size_t engine_pull_latency_frames(const pinna_engine *self);
size_t engine_ring_frames(const pinna_engine *self);

/* For the audio thread. How far back the inputs still bear on the output, beyond that latency. */
size_t engine_memory_frames(const pinna_engine *self);

/* For the audio thread. As pinna_engine_reset(), before a pull that is to give the very samples of
 * a run from frame 0 that has come to `scene_frame`. That is a multiple of the block. */
void engine_restart(pinna_engine *self, int64_t scene_frame);

#endif
