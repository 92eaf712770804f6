/* JACK, and PipeWire through its JACK library. */
#include "live/audio/device.h"

#include <jack/jack.h>
#include <string.h>

#include "base/numeric.h"
#include "platform/clock.h"

/* A server pauses while it changes its device or waits for a slow client, but not for this long. */
#define STALLED_S 10.0
enum { EARS = 2, CONNECTING_PERIODS = 3 };

typedef struct jack_device {
    device base;
    jack_client_t *client;
    jack_port_t *outputs[EARS];
    jack_port_t *headphones[EARS]; /* what those were connected to; may be NULL */
    jack_port_t **loudspeakers;
    size_t input_count;
    jack_port_t **inputs;
    const float **input_buffers;
    atomic_bool is_gone;
    bool is_pipewire;
    atomic_bool is_latency_due;
} jack_device;

static void say_nothing(const char *message) {
    (void)message;
}

static int on_process(jack_nframes_t frames, void *context) {
    jack_device *self = context;

    float *const ears[EARS] = {jack_port_get_buffer(self->outputs[0], frames),
                               jack_port_get_buffer(self->outputs[1], frames)};
    bool has_buffers = ears[0] && ears[1];
    for (size_t i = 0; i < self->input_count; i++) {
        self->input_buffers[i] = jack_port_get_buffer(self->inputs[i], frames);
        if (!self->input_buffers[i])
            has_buffers = false;
    }

    for (size_t i = 0; i < self->base.request.loudspeakers; i++) {
        float *buffer = jack_port_get_buffer(self->loudspeakers[i], frames);
        self->base.loudspeaker_buffers[i] = buffer;
        if (buffer)
            memset(buffer, 0, frames * sizeof(float));
        else
            has_buffers = false;
    }

    /* PipeWire may have no buffer for a port while its links change. */
    if (has_buffers)
        device_render(&self->base, self->input_buffers, ears, frames);
    return 0;
}

static int on_xrun(void *context) {
    jack_device *self = context;

    atomic_fetch_add(&self->base.drop_outs, 1);
    return 0;
}

static int on_rate(jack_nframes_t rate_hz, void *context) {
    jack_device *self = context;

    atomic_store(&self->base.rate_hz, (int)rate_hz);
    return 0;
}

/* Gives the ports `to` the latency of the ports `from`, plus this client's own. */
static void pass_latency_on(const jack_device *self, jack_latency_callback_mode_t mode,
                            jack_port_t *const *from, size_t from_count, jack_port_t *const *to,
                            size_t to_count) {
    jack_latency_range_t total = {0};
    for (size_t i = 0; i < from_count; i++) {
        jack_latency_range_t range = {0};
        jack_port_get_latency_range(from[i], mode, &range);
        if (i == 0 || range.min < total.min)
            total.min = range.min;
        total.max = MAX(total.max, range.max);
    }

    jack_nframes_t delay_frames = (jack_nframes_t)atomic_load(&self->base.delay_frames);
    total.min += delay_frames;
    total.max += delay_frames;

    for (size_t i = 0; i < to_count; i++)
        jack_port_set_latency_range(to[i], mode, &total);
}

/* Tells the server how late the outputs are, so that a recorder can make up for it. */
static void tell_latency(const jack_device *self, jack_latency_callback_mode_t mode) {
    if (mode == JackCaptureLatency)
        pass_latency_on(self, mode, self->inputs, self->input_count, self->outputs, EARS);
    else
        pass_latency_on(self, mode, self->outputs, EARS, self->inputs, self->input_count);
}

/* JACK wants the answer within this call. PipeWire takes it at any time, and its 0.3.65 crashes if
 * it is given here while another thread connects a port, so there it is left to poll_device(). */
static void on_latency(jack_latency_callback_mode_t mode, void *context) {
    jack_device *self = context;

    if (self->is_pipewire)
        atomic_store(&self->is_latency_due, true);
    else
        tell_latency(self, mode);
}

static void on_shutdown(void *context) {
    jack_device *self = context;

    atomic_store(&self->is_gone, true);
}

/* To the first two ports that match the pattern, or with NULL to the first two playback ports. */
static bool connect_to_matching(jack_device *self, const char *pattern) {
    unsigned long flags = JackPortIsInput;
    if (!pattern)
        flags |= JackPortIsPhysical;
    const char **ports = jack_get_ports(self->client, pattern, JACK_DEFAULT_AUDIO_TYPE, flags);
    if (!ports)
        return false;

    size_t ear = 0;
    while (ear < EARS && ports[ear]) {
        if (jack_connect(self->client, jack_port_name(self->outputs[ear]), ports[ear]) != 0)
            break;
        self->headphones[ear] = jack_port_by_name(self->client, ports[ear]);
        ear++;
    }

    jack_free((void *)ports);
    return ear == EARS;
}

static bool connect_outputs(jack_device *self, diag *log) {
    const char *pattern = self->base.request.name;
    if (pattern && strcmp(pattern, "none") == 0)
        return true;
    if (connect_to_matching(self, pattern))
        return true;

    if (pattern)
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "JACK has no two input ports that match --device \"%s\"", pattern);
    diag_warn(log, "JACK has no playback ports, so out_left and out_right are not connected");
    return true;
}

