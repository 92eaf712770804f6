/* One recording of the sweep, deconvolved from end to end, and the time when the sound arrives. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_WHOLE_TAKE_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_WHOLE_TAKE_H

#include "base/limits.h"
#include "tools/personal/sweeps/deconvolver.h"

/* The deconvolver's transform is left with this much to spare, for filters that ring. */
#define WHOLE_TAKE_SPARE_S 0.5

/* Places are frames of the responses. A sweep that starts at a place has its onset there. */
typedef struct whole_take {
    arena pool;
    size_t channels;
    size_t frames;    /* the take ends at this place */
    float *responses; /* [channels][frames] */
    float *recorded;  /* [channels][frames - start]: the take at the sweep's rate, with no offset */

    size_t start;   /* of the take; distortion, and a late start, need the places before it */
    size_t silence; /* from here on the take is all zeros */
    bool is_clipped[LIMIT_MICROPHONES];
} whole_take;

typedef struct arrival {
    size_t onset; /* the top of the first rise, in the earliest channel */
    size_t end;   /* of what was recorded of this sweep */
} arrival;

/* The audio has at most LIMIT_MICROPHONES channels, at any rate; the responses are at the sweep's.
 * Free `self->pool` even if this fails. */
bool whole_take_open(whole_take *self, deconvolver *sweep, const audio_file *audio, diag *log);

static inline const float *whole_take_channel(const whole_take *self, size_t channel) {
    return self->responses + channel * self->frames;
}

static inline const float *whole_take_recorded(const whole_take *self, size_t channel) {
    return self->recorded + channel * (self->frames - self->start);
}

/* When the sound first reaches any of `count` channels. Fails if the take does not hold the sweep.
 */
bool whole_take_find_arrival(whole_take *self, const deconvolver *sweep, size_t first_channel,
                             size_t count, arrival *out, diag *log);

#endif
