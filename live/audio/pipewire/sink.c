/* The sink as a kind of device: its opening, where its ears go, and the loss of its server. */
#include "live/audio/pipewire/sink.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "live/audio/pipewire/positions.h"
#include "platform/clock.h"
#include "platform/live/polling.h"

#define RETRY_S 0.5
enum { RESTART_S = 5 }; /* how long PipeWire may be away */

static bool join_server(sink *self, diag *log) {
    if (!connection_open(&self->server, log))
        return false;
    return connection_join(&self->server, log);
}

static bool check_alone(const sink *self, diag *log) {
    if (self->server.has_pinna)
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "PipeWire has the device \"Pinna\" already; end the other \"pinna sink\" "
                    "first, or its service with \"systemctl --user stop pinna-sink\"");
    return true;
}

/* Headphones that are switched off as the session begins are no error. */
static bool check_named_output(const sink *self, const char *part, diag *log) {
    const output_list *outputs = &self->server.outputs;
    if (text_same(part, SINK_NODE_NAME))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "--device names the headphones, and cannot be Pinna itself");

    const output *first = NULL;
    size_t count = outputs_match(outputs, part, &first);
    if (count == 1)
        return true;

    text names = {0};
    outputs_describe(outputs, count > 1 ? part : NULL, &names);
    const char *list = names.data ? names.data : "none";
    if (count > 1)
        diag_fail(log, PINNA_ERROR_ARGUMENT, "--device \"%s\" matches several outputs: %s", part,
                  list);
    else
        diag_warn(log,
                  "no output matches --device \"%s\", so nothing is heard until one does; the "
                  "outputs are: %s",
                  part, list);
    text_free(&names);
    return count == 0;
}

static void name_output(sink *self) {
    output_list *outputs = &self->server.outputs;
    const char *part = self->base.request.name;
    const output *found =
        part ? outputs_choose(outputs, part) : outputs_named(outputs, outputs->default_name);

    char *name = self->base.name;
    if (part)
        text_format(name, sizeof self->base.name, "\"%s\"", found ? found->description : part);
    else if (found)
        text_format(name, sizeof self->base.name, "the default output, \"%s\"", found->description);
    else
        text_format(name, sizeof self->base.name, "the output that PipeWire chooses");
}

static bool open_sink(device *base, diag *log) {
    sink *self = (sink *)base;
    const device_request *request = &base->request;

    if (!positions_fill(&self->format, request->labels, log))
        return false;

    size_t mono_floats = (size_t)self->format.channels * MONO_MOST_FRAMES;
    self->cycle.mono.scratch = ARENA_NEW(&base->pool, float, mono_floats);
    for (size_t ear = 0; ear < 2; ear++)
        self->cycle.ears[ear] = ARENA_NEW(&base->pool, float, LONGEST_QUANTUM_FRAMES);
    if (base->pool.failed)
        return FAIL_MEMORY(log);
    arena_touch(&base->pool);

    if (!join_server(self, log) || !check_alone(self, log))
        return false;
    if (request->name && !check_named_output(self, request->name, log))
        return false;
    name_output(self);

    /* The graph's true rate and quantum are known only once something plays. */
    int rate_hz = self->server.usual_rate_hz;
    if (rate_hz < LIMIT_LOWEST_RATE_HZ || rate_hz > LIMIT_HIGHEST_RATE_HZ)
        rate_hz = request->rate_hz;
    atomic_store(&base->rate_hz, rate_hz);
    base->period_frames = request->period_frames;
    base->fd = connection_fd(&self->server);
    base->is_idle = true;
    return true;
}

/* The name of the output that the ears are to go to. It is empty if the session manager is to
 * choose, and NULL if they can go nowhere.
 *
 * The default is asked for by its name, so that the ears stay on it when Pinna is made the default.
 * The session manager would otherwise move them to the output that it ranks highest. */
static const char *wanted_target(sink *self) {
    output_list *outputs = &self->server.outputs;
    if (!self->base.request.name)
        return outputs->count > 0 ? outputs->default_name : NULL;

    const output *chosen = outputs_choose(outputs, self->base.request.name);
    return chosen ? chosen->name : NULL;
}

