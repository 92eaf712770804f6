/* A *rig* is a renderer for one choice of HRTF, room and method, with all the memory that it owns.
 * An engine plays one, and can cross-fade to another without allocating or freeing on the audio
 * thread. A rig passes from thread to thread through two atomic pointers:
 *
 *     control thread --offered--> audio thread: playing, then fading --retired--> control thread */
#ifndef PINNA_ENGINE_OUTPUT_RIGS_H
#define PINNA_ENGINE_OUTPUT_RIGS_H

#include <stdatomic.h>

#include "engine/renderer.h"

typedef struct rig {
    arena pool;
    workers *workers;
    renderer *renderer;

    /* A block of each, for a switch. */
    float *ears[2];
    float *faded_samples;       /* [source][block_frames] */
    const float **faded_inputs; /* [source] */

    /* May be NULL. It is called once the rig has been destroyed. */
    void (*on_destroyed)(void *context);
    void *context;

    struct rig *next_retired;
} rig;

/* Takes over `pool`, which may hold the HRTF, whether or not it succeeds. It makes its own workers,
 * and rounds of one block. NULL on failure. */
rig *rig_create(arena *pool, renderer_config config, size_t threads, diag *log);

/* NULL is allowed. */
void rig_destroy(rig *self);

typedef struct rig_switch {
    const kernels *cpu;
    int rate_hz;
    size_t block_frames;
    _Atomic(rig *) offered;
    _Atomic(rig *) retired; /* a list */

    /* The audio thread's own. */
    rig *playing;
    rig *fading;            /* out; NULL unless a cross-fade is under way */
    size_t switched_frames; /* since that began */
} rig_switch;

/* One block for a renderer. */
typedef struct rig_block {
    const float *const *inputs;
    const timeline *lines;
    size_t source_count;
    listener edges[2];
    int64_t scene_frame;
    int64_t clock_frame;
} rig_block;

/* For the control thread. Takes `next` over, and frees the rigs that are no longer heard. */
void rig_switch_offer(rig_switch *self, rig *next);
bool rig_switch_has_offer(const rig_switch *self);

/* For the control thread. Only frees those rigs. */
void rig_switch_free_retired(rig_switch *self);

/* For the audio thread. Both are real-time safe. The second also ends any cross-fade. */
void rig_switch_render(rig_switch *self, const rig_block *block, float *const ears[2]);
void rig_switch_reset(rig_switch *self);

/* Frees every rig. */
void rig_switch_close(rig_switch *self);

#endif
