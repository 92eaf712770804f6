/* Cuts one block of a timeline into ramps: stretches of linear gain at one fixed viewpoint.
 *
 * Motion becomes overlapping ramps about a degree apart, so only fast sources pay for short steps.
 * The result depends on the block alone and not on what came before, which is why an excerpt
 * equals the whole. */
#ifndef PINNA_RENDER_PATH_H
#define PINNA_RENDER_PATH_H

#include "render/routing.h"
#include "scene/timeline.h"

typedef struct ramp {
    size_t first, end; /* frames of the block */
    float first_gain, end_gain;
} ramp;

/* Ramps at one viewpoint come one after another. */
typedef void (*ramp_sink)(void *context, const viewpoint *view, ramp piece);

typedef struct path_block {
    int64_t start; /* in the scene */
    size_t frames, shortest_step_frames;
    listener from, to;
    float listener_travel_deg;
    int64_t clock; /* the same as `start`, but it runs on through a live seek or pause */
} path_block;

path_block path_block_of(int64_t start, size_t frames, int rate_hz, listener from, listener to);

/* How many cross-fades that much travel needs in `frames`. */
size_t path_steps(const path_block *block, float travel_deg, size_t frames);

/* `cursor` remembers the place in the timeline; start it at 0. Real-time safe. */
void path_trace(const path_block *block, const timeline *line, size_t *cursor, ramp_sink sink,
                void *context);

#endif
