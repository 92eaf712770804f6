/* Changes that arrive from another thread while the engine runs, turned into glides. */
#ifndef PINNA_RENDER_CONTROLS_H
#define PINNA_RENDER_CONTROLS_H

#include "base/mailbox.h"
#include "render/engine.h"

typedef struct listener_glide {
    mailbox box;
    listener from, to;
    int64_t start, frames;
} listener_glide;

typedef struct live_source {
    mailbox box;
    cue cues[2];   /* where it was, and where it is going */
    timeline line; /* what it follows: a scene's until the first change arrives, and then those */
} live_source;

typedef struct controls {
    int rate_hz;
    size_t count, block_frames;
    int64_t clock; /* of the next block */
    listener_glide head, blend;
    live_source *sources;
} controls;

/* The first sources follow those of `model`, whose cues must last; the rest stand straight ahead.
 */
bool controls_init(controls *self, arena *pool, const engine_config *config, const scene *model);

/* For the control thread. False if an argument is out of range. */
bool controls_post_source(controls *self, size_t index, const pinna_source *source, double glide_s);
void controls_post_place(controls *self, size_t index, place where, float gain, bool glides,
                         double glide_s);
bool controls_post_listener(controls *self, listener_glide *glide, listener to, double glide_s);

/* For the audio thread, before each block: takes in what has arrived, and gives the listener at
 * the block's two edges. `scene_frame` is where the scene's own timelines stand. Real-time safe. */
void controls_advance(controls *self, int64_t scene_frame, listener edges[2]);

/* Renders that block through an engine. Real-time safe. */
void controls_render(const controls *self, engine *core, int64_t scene_frame,
                     const float *const *inputs, const listener edges[2], float *const ears[2]);

#endif
