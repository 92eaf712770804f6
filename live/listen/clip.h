/* A stimulus's source, whole in memory and at the device's rate. A trial's conditions can then all
 * be fed from the same frame, and no disk has to keep up. */
#ifndef PINNA_LIVE_LISTEN_CLIP_H
#define PINNA_LIVE_LISTEN_CLIP_H

#include "formats/scene/scene_file.h"
#include "live/listen/recipe.h"

enum { CLIP_LONGEST_S = 120, CLIP_MOST_SAMPLES = 1 << 28 };

/* A zeroed one is empty. It is only read once it is made, so engines can share it. */
typedef struct clip {
    arena pool;
    pinna_scene *input; /* NULL if the model is another clip's */
    const scene *model; /* with its waypoints at the clip's rate */
    scene own_model;
    int64_t first_frame; /* in that model's time */

    size_t frames;
    size_t stored_frames; /* more than `frames`, if a ring's response rings out */
    size_t row_count;
    size_t stride;
    float *rows;
    const size_t *rows_of_sources;
} clip;

/* The recipe's file or sound, without its ring. Close it even if this fails. */
bool clip_load(clip *self, const recipe *plan, int rate_hz, diag *log);

/* A file, as these settings open it and cut it. Close it even if this fails. */
bool clip_read(clip *self, const char *path, const pinna_settings *settings, int rate_hz,
               diag *log);

/* Whether clip_load() gives the same for both. */
bool clip_recipes_agree(const recipe *a, const recipe *b);

void clip_close(clip *self);

static inline float *clip_row(const clip *self, size_t row) {
    return self->rows + row * self->stride;
}

/* Samples at SOUND_RATE_HZ, opened as a file of them would be. NULL on failure. */
pinna_scene *clip_open_samples(const float *const *channels, size_t channel_count, size_t frames,
                               const pinna_settings *settings, diag *log);

/* In ring_clip.c. */

/* The response of the recipe's ring, from its file or by simulation. Close it even if this fails.
 */
bool ring_clip_load_response(clip *self, const recipe *plan, int rate_hz, diag *log);

/* Of all that decides that response. */
uint64_t ring_clip_mark(const recipe *plan);

/* A mono clip, as the ring would record it. The response must outlast the result. */
bool ring_clip_convolve(clip *self, const clip *dry, const clip *response, diag *log);

#endif
