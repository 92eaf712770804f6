/* Where the sound goes: a JACK server, a device through PortAudio, or a sink in PipeWire. device.c
 * has what the kinds share. */
#ifndef PINNA_LIVE_AUDIO_DEVICE_H
#define PINNA_LIVE_AUDIO_DEVICE_H

#include <stdatomic.h>

#include "base/arena.h"
#include "report/page.h"

/* One call for sound. Its length and rate may both differ from the last one's. */
typedef struct device_period {
    const float *const *inputs;
    float *ears[2];
    float *const *loudspeakers; /* as many as were asked for; they start as silence */
    size_t frames;
    int rate_hz;
    float gain; /* the desktop's volume and mute, as a factor for the ears */
} device_period;

/* On the audio thread. Returns false when there will be no more sound. */
typedef bool (*device_process)(void *context, const device_period *period);

typedef struct device_request {
    const char *name; /* NULL is the default */
    int rate_hz;      /* the device may run at another */
    size_t inputs;
    const char *labels;   /* of the inputs' speakers, as in a `layout`; only a sink has them */
    size_t period_frames; /* the device may have another */

    /* Further outputs, which only JACK has. Each is connected to the port of that name, or to none
     * if the name is NULL. */
    const char *const *loudspeaker_ports;
    size_t loudspeakers;
} device_request;

typedef struct device device;

typedef bool (*device_step)(device *self, diag *log);

typedef struct device_kind {
    size_t bytes; /* of the kind's struct, whose first member is a `device` */
    device_step open;
    device_step start;
    device_step poll;
    device_step close; /* follows `open` even if that failed; false if the library still holds it */
    void (*announce_delay)(device *self); /* may be NULL */
} device_kind;

struct device {
    const device_kind *kind;
    device_request request;
    arena pool;
    char name[256];
    size_t period_frames; /* when it was opened */
    size_t block_frames;  /* the engine's, if the device has a wish; otherwise 0 */
    atomic_int rate_hz;
    atomic_size_t delay_frames; /* from the inputs to the outputs */
    atomic_ullong drop_outs;
    float **loudspeaker_buffers; /* of the period at hand */
    size_t refused_loudspeaker;  /* from 1, if device_start() has failed at its port */

    /* Only a sink changes these. */
    atomic_ullong own_drop_outs; /* periods that it lost, or that took too much processor time */
    _Atomic float gain;
    int fd;       /* readable on any change, of rate and period too; or NO_FILE */
    bool is_idle; /* `process` is not running, and will not be before the next device_poll() */

    device_process process;
    void *context;
    atomic_bool is_playing;    /* `process` may be called */
    atomic_bool is_closed;     /* it may not, whatever `is_playing` says */
    atomic_bool is_processing; /* it may be running */
    atomic_bool has_completed; /* it has returned false */
    atomic_ullong periods;

    /* The control thread's watch on `periods`. */
    unsigned long long periods_seen;
    double watched_s; /* when it last looked */
    double stalled_s; /* how long the count has stood still */

    /* The step that runs on a thread of its own. It may outlast the call that began it, so it
     * touches nothing of the caller's. */
    device_step step;
    bool step_succeeded;
    bool step_is_stuck;
    diag step_log;
    pinna_error step_error;
    warning_list step_warnings;
};

/* NULL on failure. */
device *device_open_jack(const device_request *request, diag *log);
device *device_open_portaudio(const device_request *request, diag *log);
device *device_open_pipewire(const device_request *request, diag *log);

bool device_start(device *self, device_process process, void *context, diag *log);

/* To be asked often. Fails, with the reason, if the device has gone away. */
bool device_poll(device *self, diag *log);

/* Tells the server how late the outputs are, if that has changed. */
void device_set_delay(device *self, size_t delay_frames);

/* Returns within seconds, whatever has become of the device, and `process` is not called
 * afterwards. NULL is allowed. */
void device_close(device *self);

bool device_list_portaudio(pinna_report *draft, diag *log);
bool device_list_pipewire(pinna_report *draft, diag *log);

/* For the kinds. Puts a list's table and its JSON into the report, and takes both over. */
void device_list_end(pinna_report *draft, table *cells, json_t *devices);

/* For the kinds. NULL on failure. */
device *device_open(const device_kind *kind, const device_request *request, diag *log);

/* For the kinds' callbacks. Returns false when there will be no more sound. */
bool device_render(device *self, const float *const *inputs, float *const ears[2], size_t frames);

#endif
