/* The audio callback of a listening test. It renders all the stimuli of a set, all the time, and
 * lets one of them be heard. So a switch keeps the position and each room's reverberation, and the
 * work is the same whichever is heard.
 *
 * As ITU-R BS.1534-3 asks, a switch fades out and then in, and is never a cross-fade. It does so
 * even between two buttons that play the same stimulus. */
#ifndef PINNA_LIVE_LISTEN_BOOTH_H
#define PINNA_LIVE_LISTEN_BOOTH_H

#include "base/mailbox.h"
#include "dsp/limiter.h"
#include "live/audio/device.h"
#include "live/listen/stimulus.h"

/* What is to be heard. */
typedef struct booth_order {
    stimulus_set *set; /* NULL for silence */
    size_t stimulus;
    clip_span span;
    float first_gain; /* if it is above 0, the level rises slowly from there at a start */

    /* The booth counts these. */
    unsigned number;
    unsigned starts;
} booth_order;

typedef struct booth {
    int rate_hz;
    mailbox orders;
    booth_order posted; /* for the control thread */
    _Atomic float wanted_gain;

    /* The audio thread sets these. */
    atomic_uint obeyed_number;
    atomic_size_t played_frames; /* since the start */
    atomic_bool has_limited;

    /* For the audio thread alone. */
    booth_order wanted;
    booth_order playing;
    size_t fade_frames;
    size_t faded_in_frames;
    float gain;
    float rise;  /* the most by which the gain grows in a frame, as a factor */
    float glide; /* the part of its way that it goes in a frame */
    limiter *limiter;
} booth;

/* False if memory runs out. */
bool booth_init(booth *self, arena *pool, int rate_hz);

/* These are for the control thread. */

/* Plays from the start of the span. */
void booth_start(booth *self, booth_order order);

/* Goes on with another stimulus of the set that plays. */
void booth_switch(booth *self, size_t stimulus_index);

void booth_stop(booth *self);

/* Whether the latest of those has taken effect. After a stop, the set can then be destroyed. */
bool booth_has_obeyed(const booth *self);

/* A factor for all that is heard. */
void booth_set_gain(booth *self, double gain);

/* A device_process. Real-time safe. */
bool booth_process(void *context, const device_period *period);

#endif
