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
    cue cues[2]; /* where it was, and where it is going */
} live_source;

typedef struct controls {
    engine *engine;
    listener_glide head, blend;
    live_source *sources;
} controls;

/* Gives the engine's voices their timelines. */
bool controls_init(controls *self, arena *pool, engine *core, listener first);

/* For the control thread. False if an argument is out of range. */
bool controls_post_source(controls *self, size_t index, const pinna_source *source, double glide_s);
bool controls_post_listener(controls *self, listener_glide *glide, listener to, double glide_s);

/* For the audio thread, before each block: takes in what has arrived, and gives the listener at
 * the block's two edges. Real-time safe. */
void controls_advance(controls *self, listener edges[2]);

#endif
