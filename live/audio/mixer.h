/* The audio callback: from the transport or live inputs, through a pinna_engine, to the
 * device. While it runs, the control thread reaches it by the engine's setters and by atomics
 * alone.
 *
 *     engine -> master fade, desktop's volume, trim -> limiter -> meters -> monitor's volume
 *
 * A device announces a new rate only as it takes effect, and an engine takes time to make. So:
 *
 *   audio thread    fades out, sets `is_suspended`, and from then on only writes silence
 *   control thread  owns the whole mixer, calls mixer_retune(), and then mixer_resume()
 *   audio thread    fades in, from where the fade-out began
 */
#ifndef PINNA_LIVE_AUDIO_MIXER_H
#define PINNA_LIVE_AUDIO_MIXER_H

#include "live/audio/device.h"
#include "live/audio/ear_tap.h"
#include "live/audio/transport.h"
#include "load/engine.h"
#include "load/head.h"

typedef struct mixer_source {
    _Atomic float peak; /* a falling meter, before the source's fader */
    size_t row;         /* in the feeder's slots */
} mixer_source;

/* A gain that follows its target through two low-passes, so that it starts without a corner. */
typedef struct mixer_glide {
    float leading;
    float gain;
} mixer_glide;

typedef struct mixer {
    const kernels *cpu;
    pinna_engine *engine;
    int rate_hz;
    size_t block_frames;
    size_t source_count;
    mixer_source *sources;
    transport transport;   /* its feeder is NULL for live inputs */
    head_plan head;        /* a tracker turns the head within this */
    bool stays_open;       /* at the scene's end */
    bool rests_in_silence; /* it stops rendering once silent live inputs have rung out */
    ear_tap *tap;          /* may be NULL */

    /* The control thread sets these. */
    atomic_bool is_closing;
    _Atomic float trim;           /* the part of a loudness match that is not in the engine */
    _Atomic float monitor_volume; /* from 0 to 1 */

    /* Any thread may read these. */
    atomic_bool is_finished;
    atomic_bool is_suspended;
    atomic_size_t delay_frames; /* from an input to the ears */
    _Atomic float peaks[2];
    _Atomic float limiter_gain; /* the lowest in the latest block */
    _Atomic float load;         /* the fraction of a period that rendering it takes, smoothed */
    _Atomic float highest_load;
    atomic_ullong blocks;
    atomic_ullong late_blocks;
    atomic_ullong busy_ns;
    atomic_ullong played_ns;

    /* For the audio thread alone. */
    const float **inputs; /* from a file */
    size_t quiet_frames;  /* since the scene ended, or since the master gain reached 0 */
    float master_gain;    /* fades out to close or to suspend */
    bool was_faded_out;   /* it was 0 as the latest block began */
    float device_gain;    /* the desktop's volume */
    mixer_glide level;    /* follows that and the trim */
    mixer_glide monitor;
    float monitor_allowed; /* follows the monitor's volume, but rises only slowly */
    float monitor_rise;    /* its greatest factor in one block */
    float glide_step;      /* the part of the way that a glide goes in one block */
    size_t silent_frames;  /* since a live input last had sound */
    bool is_resting;       /* it has rendered nothing since mixer_rest() */
    float meter_fall;      /* a meter's factor in one block */
    bool has_begun;
    bool is_leaving_rate;       /* the device has gone to another */
    transport_mark resume_mark; /* where that was first seen */
} mixer;

/* It takes the engine over, which was made for `request`. The caller then sets the transport, the
 * head and each source's row. False if memory runs out. */
bool mixer_init(mixer *self, arena *pool, const engine_request *request, pinna_engine *engine);

/* With live inputs, before the first period, so that the delay is right from the start. */
void mixer_expect_period(mixer *self, size_t period_frames);

/* While it is suspended, and after its transport's retuning if it has a file. It takes `next` over
 * in place of its engine, so all that was set on that must be set again. */
void mixer_retune(mixer *self, int rate_hz, pinna_engine *next);
void mixer_resume(mixer *self);

/* Once the device is closed. A zeroed one may be closed too. */
void mixer_close(mixer *self);

/* Updates `delay_frames`. Real-time safe. */
void mixer_publish_delay(mixer *self);

/* Forgets the sound that it has had, drops its meters, and completes a switch at once. For the
 * audio thread, or for the control thread while the device is idle. Real-time safe. */
void mixer_rest(mixer *self);

/* A device_process. Real-time safe. */
bool mixer_process(void *context, const device_period *period);

#endif
