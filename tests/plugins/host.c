/* A plug-in's life in the host: its features, its worker, its ports and its blocks. */
#include "platform/library_lock.h"
#include "plugins/host_inside.h"

static host *open_hosts[MOST_HOSTS];
static _Thread_local bool is_in_run;

static int log_with_list(LV2_Log_Handle handle, LV2_URID level, const char *format,
                         va_list arguments) {
    host *self = handle;
    char line[4096];
    text_vformat(line, sizeof line, format, arguments);

    library_lock();
    text_add(&self->logged, "%s: %s", strchr(host_unmap.unmap(NULL, level), '#') + 1, line);
    library_unlock();
    return 0;
}

const char *host_logged(host *self) {
    library_lock();
    const char *copy = formatted("%s", self->logged.data ? self->logged.data : "");
    library_unlock();
    return copy;
}

static void work_once(host *self) {
    const LV2_Worker_Interface *worker =
        lilv_instance_get_extension_data(self->instance, LV2_WORKER__interface);
    const uint64_t message = 0;
    worker->work(lilv_instance_get_handle(self->instance), NULL, NULL, sizeof message, &message);
}

void host_work(host *self) {
    while (semaphore_try_wait(self->jobs))
        work_once(self);
}

static void run_worker(void *context) {
    host *self = context;
    semaphore_wait(self->jobs);
    while (!atomic_load(&self->is_closing)) {
        work_once(self);
        semaphore_wait(self->jobs);
    }
}

static LV2_Worker_Status schedule_work(LV2_Worker_Schedule_Handle handle, uint32_t bytes,
                                       const void *message) {
    (void)bytes;
    (void)message;
    host *self = handle;
    if (self->options.worker == WORKER_INSIDE_RUN)
        work_once(self);
    else
        semaphore_post(self->jobs);
    return LV2_WORKER_SUCCESS;
}

static LilvInstance *instantiate_linked(host *self, const LV2_Feature *const *features) {
    const char *uri = lilv_node_as_uri(lilv_plugin_get_uri(self->plugin));
    uint32_t index = 0;
    while (strcmp(self->options.entry(index)->URI, uri) != 0)
        index++;

    const LV2_Descriptor *descriptor = self->options.entry(index);
    self->linked.lv2_descriptor = descriptor;
    self->linked.lv2_handle =
        descriptor->instantiate(descriptor, self->options.rate_hz, "", features);
    return self->linked.lv2_handle ? &self->linked : NULL;
}

static LilvInstance *instantiate(host *self) {
    self->schedule = (LV2_Worker_Schedule){.handle = self, .schedule_work = schedule_work};
    self->log = (LV2_Log_Log){.handle = self, .vprintf = log_with_list};
    const LV2_Feature *features[] = {&(LV2_Feature){LV2_URID__map, &host_map},
                                     &(LV2_Feature){LV2_LOG__log, &self->log},
                                     &(LV2_Feature){LV2_WORKER__schedule, &self->schedule}, NULL};
    if (self->options.worker == WORKER_NONE)
        features[2] = NULL;
    if (self->options.has_no_features)
        features[0] = NULL;

    if (self->options.entry)
        return instantiate_linked(self, features);
    return lilv_plugin_instantiate(self->plugin, self->options.rate_hz, features);
}

static void connect_ports(host *self) {
    LilvNode *audio = lilv_new_uri(host_world(), LV2_CORE__AudioPort);
    uint32_t audio_count = lilv_plugin_get_num_ports_of_class(self->plugin, audio, NULL);
    lilv_node_free(audio);
    self->input_count = audio_count - 2;

    host_open_messages(self);
    if (self->options.has_no_features)
        return;

    lilv_instance_connect_port(self->instance, audio_count, self->requests);
    lilv_instance_connect_port(self->instance, audio_count + 1, self->notices);
    lilv_plugin_get_port_ranges_float(self->plugin, NULL, NULL, self->controls);
    for (uint32_t i = audio_count + 2; i < lilv_plugin_get_num_ports(self->plugin); i++)
        lilv_instance_connect_port(self->instance, i, &self->controls[i]);
}

host *host_open_with(const char *name, host_options options) {
    host *self = ARENA_NEW(&test_pool, host, 1);
    self->options = options;
    if (options.rate_hz == 0)
        self->options.rate_hz = RATE;
    if (options.notice_bytes == 0)
        self->options.notice_bytes = MESSAGE_BYTES;
    self->plugin = host_plugin(name);

    self->instance = instantiate(self);
    if (!self->instance) {
        text_free(&self->logged);
        return NULL;
    }
    connect_ports(self);
    lilv_instance_activate(self->instance);

    self->jobs = semaphore_create();
    if (options.worker == WORKER_ON_THREAD)
        self->worker = thread_start(run_worker, self, 0);

    size_t slot = 0;
    while (open_hosts[slot])
        slot++;
    open_hosts[slot] = self;
    return self;
}

