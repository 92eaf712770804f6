/* The audio callback: from the transport or live inputs, through a rig and the limiter, to the
 * device. The control thread reaches it by mailboxes and atomics alone. */
#ifndef PINNA_LIVE_AUDIO_MIXER_H
#define PINNA_LIVE_AUDIO_MIXER_H

#include "dsp/limiter.h"
#include "io/head_path.h"
#include "live/audio/rig.h"
#include "live/audio/transport.h"
#include "render/controls.h"

typedef struct mixer_source {
    _Atomic float wanted_gain; /* of mute, solo and OSC */
    _Atomic float peak;        /* a falling meter, before that gain */
    float gain;
    size_t row;
} mixer_source;

typedef struct mixer {
    const kernels *cpu;
    controls controls;
    transport transport; /* its file is NULL for live inputs */
    head_path path;
    rotation fixed_head;
    limiter *limiter; /* may be NULL */
    bool stays_open;  /* at the scene's end */
    mixer_source *sources;

    /* A rig comes through `offered`; the one that it replaces goes back through `retired`. */
    _Atomic(rig *) offered, retired;
    atomic_bool closing, finished;
    _Atomic float peaks[2], lowest_gain, load, highest_load;
    atomic_ullong blocks, late_blocks, busy_ns;

    /* The audio thread's own. */
    rig *playing, *fading;
    size_t switched_frames, quiet_frames, filled_frames;
    float master, meter_fall;
    bool has_begun, buffers;
    listener last_edge;
    const float **inputs, **live_rows;
    float *scaled, *gathered, *ready[2];
} mixer;

/* It takes `first` over. The caller then sets the transport, the path and each source's row. */
bool mixer_init(mixer *self, arena *pool, const engine_config *config, const scene *model,
                rig *first);

/* Once the device is closed. A zeroed one may be closed too. */
void mixer_close(mixer *self);

/* A device_process. Real-time safe. */
bool mixer_process(void *context, const float *const *inputs, float *const ears[2], size_t frames);

#endif
