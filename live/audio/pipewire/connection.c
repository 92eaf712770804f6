#include "live/audio/pipewire/connection.h"

#include <errno.h>
#include <pipewire/extensions/metadata.h>
#include <stdlib.h>

#include "platform/clock.h"

enum { ANSWER_S = 10, LOOK_MS = 100 };

static void on_core_info(void *context, const struct pw_core_info *info) {
    connection *self = context;

    const char *rate = info->props ? spa_dict_lookup(info->props, "default.clock.rate") : NULL;
    if (rate)
        self->usual_rate_hz = (int)strtol(rate, NULL, 10);
}

static void on_core_done(void *context, uint32_t id, int question) {
    connection *self = context;

    if (id == PW_ID_CORE && question == self->question)
        self->is_answered = true;
}

static void on_core_error(void *context, uint32_t id, int question, int result,
                          const char *message) {
    (void)question;
    (void)message;
    connection *self = context;

    if (id == PW_ID_CORE && (result == -EPIPE || result == -ECONNRESET))
        self->is_broken = true;
}

/* The default's value is JSON, such as {"name": "alsa_output.usb"}. */
static int on_default(void *context, uint32_t subject, const char *key, const char *type,
                      const char *value) {
    (void)type;
    connection *self = context;
    if (subject != PW_ID_CORE || !spa_streq(key, "default.audio.sink") || !value)
        return 0;

    json_t *object = json_loads(value, 0, NULL);
    const char *name = json_string_value(json_object_get(object, "name"));
    if (name)
        outputs_set_default(&self->outputs, name);
    json_decref(object);
    return 0;
}

static void watch_defaults(connection *self, uint32_t id) {
    static const struct pw_metadata_events events = {.version = PW_VERSION_METADATA_EVENTS,
                                                     .property = on_default};

    self->defaults =
        pw_registry_bind(self->registry, id, PW_TYPE_INTERFACE_Metadata, PW_VERSION_METADATA, 0);
    if (!self->defaults)
        return;

    self->defaults_id = id;
    pw_metadata_add_listener(self->defaults, &self->defaults_hook, &events, self);
}

static void forget_defaults(connection *self) {
    if (!self->defaults)
        return;

    spa_hook_remove(&self->defaults_hook);
    self->pw.proxy_destroy((struct pw_proxy *)self->defaults);
    self->defaults = NULL;
}

static void note_node(connection *self, uint32_t id, const struct spa_dict *properties) {
    const char *kind = spa_dict_lookup(properties, PW_KEY_MEDIA_CLASS);
    const char *name = spa_dict_lookup(properties, PW_KEY_NODE_NAME);
    const char *description = spa_dict_lookup(properties, PW_KEY_NODE_DESCRIPTION);
    if (!name || (!spa_streq(kind, "Audio/Sink") && !spa_streq(kind, "Audio/Duplex")))
        return;

    if (spa_streq(name, SINK_NODE_NAME)) {
        self->has_pinna = true;
        self->pinna_id = id;
    } else {
        outputs_add(&self->outputs, id, name, description ? description : name);
    }
}

static void note_link(connection *self, uint32_t id, const struct spa_dict *properties) {
    if (!self->has_pinna || !self->owns_pinna)
        return;

    uint32_t from_id = 0;
    uint32_t to_id = 0;
    bool has_ends =
        spa_atou32(spa_dict_lookup(properties, PW_KEY_LINK_OUTPUT_NODE), &from_id, 10) &&
        spa_atou32(spa_dict_lookup(properties, PW_KEY_LINK_INPUT_NODE), &to_id, 10);
    if (has_ends && to_id == self->pinna_id)
        players_link(&self->players, &self->pw, self->registry, id, from_id);
}

static void on_global(void *context, uint32_t id, uint32_t permissions, const char *type,
                      uint32_t version, const struct spa_dict *properties) {
    (void)permissions;
    (void)version;
    connection *self = context;
    if (!properties)
        return;

    bool holds_defaults = spa_streq(type, PW_TYPE_INTERFACE_Metadata) &&
                          spa_streq(spa_dict_lookup(properties, PW_KEY_METADATA_NAME), "default");
    if (holds_defaults && !self->defaults)
        watch_defaults(self, id);
    if (spa_streq(type, PW_TYPE_INTERFACE_Node))
        note_node(self, id, properties);
    if (spa_streq(type, PW_TYPE_INTERFACE_Link))
        note_link(self, id, properties);
}

static void on_global_removed(void *context, uint32_t id) {
    connection *self = context;

    if (self->defaults && id == self->defaults_id) {
        forget_defaults(self);
        self->has_lost_manager = true;
    }
    outputs_remove(&self->outputs, id);
    players_unlink(&self->players, &self->pw, id);
}