host *host_open(const char *name) {
    host *self = host_open_with(name, (host_options){0});
    assert_non_null(self);
    return self;
}

void host_close(host *self) {
    for (size_t slot = 0; slot < MOST_HOSTS; slot++)
        if (open_hosts[slot] == self)
            open_hosts[slot] = NULL;

    atomic_store(&self->is_closing, true);
    semaphore_post(self->jobs);
    thread_join(self->worker);
    semaphore_destroy(self->jobs);

    lilv_instance_deactivate(self->instance);
    if (self->options.entry)
        self->linked.lv2_descriptor->cleanup(self->linked.lv2_handle);
    else
        lilv_instance_free(self->instance);
    text_free(&self->logged);
}

int hosts_close(void **state) {
    (void)state;
    for (size_t slot = 0; slot < MOST_HOSTS; slot++)
        if (open_hosts[slot])
            host_close(open_hosts[slot]);

    host_free_world();
    remove("pinna/settings.conf");
    return 0;
}

LilvInstance *host_instance(host *self) {
    return self->instance;
}

size_t host_input_count(const host *self) {
    return self->input_count;
}

static const LilvPort *port_named(const host *self, const char *symbol) {
    LilvNode *name = lilv_new_string(host_world(), symbol);
    const LilvPort *port = lilv_plugin_get_port_by_symbol(self->plugin, name);
    lilv_node_free(name);
    assert_non_null(port);
    return port;
}

void host_set(host *self, const char *symbol, double value) {
    self->controls[lilv_port_get_index(self->plugin, port_named(self, symbol))] = (float)value;
}

double host_get(host *self, const char *symbol) {
    return self->controls[lilv_port_get_index(self->plugin, port_named(self, symbol))];
}

const char *host_label(host *self, const char *symbol) {
    const char *label = "";
    LilvScalePoints *points = lilv_port_get_scale_points(self->plugin, port_named(self, symbol));
    LILV_FOREACH(scale_points, i, points) {
        const LilvScalePoint *point = lilv_scale_points_get(points, i);
        if (lilv_node_as_float(lilv_scale_point_get_value(point)) == host_get(self, symbol))
            label = formatted("%s", lilv_node_as_string(lilv_scale_point_get_label(point)));
    }
    lilv_scale_points_free(points);
    return label;
}

bool host_is_in_run(void) {
    return is_in_run;
}

void host_run(host *self, const float *const *inputs, float *left, float *right, size_t frames) {
    *(LV2_Atom *)self->notices =
        (LV2_Atom){.size = (uint32_t)(self->options.notice_bytes - sizeof(LV2_Atom)),
                   .type = self->forge.Chunk};

    is_in_run = true;
    uint32_t input_count = (uint32_t)self->input_count;
    for (uint32_t i = 0; i < input_count; i++)
        lilv_instance_connect_port(self->instance, i, inputs ? (void *)inputs[i] : NULL);
    lilv_instance_connect_port(self->instance, input_count, left);
    lilv_instance_connect_port(self->instance, input_count + 1, right);
    lilv_instance_run(self->instance, (uint32_t)frames);
    is_in_run = false;

    if (!self->options.has_no_features)
        host_read_notices(self);
    host_clear_requests(self);
    if (self->options.worker == WORKER_BETWEEN_BLOCKS)
        host_work(self);
}

stereo host_play(host *self, const float *const *inputs, size_t frames) {
    stereo heard = {.ears = {zeros(frames), zeros(frames)},
                    .frames = frames,
                    .rate_hz = (int)self->options.rate_hz};

    for (size_t first = 0; first < frames; first += HOST_BLOCK) {
        const float *block[HOST_MOST_INPUTS] = {NULL};
        for (size_t i = 0; inputs && i < self->input_count; i++)
            block[i] = inputs[i] ? inputs[i] + first : NULL;
        host_run(self, block, heard.ears[0] + first, heard.ears[1] + first,
                 MIN(frames - first, HOST_BLOCK));
    }
    return heard;
}

void host_tick(host *self) {
    host_run(self, NULL, NULL, NULL, HOST_BLOCK);
}

void host_reactivate(host *self) {
    lilv_instance_deactivate(self->instance);
    lilv_instance_activate(self->instance);
}