static void route_ears(sink *self, diag *log) {
    const char *target = wanted_target(self);
    bool has_ears = self->ears || self->have_ears_failed;

    if (has_ears && !target && self->base.request.name)
        diag_warn(log, "\"%s\" has gone, and nothing is heard until it is back",
                  self->server.outputs.chosen.description);

    /* The session manager may refuse them again and again, as when they would close a loop. */
    if (self->have_ears_failed)
        self->tried_s = clock_now_s();
    if (self->have_ears_failed || !target || strcmp(target, self->target) != 0)
        streams_close_ears(self);

    if (target && !self->ears && clock_now_s() - self->tried_s >= RETRY_S)
        streams_open_ears(self, target);
}

static bool appear(sink *self, diag *log) {
    if (!check_alone(self, log))
        return false;

    self->server.owns_pinna = true;
    if (!streams_open_input(self, log))
        return false;

    self->tried_s = -INFINITY;
    route_ears(self, log);
    return true;
}

static void disappear(sink *self) {
    streams_close_ears(self);
    streams_close_input(self);
    connection_leave(&self->server);
    memset(self->latencies, 0, sizeof self->latencies);
}

static bool start(device *base, diag *log) {
    sink *self = (sink *)base;

    /* Another sink may have begun while this one's engine was made. */
    if (!connection_round_trip(&self->server, log))
        return false;

    atomic_store(&base->is_playing, true);
    if (!appear(self, log))
        return false;
    return connection_round_trip(&self->server, log);
}

/* PipeWire is restarted after an update, or to mend a fault. */
static bool seek_server(sink *self, diag *log) {
    double now_s = clock_now_s();
    if (now_s - self->tried_s < RETRY_S)
        return true;
    self->tried_s = now_s;

    diag unheard = {0};
    if (connection_join(&self->server, &unheard))
        return appear(self, log);
    if (now_s - self->lost_s > RESTART_S)
        return FAIL(log, PINNA_ERROR_OUTPUT, "PipeWire has gone away, and is not back after %d s",
                    RESTART_S);
    return true;
}

static void take_events(sink *self) {
    polled_file events = {.fd = self->base.fd};
    poll_files(&events, 1, 0);
    if (!events.is_readable)
        return;

    volume_await_gap(self);
    connection_dispatch(&self->server, 0);
}

static void follow_players(sink *self, diag *log) {
    player_list *players = &self->server.players;
    bool has_mono = players_have_mono(players);
    atomic_store(&self->has_mono_player, has_mono);
    players_warn_of_lost_heights(players, &self->format, log);

    /* Once is enough, since every alert over music would bring it again. */
    bool may_spread = has_mono && players_count(players) > 1 && self->format.channels > 2;
    if (may_spread && !self->has_warned_of_mono) {
        self->has_warned_of_mono = true;
        diag_warn(log, "while another player sounds, PipeWire sends a mono player to every "
                       "speaker, which makes it louder; have it play in stereo");
    }
}

static bool poll_sink(device *base, diag *log) {
    sink *self = (sink *)base;

    take_events(self);
    if (!self->server.core)
        return seek_server(self, log);

    /* A server that ends may remove the device before it closes the connection. And WirePlumber
     * 0.4, when it is restarted, links nothing at all while there is a device that it had set up
     * before. */
    if (self->server.is_broken || self->has_input_failed || self->server.has_lost_manager) {
        disappear(self);
        self->lost_s = clock_now_s();
        self->tried_s = self->lost_s;
        return true;
    }

    route_ears(self, log);
    follow_players(self, log);
    return true;
}

static void announce_delay(device *base) {
    streams_tell_latency((sink *)base);
}

static bool close_sink(device *base, diag *log) {
    (void)log;
    sink *self = (sink *)base;

    disappear(self);
    connection_close(&self->server);
    return true;
}

device *device_open_pipewire(const device_request *request, diag *log) {
    static const device_kind kind = {.bytes = sizeof(sink),
                                     .open = open_sink,
                                     .start = start,
                                     .poll = poll_sink,
                                     .announce_delay = announce_delay,
                                     .close = close_sink};

    return device_open(&kind, request, log);
}

static bool open_for_listing(device *base, diag *log) {
    return join_server((sink *)base, log);
}

bool device_list_pipewire(pinna_report *draft, diag *log) {
    static const device_kind without_streams = {
        .bytes = sizeof(sink), .open = open_for_listing, .close = close_sink};

    device *opened = device_open(&without_streams, &(device_request){0}, log);
    if (!opened)
        return false;

    outputs_report(&((sink *)opened)->server.outputs, draft);
    device_close(opened);
    return true;
}
