/* JACK, and PipeWire through its JACK library. */
#include "live/audio/device.h"

#include <jack/jack.h>
#include <string.h>
#include <unistd.h>

#include "base/numeric.h"

typedef struct jack_device {
    device base;
    jack_client_t *client;
    const char *targets;
    size_t input_count;
    jack_port_t *outputs[2], **inputs;
    const float **buffers;
    atomic_bool connected, gone, retuned;
} jack_device;

static void say_nothing(const char *message) {
    (void)message;
}

static int on_process(jack_nframes_t frames, void *context) {
    jack_device *self = context;
    bool connected = atomic_load(&self->connected);
    for (size_t i = 0; connected && i < self->input_count; i++)
        self->buffers[i] = jack_port_get_buffer(self->inputs[i], frames);
    float *const ears[2] = {jack_port_get_buffer(self->outputs[0], frames),
                            jack_port_get_buffer(self->outputs[1], frames)};
    if (connected) {
        self->base.process(self->base.context, self->buffers, ears, frames);
        return 0;
    }
    memset(ears[0], 0, frames * sizeof(float));
    memset(ears[1], 0, frames * sizeof(float));
    return 0;
}

static int on_xrun(void *context) {
    atomic_fetch_add(&((jack_device *)context)->base.drop_outs, 1);
    return 0;
}

static int on_rate(jack_nframes_t rate_hz, void *context) {
    jack_device *self = context;
    if ((int)rate_hz != self->base.rate_hz)
        atomic_store(&self->retuned, true);
    return 0;
}

/* Tells the server how late the outputs are, so that a recorder can make up for it. */
static void on_latency(jack_latency_callback_mode_t mode, void *context) {
    jack_device *self = context;
    bool forwards = mode == JackCaptureLatency;
    jack_port_t **from = forwards ? self->inputs : self->outputs,
                **to = forwards ? self->outputs : self->inputs;
    size_t from_count = forwards ? self->input_count : 2,
           to_count = forwards ? 2 : self->input_count;
    jack_latency_range_t whole = {0};
    for (size_t i = 0; i < from_count; i++) {
        jack_latency_range_t one;
        jack_port_get_latency_range(from[i], mode, &one);
        whole.min = i ? MIN(whole.min, one.min) : one.min;
        whole.max = MAX(whole.max, one.max);
    }
    whole.min += (jack_nframes_t)self->base.delay_frames;
    whole.max += (jack_nframes_t)self->base.delay_frames;
    for (size_t i = 0; i < to_count; i++)
        jack_port_set_latency_range(to[i], mode, &whole);
}

static void on_shutdown(void *context) {
    atomic_store(&((jack_device *)context)->gone, true);
}

static bool connect_outputs(jack_device *self, diag *log) {
    if (self->targets && !strcmp(self->targets, "none"))
        return true;
    const char **ports = jack_get_ports(self->client, self->targets, JACK_DEFAULT_AUDIO_TYPE,
                                        JackPortIsInput | (self->targets ? 0 : JackPortIsPhysical));
    size_t connected = 0;
    for (; ports && connected < 2 && ports[connected]; connected++)
        if (jack_connect(self->client, jack_port_name(self->outputs[connected]), ports[connected]))
            break;
    jack_free((void *)ports);
    if (connected < 2 && self->targets)
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "JACK has no two input ports that match --device \"%s\"", self->targets);
    if (connected < 2)
        diag_warn(log, "JACK has no playback ports, so out_left and out_right are not connected");
    return true;
}

/* Ports can be connected only once the client runs, so it is silent until then. */
static bool start(device *base, diag *log) {
    jack_device *self = (jack_device *)base;
    if (jack_activate(self->client))
        return FAIL(log, PINNA_ERROR_OUTPUT, "the JACK server will not run this client");
    if (!connect_outputs(self, log))
        return false;
    /* A connection takes effect with the server's next cycle. */
    usleep((useconds_t)(3e6 * (double)base->period_frames / base->rate_hz));
    atomic_store(&self->connected, true);
    return true;
}

static bool is_alive(device *base, diag *log) {
    jack_device *self = (jack_device *)base;
    if (atomic_load(&self->retuned))
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "the JACK server has changed its sample rate; start again");
    return !atomic_load(&self->gone) ||
           FAIL(log, PINNA_ERROR_OUTPUT, "the JACK server has gone away");
}

static void close_client(device *base) {
    jack_client_close(((jack_device *)base)->client);
}

static bool register_ports(jack_device *self, diag *log) {
    for (size_t i = 0; i < 2 + self->input_count; i++) {
        char name[32];
        text_format(name, sizeof name, "in_%zu", i - 1);
        jack_port_t *port = jack_port_register(
            self->client, i < 2 ? (i ? "out_right" : "out_left") : name, JACK_DEFAULT_AUDIO_TYPE,
            i < 2 ? JackPortIsOutput : JackPortIsInput, 0);
        if (!port)
            return FAIL(log, PINNA_ERROR_OUTPUT, "the JACK server has no room for %zu ports",
                        2 + self->input_count);
        *(i < 2 ? &self->outputs[i] : &self->inputs[i - 2]) = port;
    }
    return true;
}

device *device_open_jack(arena *pool, const device_request *request, diag *log) {
    jack_device *self = ARENA_NEW(pool, jack_device, 1);
    jack_port_t **inputs = ARENA_NEW(pool, jack_port_t *, request->inputs);
    const float **buffers = ARENA_NEW(pool, const float *, request->inputs);
    if (pool->failed)
        return NULL;
    jack_set_error_function(say_nothing);
    jack_set_info_function(say_nothing);
    jack_client_t *client = jack_client_open("pinna", JackNoStartServer, NULL);
    if (!client) {
        diag_fail(log, PINNA_ERROR_OUTPUT,
                  "no JACK server is running; start one, or under PipeWire run this with pw-jack");
        return NULL;
    }
    *self = (jack_device){{(int)jack_get_sample_rate(client), jack_get_buffer_size(client),
                           .start = start, .is_alive = is_alive, .close = close_client},
                          client,
                          request->name,
                          request->inputs,
                          .inputs = inputs,
                          .buffers = buffers};
    text_format(self->base.name, sizeof self->base.name, "JACK, as \"%s\"",
                jack_get_client_name(client));
    jack_set_process_callback(client, on_process, self);
    jack_set_xrun_callback(client, on_xrun, self);
    jack_set_sample_rate_callback(client, on_rate, self);
    jack_set_latency_callback(client, on_latency, self);
    jack_on_shutdown(client, on_shutdown, self);
    if (register_ports(self, log))
        return &self->base;
    close_client(&self->base);
    return NULL;
}
