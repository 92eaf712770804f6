/* Plays a scene's file through the engine, a chunk at a time and as fast as it can. */
#ifndef PINNA_RENDER_PLAYBACK_H
#define PINNA_RENDER_PLAYBACK_H

#include "io/head_path.h"
#include "io/scene_file.h"
#include "render/engine.h"

enum { PLAYBACK_SLICES = 8 };

typedef struct playback {
    /* The latest chunk. `ears_frame` is on the input's clock, with the engine's delay taken out;
     * the first chunks start before the frame that was asked for. */
    float *ears[2];
    int64_t ears_frame;
    size_t chunk_frames;
    int64_t input_end; /* the input is silent from here; lowered when a stream turns out shorter */

    arena pool;
    pinna_scene *scene;
    workers *workers;
    engine_config config;
    engine *core;
    listener *listeners, fixed;
    head_path head;
    size_t stride, slice_frames;
    float *rows;          /* the tracks, then the sources that mix several */
    const float **inputs; /* NULL where the chunk is silent */
    size_t *rows_of_sources;
    bool *blanks;     /* [slice][track] */
    bool reads_ahead; /* the caller may set it; then `inputs` are of no use to it */
    bool has_read_ahead;
    void **scratch;
    int64_t slice_results[PLAYBACK_SLICES];

} playback;

/* `start` may be NULL; otherwise it gives the engine its HRTF and its pair. Close it even if this
 * fails. */
bool playback_open(playback *self, pinna_scene *input, const pinna_settings *settings,
                   const engine_config *start, diag *log);
void playback_close(playback *self);

/* The frames that --start and --duration ask for. The end may be TIMELINE_FOREVER. */
bool playback_excerpt(const pinna_scene *input, const pinna_settings *settings, int64_t *start,
                      int64_t *end, diag *log);

/* Before the first chunk: start early enough that the output is exact from `frame` on. */
void playback_seek(playback *self, int64_t frame);

/* Renders the next chunk. `errand`, if not NULL, runs beside that on any thread, while `ears` still
 * holds the previous chunk. */
bool playback_next(playback *self, void (*errand)(void *), void *context, diag *log);

/* After the last chunk: warns of what was wrong with the samples. */
void playback_warn(const playback *self, diag *log);

#endif
