/* The LV2 entry point, and the life of an instance. */
#include <lv2/core/lv2_util.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "plugins/instance.h"

static void take_features(instance *self, const LV2_Feature *const *features) {
    LV2_URID_Map *map = lv2_features_data(features, LV2_URID__map);
    self->worker = lv2_features_data(features, LV2_WORKER__schedule);
    self->has_words = map != NULL;
    if (map)
        vocabulary_init(&self->words, map);

    /* A log's levels are URIs, so it is of no use without the map. */
    LV2_Log_Log *log = map ? lv2_features_data(features, LV2_LOG__log) : NULL;
    lv2_log_logger_init(&self->log.logger, map, log);
    self->log.plugin_name = self->model->name;
}

static bool open_instance(instance *self, double rate_hz) {
    bool is_possible_rate = rate_hz >= LIMIT_LOWEST_RATE_HZ && rate_hz <= LIMIT_HIGHEST_RATE_HZ;
    if (!is_possible_rate) {
        host_log_line(&self->log, LOG_LEVEL_ERROR, "it runs at %d to %d Hz, and not at %g Hz",
                      LIMIT_LOWEST_RATE_HZ, LIMIT_HIGHEST_RATE_HZ, rate_hz);
        return false;
    }
    self->rate_hz = (int)lround(rate_hz);

    self->work_lock = semaphore_create_as_lock();
    if (!self->work_lock)
        return false;

    tracking_open(&self->tracker, &self->pool);
    self->files.model = self->model;
    self->files.rate_hz = self->rate_hz;
    self->files.log = &self->log;
    if (!loader_open(&self->files, &self->pool))
        return false;

    self->uses_settings_file = true;
    self->messages.words = &self->words;
    self->detected = FIELD_ORDER_INIT;
    steering_init(&self->controls, self->model, self->files.engine);
    arena_touch(&self->pool);
    return true;
}

static void cleanup(LV2_Handle handle) {
    instance *self = handle;

    /* The audio thread could not say so, and such a host seldom shows the status. */
    if (self->needs_worker && !self->worker)
        host_log_line(&self->log, LOG_LEVEL_WARNING,
                      "this host has no worker, so the controls \"%s\" and \"%s\" and any change "
                      "of file had no effect",
                      CONTROL_PORTS[CONTROL_SETTINGS].symbol,
                      CONTROL_PORTS[CONTROL_OSC_PORT].symbol);

    /* A host may remove a plug-in whose worker is still loading. */
    if (self->work_lock)
        semaphore_wait(self->work_lock);
    semaphore_destroy(self->work_lock);

    loader_close(&self->files);
    tracking_close(&self->tracker);
    arena_free(&self->pool);
}

static LV2_Handle instantiate(const LV2_Descriptor *descriptor, double rate_hz,
                              const char *bundle_path, const LV2_Feature *const *features) {
    (void)bundle_path;
    arena pool = {0};
    instance *self = ARENA_NEW(&pool, instance, 1);
    if (!self)
        return NULL;
    self->pool = pool;
    self->model = plugin_model_of(descriptor->URI);

    take_features(self, features);
    if (!open_instance(self, rate_hz)) {
        cleanup(self);
        return NULL;
    }
    return self;
}

static void connect_port(LV2_Handle handle, uint32_t index, void *buffer) {
    instance *self = handle;
    connections *ports = &self->ports;
    port which = plugin_port_at(self->model, index);

    switch (which.role) {
    case PORT_INPUT: ports->inputs[which.number] = buffer; break;
    case PORT_EAR: ports->ears[which.number] = buffer; break;
    case PORT_REQUESTS: ports->requests = buffer; break;
    case PORT_NOTICES: ports->notices = buffer; break;
    case PORT_CONTROL: ports->controls[which.number] = buffer; break;
    case PORT_NONE: break;
    }
}

static void activate(LV2_Handle handle) {
    instance *self = handle;
    pinna_engine_reset(self->files.engine);
    self->detected = FIELD_ORDER_INIT;
    self->has_played = false;
}

static LV2_Worker_Status work(LV2_Handle handle, LV2_Worker_Respond_Function respond,
                              LV2_Worker_Respond_Handle respond_handle, uint32_t bytes,
                              const void *message) {
    (void)respond;
    (void)respond_handle;
    (void)bytes;
    (void)message;
    instance *self = handle;

    semaphore_wait(self->work_lock);
    tracking_work(&self->tracker, &self->log);
    loader_work(&self->files);
    semaphore_post(self->work_lock);
    return LV2_WORKER_SUCCESS;
}

/* The worker answers through mailboxes, as a restore does, and so this is never called. */
static LV2_Worker_Status work_response(LV2_Handle handle, uint32_t bytes, const void *message) {
    (void)handle;
    (void)bytes;
    (void)message;
    return LV2_WORKER_SUCCESS;
}

static const void *extension_data(const char *uri) {
    static const LV2_Worker_Interface worker = {.work = work, .work_response = work_response};

    if (strcmp(uri, LV2_WORKER__interface) == 0)
        return &worker;
    if (strcmp(uri, LV2_STATE__interface) == 0)
        return &STATE_INTERFACE;
    return NULL;
}

#define DESCRIPTOR(uri)                                                                            \
    {                                                                                              \
        .URI = (uri), .instantiate = instantiate, .connect_port = connect_port,                    \
        .activate = activate, .run = instance_run, .cleanup = cleanup,                             \
        .extension_data = extension_data                                                           \
    }

LV2_SYMBOL_EXPORT const LV2_Descriptor *lv2_descriptor(uint32_t index) {
    static const LV2_Descriptor descriptors[PLUGIN_COUNT] = {
        DESCRIPTOR(URI_5_1),   DESCRIPTOR(URI_7_1),    DESCRIPTOR(URI_7_1_4),
        DESCRIPTOR(URI_AMBIX), DESCRIPTOR(URI_OBJECT),
    };
    return index < PLUGIN_COUNT ? &descriptors[index] : NULL;
}
