/* The sink's two streams: what they tell the session manager, and their events. */
#include "live/audio/pipewire/sink.h"

#include <errno.h>
#include <spa/param/audio/format-utils.h>

#include "base/numeric.h"

enum { POD_BYTES = 1024, MOST_PROPERTIES = 24 };

#define STREAM_FLAGS (PW_STREAM_FLAG_MAP_BUFFERS | PW_STREAM_FLAG_RT_PROCESS)

static const struct spa_dict_item SHARED_PROPERTIES[] = {
    {PW_KEY_MEDIA_TYPE, "Audio"},
    {PW_KEY_APP_NAME, "Pinna"},

    /* One driver runs both. */
    {PW_KEY_NODE_GROUP, SINK_NODE_NAME},

    /* The session manager never links the ears to the input, even by way of other filters. */
    {PW_KEY_NODE_LINK_GROUP, SINK_NODE_NAME},

    /* The engine follows the graph's rate. */
    {"resample.disable", "true"},
};

static void tell_latency(sink *self, struct pw_stream *stream, enum spa_direction direction) {
    if (!stream)
        return;

    /* `rate` is in frames, and its type depends on PipeWire's version. */
    struct spa_process_latency_info own = {0};
    own.rate = (__typeof__(own.rate))atomic_load(&self->base.delay_frames);

    struct spa_latency_info total = self->latencies[direction];
    total.direction = direction;
    spa_process_latency_info_add(&own, &total);

    uint8_t bytes[POD_BYTES];
    struct spa_pod_builder builder = SPA_POD_BUILDER_INIT(bytes, sizeof bytes);
    const struct spa_pod *pod = spa_latency_build(&builder, SPA_PARAM_Latency, &total);
    self->server.pw.stream_update_params(stream, &pod, 1);
}

void streams_tell_latency(sink *self) {
    tell_latency(self, self->input, SPA_DIRECTION_INPUT);
    tell_latency(self, self->ears, SPA_DIRECTION_OUTPUT);
}

/* A stream also hears what it was told itself, which has the other direction. */
static void pass_latency_on(sink *self, const struct spa_pod *pod, enum spa_direction direction,
                            struct pw_stream *to) {
    struct spa_latency_info latency;
    if (spa_latency_parse(pod, &latency) < 0 || latency.direction != direction)
        return;

    self->latencies[direction] = latency;
    tell_latency(self, to, direction);
}

static void on_input_param(void *context, uint32_t id, const struct spa_pod *pod) {
    sink *self = context;

    if (pod && id == SPA_PARAM_Props)
        volume_take(self, pod);
    if (pod && id == SPA_PARAM_Latency)
        pass_latency_on(self, pod, SPA_DIRECTION_OUTPUT, self->ears);
}

static void on_ears_param(void *context, uint32_t id, const struct spa_pod *pod) {
    sink *self = context;

    if (pod && id == SPA_PARAM_Latency)
        pass_latency_on(self, pod, SPA_DIRECTION_INPUT, self->input);
}

static void on_input_io(void *context, uint32_t id, void *area, uint32_t bytes) {
    (void)bytes;
    sink *self = context;
    if (id != SPA_IO_Position)
        return;

    atomic_store(&self->position, area);
    cycle_await(self);
}

static void set_input_running(sink *self, bool is_running) {
    if (is_running && !atomic_load(&self->is_running))
        self->cycle.is_in_run = false;

    atomic_store(&self->is_running, is_running);
    cycle_await(self);
    self->base.is_idle = !is_running;
}

static bool has_ended(enum pw_stream_state state) {
    return state == PW_STREAM_STATE_ERROR || state == PW_STREAM_STATE_UNCONNECTED;
}

static void on_input_state(void *context, enum pw_stream_state former, enum pw_stream_state state,
                           const char *error) {
    (void)former;
    (void)error;
    sink *self = context;

    set_input_running(self, state == PW_STREAM_STATE_STREAMING);
    if (has_ended(state))
        self->has_input_failed = true;
}

static void on_ears_state(void *context, enum pw_stream_state former, enum pw_stream_state state,
                          const char *error) {
    (void)former;
    (void)error;
    sink *self = context;

    atomic_store(&self->running_ears, state == PW_STREAM_STATE_STREAMING ? self->ears : NULL);
    cycle_await(self);
    if (has_ended(state))
        self->have_ears_failed = true;
}

/* A property whose value is NULL is left out. NULL if memory runs out. */
static struct pw_stream *make_stream(const sink *self, const char *title,
                                     const struct spa_dict_item *own, size_t own_count) {
    struct spa_dict_item items[MOST_PROPERTIES];
    memcpy(items, SHARED_PROPERTIES, sizeof SHARED_PROPERTIES);

    struct spa_dict all = {.items = items, .n_items = COUNT_OF(SHARED_PROPERTIES)};
    for (size_t i = 0; i < own_count && all.n_items < MOST_PROPERTIES; i++) {
        if (own[i].value) {
            items[all.n_items] = own[i];
            all.n_items++;
        }
    }

    struct pw_properties *properties = self->server.pw.properties_new_dict(&all);
    if (!properties)
        return NULL;
    return self->server.pw.stream_new(self->server.core, title, properties);
}