static bool connect_loudspeaker(jack_device *self, size_t index, diag *log) {
    const char *name = self->base.request.loudspeaker_ports[index];
    if (!name)
        return true;

    /* The name may be an alias, so the ports themselves are compared. */
    const jack_port_t *port = jack_port_by_name(self->client, name);
    if (port && (port == self->headphones[0] || port == self->headphones[1]))
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "the headphones are on \"%s\" too; --device chooses their ports", name);

    if (jack_connect(self->client, jack_port_name(self->loudspeakers[index]), name) != 0)
        return FAIL(log, PINNA_ERROR_OUTPUT, "JACK has no input port \"%s\"", name);
    return true;
}

static bool connect_loudspeakers(jack_device *self, diag *log) {
    for (size_t i = 0; i < self->base.request.loudspeakers; i++) {
        if (!connect_loudspeaker(self, i, log)) {
            self->base.refused_loudspeaker = i + 1;
            return false;
        }
    }
    return true;
}

/* Ports can be connected only once the client runs, so it is silent until then. */
static bool start(device *base, diag *log) {
    jack_device *self = (jack_device *)base;

    if (jack_activate(self->client) != 0)
        return FAIL(log, PINNA_ERROR_OUTPUT, "the JACK server will not run this client");
    if (!connect_outputs(self, log) || !connect_loudspeakers(self, log))
        return false;

    /* A connection takes effect with the server's next cycle. The rest of the wait is a margin. */
    double period_s = (double)base->period_frames / atomic_load(&base->rate_hz);
    clock_sleep_s(CONNECTING_PERIODS * period_s);

    atomic_store(&base->is_playing, true);
    return true;
}

static bool poll_device(device *base, diag *log) {
    jack_device *self = (jack_device *)base;

    if (atomic_load(&self->is_gone))
        return FAIL(log, PINNA_ERROR_OUTPUT, "the JACK server has gone away");
    if (base->stalled_s > STALLED_S)
        return FAIL(log, PINNA_ERROR_OUTPUT, "the JACK server has stopped asking for sound");

    if (atomic_exchange(&self->is_latency_due, false)) {
        tell_latency(self, JackCaptureLatency);
        tell_latency(self, JackPlaybackLatency);
    }
    return true;
}

static void announce_delay(device *base) {
    jack_device *self = (jack_device *)base;

    if (self->is_pipewire)
        atomic_store(&self->is_latency_due, true);
    else
        jack_recompute_total_latencies(self->client); /* which calls on_latency() */
}

static bool close_client(device *base, diag *log) {
    (void)log;
    jack_device *self = (jack_device *)base;

    if (self->client)
        jack_client_close(self->client);
    return true;
}

/* False if the server has no room for them all. */
static bool register_ports(jack_device *self) {
    static const char *const output_names[EARS] = {"out_left", "out_right"};

    for (size_t ear = 0; ear < EARS; ear++) {
        self->outputs[ear] = jack_port_register(self->client, output_names[ear],
                                                JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
        if (!self->outputs[ear])
            return false;
    }

    for (size_t i = 0; i < self->base.request.loudspeakers; i++) {
        char name[32];
        text_format(name, sizeof name, "loudspeaker_%zu", i + 1);
        self->loudspeakers[i] =
            jack_port_register(self->client, name, JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
        if (!self->loudspeakers[i])
            return false;
    }

    for (size_t i = 0; i < self->input_count; i++) {
        char name[32];
        text_format(name, sizeof name, "in_%zu", i + 1);
        self->inputs[i] =
            jack_port_register(self->client, name, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
        if (!self->inputs[i])
            return false;
    }
    return true;
}

static bool open_client(device *base, diag *log) {
    jack_device *self = (jack_device *)base;
    const device_request *request = &base->request;

    self->input_count = request->inputs;
    self->inputs = ARENA_NEW(&self->base.pool, jack_port_t *, request->inputs);
    self->input_buffers = ARENA_NEW(&self->base.pool, const float *, request->inputs);
    self->loudspeakers = ARENA_NEW(&self->base.pool, jack_port_t *, request->loudspeakers);
    base->loudspeaker_buffers = ARENA_NEW(&self->base.pool, float *, request->loudspeakers);
    if (self->base.pool.failed)
        return FAIL_MEMORY(log);

    jack_set_error_function(say_nothing);
    jack_set_info_function(say_nothing);
    self->client = jack_client_open("pinna", JackNoStartServer, NULL);
    if (!self->client)
        return FAIL(
            log, PINNA_ERROR_OUTPUT,
            "no JACK server is running; start one, or under PipeWire run this with pw-jack");

    atomic_store(&self->base.rate_hz, (int)jack_get_sample_rate(self->client));
    self->is_pipewire = strstr(jack_get_version_string(), "PipeWire") != NULL;
    atomic_store(&self->is_latency_due, self->is_pipewire);
    self->base.period_frames = jack_get_buffer_size(self->client);
    text_format(self->base.name, sizeof self->base.name, "JACK, as \"%s\"",
                jack_get_client_name(self->client));

    jack_set_process_callback(self->client, on_process, self);
    jack_set_xrun_callback(self->client, on_xrun, self);
    jack_set_sample_rate_callback(self->client, on_rate, self);
    jack_set_latency_callback(self->client, on_latency, self);
    jack_on_shutdown(self->client, on_shutdown, self);

    if (!register_ports(self))
        return FAIL(log, PINNA_ERROR_OUTPUT, "the JACK server has no room for %zu ports",
                    EARS + request->loudspeakers + self->input_count);
    return true;
}

device *device_open_jack(const device_request *request, diag *log) {
    static const device_kind kind = {.bytes = sizeof(jack_device),
                                     .open = open_client,
                                     .start = start,
                                     .poll = poll_device,
                                     .announce_delay = announce_delay,
                                     .close = close_client};

    return device_open(&kind, request, log);
}
