/* Runs a scene's file through a renderer, a chunk at a time and as fast as it can. A chunk is one
 * of the renderer's rounds. */
#ifndef PINNA_OFFLINE_OFFLINE_H
#define PINNA_OFFLINE_OFFLINE_H

#include "engine/renderer.h"
#include "load/head.h"
#include "load/sound.h"
#include "offline/track_chunk.h"

/* Takes `ears`, on any thread. */
typedef void (*offline_sink)(void *context);

/* What a caller may ask for beyond the settings. */
typedef struct offline_options {
    const hrtf_table *hrtf; /* in place of the settings' own; may be NULL */
    ring_pair pair;
    bool streams;      /* offline_stream() needs it */
    bool ignores_gain; /* the caller sets the level itself */
} offline_options;

typedef struct offline_render {
    /* The latest chunk. `ears_frame` is on the input's clock, with the renderer's delay taken out;
     * the first chunks start before the frame that was asked for. */
    float *ears[2];
    int64_t ears_frame;
    size_t chunk_frames;
    int64_t input_end; /* the input is silent from here; lowered when a stream turns out shorter */

    arena pool;
    pinna_scene *scene;
    workers *workers;
    loaded_sound sound;
    renderer_config config;
    renderer *core;
    listener *listeners; /* at the edges of the heard chunk's blocks */
    head_plan head;
    float blend;
    bool has_begun;

    /* When several threads stream, one chunk is read while the other is heard. */
    track_chunk chunks[2];
    track_chunk *heard;
    track_chunk *unread;
    void **scratch;  /* for each thread */
    shifter *shifts; /* NULL for most scenes */
} offline_render;

/* Close it even if this fails. */
bool offline_open(offline_render *self, pinna_scene *input, const pinna_settings *settings,
                  const offline_options *options, diag *log);
void offline_close(offline_render *self);

/* Another renderer like its own, for another pair of a ring's microphones. It lives as long as
 * `self`, whose room must not be a measured one. NULL on failure. */
renderer *offline_make_renderer(offline_render *self, ring_pair pair, diag *log);

/* Before the first chunk: start early enough that the output is exact from `frame` on. */
void offline_seek(offline_render *self, int64_t frame);

/* Renders the next chunk. `heard` and `listeners` then hold what went into it. */
bool offline_next(offline_render *self, diag *log);

/* Or renders it in stages: each call gives `sink` the chunk before, gathers this one and reads the
 * next, so that threads seldom wait for each other. offline_flush() gives it the last. */
bool offline_stream(offline_render *self, offline_sink sink, void *context, diag *log);
void offline_flush(offline_render *self, offline_sink sink, void *context);

/* Where the output of the chunks that have been gathered ends. */
int64_t offline_gathered_end(const offline_render *self);

/* After the last chunk: warns of what was wrong with the samples. */
void offline_warn(const offline_render *self, diag *log);

#endif