/* Returns 0, or minus an errno. */
static int connect_stream(const sink *self, struct pw_stream *stream, enum spa_direction direction,
                          enum pw_stream_flags flags, struct spa_audio_info_raw format) {
    format.format = SPA_AUDIO_FORMAT_F32P;

    uint8_t bytes[POD_BYTES];
    struct spa_pod_builder builder = SPA_POD_BUILDER_INIT(bytes, sizeof bytes);
    const struct spa_pod *pod = spa_format_audio_raw_build(&builder, SPA_PARAM_EnumFormat, &format);
    return self->server.pw.stream_connect(stream, direction, PW_ID_ANY, flags, &pod, 1);
}

bool streams_open_input(sink *self, diag *log) {
    static const struct pw_stream_events events = {.version = PW_VERSION_STREAM_EVENTS,
                                                   .state_changed = on_input_state,
                                                   .io_changed = on_input_io,
                                                   .param_changed = on_input_param,
                                                   .process = cycle_render};
    static const struct spa_dict_item properties[] = {
        {PW_KEY_MEDIA_CLASS, "Audio/Sink"},
        {PW_KEY_NODE_NAME, SINK_NODE_NAME},
        {PW_KEY_NODE_DESCRIPTION, "Pinna"},
        {PW_KEY_NODE_NICK, "Pinna"},
        {PW_KEY_DEVICE_ICON_NAME, "audio-headphones"},
    };

    volume_reset(self);
    self->has_input_failed = false;
    self->input = make_stream(self, "Pinna", properties, COUNT_OF(properties));
    if (!self->input)
        return FAIL_MEMORY(log);
    self->server.pw.stream_add_listener(self->input, &self->input_hook, &events, self);

    int result = connect_stream(self, self->input, SPA_DIRECTION_INPUT, STREAM_FLAGS, self->format);
    if (result < 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "make a device in PipeWire", -result);

    streams_tell_latency(self);
    return true;
}

void streams_close_input(sink *self) {
    if (!self->input)
        return;

    set_input_running(self, false);
    self->server.pw.stream_destroy(self->input);
    self->input = NULL;
    atomic_store(&self->position, NULL);
}

void streams_open_ears(sink *self, const char *target) {
    static const struct pw_stream_events events = {.version = PW_VERSION_STREAM_EVENTS,
                                                   .state_changed = on_ears_state,
                                                   .param_changed = on_ears_param,
                                                   .process = cycle_deliver};
    const char *is_bound = self->base.request.name ? "true" : NULL;
    const struct spa_dict_item properties[] = {
        {PW_KEY_MEDIA_CATEGORY, "Playback"},
        {PW_KEY_NODE_NAME, SINK_NODE_NAME ".ears"},
        {PW_KEY_NODE_DESCRIPTION, "Pinna's ears"},
        {PW_KEY_TARGET_OBJECT, target[0] ? target : NULL},

        /* Some mixers hide what is virtual, so the input is not marked so. */
        {PW_KEY_NODE_VIRTUAL, "true"},

        /* Its link does not keep the output awake. */
        {PW_KEY_NODE_PASSIVE, "true"},

        /* Two ears are not to be spread over an output's other speakers. */
        {"channelmix.upmix", "false"},

        /* With --device, no other output may stand in. WirePlumber 0.4 knows only the first. */
        {PW_KEY_NODE_DONT_RECONNECT, is_bound},
        {"node.dont-fallback", is_bound},
    };

    text_format(self->target, sizeof self->target, "%s", target);
    self->ears = make_stream(self, "Pinna's ears", properties, COUNT_OF(properties));
    self->have_ears_failed = self->ears == NULL;
    if (!self->ears)
        return;
    self->server.pw.stream_add_listener(self->ears, &self->ears_hook, &events, self);

    struct spa_audio_info_raw format = {.channels = 2,
                                        .position = {SPA_AUDIO_CHANNEL_FL, SPA_AUDIO_CHANNEL_FR}};
    enum pw_stream_flags flags = STREAM_FLAGS | PW_STREAM_FLAG_AUTOCONNECT | PW_STREAM_FLAG_TRIGGER;
    if (connect_stream(self, self->ears, SPA_DIRECTION_OUTPUT, flags, format) < 0)
        self->have_ears_failed = true;
    else
        streams_tell_latency(self);
}

void streams_close_ears(sink *self) {
    struct pw_stream *ears = self->ears;
    self->ears = NULL;
    atomic_store(&self->running_ears, NULL);
    cycle_await(self);

    if (ears)
        self->server.pw.stream_destroy(ears);
    self->have_ears_failed = false;
}
