/* A stimulus that is ready to play: its clip, through an engine of its own. */
#ifndef PINNA_LIVE_LISTEN_STIMULUS_H
#define PINNA_LIVE_LISTEN_STIMULUS_H

#include "dsp/convolver.h"
#include "live/listen/clip.h"
#include "load/engine.h"
#include "load/head.h"

/* ITU-R BS.1534-3 asks for raised cosines of this length, at each switch and each end of a loop. */
#define STIMULUS_FADE_S 0.005

enum { STIMULUS_MOST_FRAMES = ENGINE_USUAL_BLOCK_FRAMES }; /* in one call */

/* The part of a clip that is played. */
typedef struct clip_span {
    size_t first;
    size_t end; /* counts only if it loops; otherwise the clip is played out */
    bool loops;
} clip_span;

typedef struct stimulus {
    arena pool;
    const clip *audio;
    int rate_hz;
    size_t loudspeaker;   /* as in its plan */
    pinna_engine *engine; /* NULL for a loudspeaker */
    head_plan head;
    bool follows_tracker;
    convolver *low_pass; /* NULL unless it is an anchor */
    size_t delay_frames; /* from the clip to the ears */
    float gain;

    /* For the audio thread. */
    clip_span span;
    size_t position;
    size_t waiting_frames; /* before it starts */
    size_t block_frames;
    size_t block_stride;
    float *block_rows;
    const float **inputs;
    float *filtered[2];
} stimulus;

/* The stimuli of one panel. They all play at once, of which one is heard. */
typedef struct stimulus_set {
    arena pool;
    size_t panel;
    size_t frames; /* of the shortest */
    size_t count;
    stimulus stimuli[PANEL_MOST_STIMULI];
    clip clips[2 * PANEL_MOST_STIMULI]; /* a ring's needs a dry one too */
    size_t clip_count;
} stimulus_set;

typedef struct stimulus_parts {
    const stimulus_plan *plan;
    const pinna_settings *settings;
    bool follows_tracker;
    const clip *audio;      /* it must outlast the stimulus, as must the HRTF */
    const hrtf_table *hrtf; /* NULL for a loudspeaker */
    int rate_hz;
} stimulus_parts;

/* `self` starts zeroed, and is closed with its set. */
bool stimulus_make(stimulus *self, const stimulus_parts *parts, diag *log);

/* NULL is allowed. */
void stimulus_set_destroy(stimulus_set *self);

/* For the control thread, while the set plays. */
void stimulus_set_turn_head(stimulus_set *self, rotation pose, vec3 position_m, double glide_s);

/* The rest is real-time safe. */

/* Starts them all afresh, so that the same frame of each clip reaches the ears at the same time. */
void stimulus_set_restart(stimulus_set *self, clip_span span);

/* Gives its next frames, without its gain. A loudspeaker's are in the first of the two. */
void stimulus_render(stimulus *self, float *const ears[2], size_t frames);

/* From 0 to 1, `frames_in` frames into a fade of this length. */
static inline float stimulus_fade(size_t frames_in, size_t fade_frames) {
    if (frames_in >= fade_frames)
        return 1;
    return 0.5F - 0.5F * cosf(PI_F * (float)frames_in / (float)fade_frames);
}

#endif
