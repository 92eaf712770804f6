/* Turns a recording of the sweep into an impulse response (Farina, 2000). */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_DECONVOLVER_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_DECONVOLVER_H

#include "dsp/fft.h"
#include "formats/scene/audio_file.h"

#define TAKE_LONGEST_S 120.0

typedef struct deconvolver {
    audio_file sweep;
    size_t sounding_frames; /* of the sweep, without the silence after it */

    /* Set it before the first take if the responses will be long. Noise from outside the sweep's
     * band is then shut out, since no short window will follow to do that. */
    bool keeps_to_band;

    /* The rest is in this pool, and is made again when a take needs a larger transform. */
    arena pool;
    fft plan;
    float *inverse;  /* the spectrum of the sweep's inverse filter */
    float *spectrum; /* of one channel of a take */
    float *loops[2]; /* for the caller to deconvolve into; each is twice the plan's size */
} deconvolver;

/* The sweep's samples live in `pool`. Free `self->pool` even if this fails. */
bool deconvolver_open(deconvolver *self, const char *sweep_path, arena *pool, diag *log);

/* Makes the transform large enough for a take of that length. False when memory runs out. */
bool deconvolver_prepare(deconvolver *self, size_t frames);

/* Leaves one channel's response, `delay_frames` later, in the first half of one of the loops. What
 * comes before frame 0 wraps round to the end, and changes its sign. */
void deconvolver_run(deconvolver *self, const float *samples, size_t frames, size_t delay_frames,
                     float *loop);

/* Convolves two signals that fit the transform. The result is in the first of the loops. */
const float *deconvolver_convolve(deconvolver *self, const float *samples, size_t frames,
                                  const float *filter, size_t taps);

/* Whether a take that ends this long after the sweep's start lacks part of the audible band. */
bool deconvolver_lacks_treble(const deconvolver *self, size_t recorded_frames);

#endif
