/* One recording of the sweep, turned into the first few milliseconds of its responses. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_TAKE_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_TAKE_H

#include "tools/personal/sweeps/deconvolver.h"

/* How much of a response is kept, before and after its onset. */
#define TAKE_BEFORE_S 0.001
#define TAKE_AFTER_S 0.04

static inline size_t take_frames(int rate_hz) {
    return (size_t)((TAKE_BEFORE_S + TAKE_AFTER_S) * rate_hz);
}

/* Fills [left, right][take_frames()], from just before the earlier ear's onset: harmonic distortion
 * lies before that. A mono file fills both, if `may_be_mono`. Warns of clipping and noise. */
bool take_read(deconvolver *self, const char *path, bool may_be_mono, float *out, diag *log);

/* Fails unless it has a channel for each ear, or is mono and may be. */
bool take_check_channels(const audio_file *take, bool may_be_mono, diag *log);

/* Whether one channel of a take is clipped, at whatever level. */
bool take_is_clipped(const float *samples, size_t frames);

#endif
