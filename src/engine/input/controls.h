/* Changes of place, pose, position and blend that arrive from another thread, turned into glides.
 *
 * Each value has a mailbox, which keeps only the newest change. Before each block the audio thread
 * empties them. A source that has had a change follows a timeline of two waypoints, where it was
 * and where it is going, on the engine's own clock. Until then it follows its scene. */
#ifndef PINNA_ENGINE_INPUT_CONTROLS_H
#define PINNA_ENGINE_INPUT_CONTROLS_H

#include "base/mailbox.h"
#include "engine/routing.h"
#include "scene/scene.h"

typedef struct listener_glide {
    mailbox box;
    listener from;
    listener to;
    int64_t start;
    int64_t frames;
} listener_glide;

typedef struct source_glide {
    mailbox box;
    waypoint waypoints[2];
} source_glide;

typedef struct controls {
    int rate_hz;
    size_t count;
    size_t block_frames;

    /* Apart from the mailboxes, these are the audio thread's own. */
    listener_glide head;
    listener_glide position;
    listener_glide blend;
    source_glide *sources;
    timeline *lines; /* [source]: what each follows now */
    int64_t clock;   /* of the next block */
    bool has_begun;  /* until then, changes take effect at once */
} controls;

/* `rate_hz`, `count` and `block_frames` are set beforehand. The first sources follow those of
 * `model`, which may be NULL and whose waypoints must last; the rest stand straight ahead. False if
 * memory runs out. */
bool controls_init(controls *self, arena *pool, listener first, const scene *model);

/* For the control thread. Unless the source `glides`, it cross-fades to its new place. */
void controls_post_source(controls *self, size_t index, place where, float gain, bool glides,
                          double glide_s);
void controls_post_head(controls *self, rotation head, double glide_s);
void controls_post_position(controls *self, vec3 position_m, double glide_s);
void controls_post_blend(controls *self, float blend, double glide_s);

/* For the audio thread, before each block: takes in what has arrived, gives the listener at the
 * block's two edges, and moves the clock on. `scene_frame` is where the scene's own timelines
 * stand. Real-time safe. */
void controls_advance(controls *self, int64_t scene_frame, listener edges[2]);

/* For the audio thread: ends every glide at once, and sets the clock. Real-time safe. */
void controls_restart(controls *self, int64_t clock);

#endif
