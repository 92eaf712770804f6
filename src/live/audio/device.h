/* Where the sound goes: a JACK server, or a device through PortAudio. */
#ifndef PINNA_LIVE_AUDIO_DEVICE_H
#define PINNA_LIVE_AUDIO_DEVICE_H

#include <stdatomic.h>

#include "base/arena.h"
#include "base/report.h"

/* On the audio thread. Returns false when there will be no more sound. */
typedef bool (*device_process)(void *context, const float *const *inputs, float *const ears[2],
                               size_t frames);

typedef struct device_request {
    const char *name; /* NULL is the default */
    int rate_hz;      /* a wish */
    size_t inputs, period_frames;
} device_request;

typedef struct device device;

/* The first member of each kind. */
struct device {
    int rate_hz;
    size_t period_frames;
    size_t delay_frames; /* from the inputs to the outputs; the caller sets it before `start` */
    char name[256];
    device_process process; /* the caller sets these two before `start` */
    void *context;
    atomic_ullong drop_outs;
    bool (*start)(device *self, diag *log);
    bool (*is_alive)(device *self, diag *log); /* or fails with the reason */
    void (*close)(device *self);               /* `process` is not called afterwards */
};

/* NULL on failure. */
device *device_open_jack(arena *pool, const device_request *request, diag *log);
device *device_open_portaudio(arena *pool, const device_request *request, diag *log);

bool device_list_portaudio(pinna_report *draft, diag *log);

#endif