static void on_bell(void *context, uint64_t count) {
    (void)context;
    (void)count;
}

bool connection_open(connection *self, diag *log) {
    if (!pipewire_library_load(&self->pw, log))
        return false;
    self->pw.init(NULL, NULL);
    self->has_library = true;

    self->loop = self->pw.loop_new(NULL);
    if (self->loop)
        self->bell = pw_loop_add_event(self->loop, on_bell, NULL);
    if (!self->bell)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "start PipeWire's library", errno);

    /* In older versions, only this configuration gives a client's audio thread real-time priority.
     */
    const struct spa_dict_item items[] = {{PW_KEY_CONFIG_NAME, "client-rt.conf"}};
    struct pw_properties *properties = NULL;
    if (pipewire_library_is_before(&self->pw, 1, 3, 81))
        properties = self->pw.properties_new_dict(&SPA_DICT_INIT_ARRAY(items));

    self->context = self->pw.context_new(self->loop, properties, 0);
    if (!self->context)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "load PipeWire's configuration", errno);
    return true;
}

void connection_close(connection *self) {
    connection_leave(self);

    if (self->context)
        self->pw.context_destroy(self->context);
    if (self->bell)
        pw_loop_destroy_source(self->loop, self->bell);
    if (self->loop)
        self->pw.loop_destroy(self->loop);
    if (self->has_library)
        self->pw.deinit();
}

static bool learn_outputs(connection *self, diag *log) {
    static const struct pw_registry_events events = {.version = PW_VERSION_REGISTRY_EVENTS,
                                                     .global = on_global,
                                                     .global_remove = on_global_removed};

    self->registry = pw_core_get_registry(self->core, PW_VERSION_REGISTRY, 0);
    if (!self->registry)
        return FAIL_MEMORY(log);
    pw_registry_add_listener(self->registry, &self->registry_hook, &events, self);

    /* The first trip brings the objects, and the second what the one with the defaults holds. */
    if (!connection_round_trip(self, log))
        return false;
    return connection_round_trip(self, log);
}

bool connection_join(connection *self, diag *log) {
    static const struct pw_core_events events = {.version = PW_VERSION_CORE_EVENTS,
                                                 .info = on_core_info,
                                                 .done = on_core_done,
                                                 .error = on_core_error};

    self->core = self->pw.context_connect(self->context, NULL, 0);
    if (!self->core)
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "PipeWire is not running for this user; start it, as with \"systemctl --user "
                    "start pipewire wireplumber\"");
    pw_core_add_listener(self->core, &self->core_hook, &events, self);

    if (learn_outputs(self, log))
        return true;
    connection_leave(self);
    return false;
}

void connection_leave(connection *self) {
    /* What is still queued when the connection closes is never sent. */
    bool owned_pinna = self->owns_pinna;
    self->owns_pinna = false;
    players_release(&self->players, &self->pw);
    if (owned_pinna) {
        diag unheard = {0};
        connection_round_trip(self, &unheard);
    }

    forget_defaults(self);
    if (self->registry) {
        spa_hook_remove(&self->registry_hook);
        self->pw.proxy_destroy((struct pw_proxy *)self->registry);
    }
    if (self->core) {
        spa_hook_remove(&self->core_hook);
        self->pw.core_disconnect(self->core);
    }

    self->registry = NULL;
    self->core = NULL;
    self->is_broken = false;
    self->has_lost_manager = false;
    self->has_pinna = false;
    self->outputs.count = 0;
}

int connection_fd(const connection *self) {
    return pw_loop_get_fd(self->loop);
}

void connection_wake(connection *self) {
    pw_loop_signal_event(self->loop, self->bell);
}

void connection_dispatch(connection *self, int wait_ms) {
    pw_loop_enter(self->loop);
    pw_loop_iterate(self->loop, wait_ms);
    pw_loop_leave(self->loop);
}

bool connection_round_trip(connection *self, diag *log) {
    double until_s = clock_now_s() + ANSWER_S;
    self->is_answered = false;
    self->question = pw_core_sync(self->core, PW_ID_CORE, 0);

    while (!self->is_answered) {
        if (self->is_broken)
            return FAIL(log, PINNA_ERROR_OUTPUT, "PipeWire has gone away");
        if (clock_now_s() > until_s)
            return FAIL(log, PINNA_ERROR_OUTPUT, "PipeWire has not answered for %d s", ANSWER_S);
        connection_dispatch(self, LOOK_MS);
    }
    return true;
}
