/* Building a test. What is quick to check comes first, and rendering every stimulus last. */
#include "live/listen/listen_test.h"

#include <string.h>

#include "base/nearest.h"
#include "live/control/network.h"

#define USUAL_PAGE_PORT "8080"

enum { USUAL_RATE_HZ = 48000 };

static const char *file_name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* The examples are installed where nobody can write, so the usual table is in the present folder.
 * NULL if memory runs out. */
static const char *choose_answers_path(listen_test *self) {
    if (self->options->answers)
        return self->options->answers;
    if (self->plan.answers_path)
        return self->plan.answers_path;

    const char *name = file_name_of(self->plan.file.path);
    const char *dot = strrchr(name, '.');
    size_t length = dot && dot > name ? (size_t)(dot - name) : strlen(name);

    char path[FILE_PATH_BYTES];
    text_format(path, sizeof path, "%.*s-answers.csv", (int)length, name);
    return arena_copy_text(&self->pool, path);
}

static void describe_sound_options(listen_test *self) {
    const pinna_settings *settings = self->settings;
    text *out = &self->sound_options;
    text_add(out, "%s", "");

    if (settings->head_radius_cm > 0)
        text_add(out, "head-radius %g", settings->head_radius_cm);
    if (settings->headphone_eq[0] != '\0') {
        text_add(out, "%sheadphone-eq ", out->length > 0 ? " " : "");
        text_add_printable(out, file_name_of(settings->headphone_eq), 0);
    }
}

static bool read_test(listen_test *self, const char *path, diag *log) {
    uint64_t mark = 0;
    log->file = path;
    if (!test_plan_read(&self->plan, path, &self->pool, log))
        return false;
    if (!survey_recipes(&self->plan, self->settings, &mark, log))
        return false;

    describe_sound_options(self);
    const char *answers_path = choose_answers_path(self);
    if (!answers_path || self->sound_options.failed)
        return FAIL_MEMORY(log);
    if (self->options->is_rehearsal)
        return true;
    return answer_sheet_open(&self->sheet, answers_path, &self->plan, mark, log);
}

static bool open_page(listen_test *self, diag *log) {
    const live_options *options = &self->options->live;
    network_request request = {.option = "ui",
                               .host = options->bind ? options->bind : LOOPBACK_HOST,
                               .port = options->ui ? options->ui : USUAL_PAGE_PORT,
                               .kind = SOCKET_TCP_LISTENER};
    unsigned port = 0;
    int fd = network_open(&request, &port, log);
    if (fd == NO_FILE)
        return false;

    if (strchr(request.host, ':'))
        text_add(&self->description, "The page is at http://[%s]:%u/\n", request.host, port);
    else
        text_add(&self->description, "The page is at http://%s:%u/\n", request.host, port);
    return page_server_start(&self->page, fd, sitting_site(&self->seat), log);
}

/* NULL if memory runs out. */
static const char **list_ports(listen_test *self, diag *log) {
    const test_plan *plan = &self->plan;
    const char **ports = ARENA_NEW(&self->pool, const char *, TEST_MOST_LOUDSPEAKERS);

    for (size_t i = 0; ports && i < plan->loudspeaker_count; i++) {
        const test_section *loudspeaker = plan->loudspeakers[i];
        ports[i] = test_entry_text(test_section_find(loudspeaker, "port"), NULL);
        if (ports[i] && text_same(ports[i], "none"))
            ports[i] = NULL;
    }

    if (!ports)
        (void)FAIL_MEMORY(log);
    return ports;
}

static bool open_device(listen_test *self, diag *log) {
    const live_options *options = &self->options->live;
    const char *kind = options->output;
    if (!kind)
        kind = self->plan.loudspeaker_count > 0 ? "jack" : "device";

    bool uses_jack = strcmp(kind, "jack") == 0;
    if (!uses_jack && strcmp(kind, "device") != 0)
        return FAIL(log, PINNA_ERROR_ARGUMENT, "--output takes device or jack, not \"%s\"%s", kind,
                    nearest_among(kind, "device|jack").text);
    if (!uses_jack && self->plan.loudspeaker_count > 0)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "the test's loudspeakers are on JACK ports, so it needs --output jack");

    device_request request = {.name = options->device,
                              .rate_hz = USUAL_RATE_HZ,
                              .period_frames = ENGINE_USUAL_BLOCK_FRAMES,
                              .loudspeaker_ports = list_ports(self, log),
                              .loudspeakers = self->plan.loudspeaker_count};
    if (!request.loudspeaker_ports)
        return false;

    self->output =
        uses_jack ? device_open_jack(&request, log) : device_open_portaudio(&request, log);
    return self->output != NULL;
}

/* The booth is silent until it is given a trial. */
static bool start_device(listen_test *self, diag *log) {
    int rate_hz = atomic_load(&self->output->rate_hz);
    if (!engine_check_size(rate_hz, 1, log))
        return false;
    if (!booth_init(&self->speaker, &self->pool, rate_hz))
        return FAIL_MEMORY(log);
    arena_touch(&self->pool);

    pinna_error cause;
    diag start_log = *log;
    start_log.error = &cause;
    if (device_start(self->output, booth_process, &self->speaker, &start_log))
        return true;

    size_t refused = self->output->step_is_stuck ? 0 : self->output->refused_loudspeaker;
    if (refused == 0)
        return FAIL(log, start_log.status, "%s", cause.message);

    log->file = self->plan.file.path;
    const test_entry *port = test_section_find(self->plan.loudspeakers[refused - 1], "port");
    return FAIL_AT(log, port->line, "%s", cause.message);
}

static void warn_of_setup(const listen_test *self, diag *log) {
    const live_options *options = &self->options->live;
    for (size_t i = 0; i < options->idle_count; i++)
        diag_warn(log, "--%s has no effect %s", options->idle[i].name, options->idle[i].reason);

    if (self->plan.loudspeaker_count > 0 && self->head.state == LIVE_NO_TRACKER)
        diag_warn(log,
                  "without --osc or --opentrack, a turn of the head gives the simulation away");
}

static void describe(listen_test *self) {
    const test_plan *plan = &self->plan;
    text *out = &self->description;

    text_add_printable(out, plan->title, 0);
    text_add(out, ": %s, %zu trials\nPlaying on ", test_design_name(plan->design),
             test_plan_trial_count(plan));
    text_add_printable(out, self->output->name, 0);
    text_add(out, " at %d Hz\n", self->speaker.rate_hz);

    if (plan->design == TEST_PLAUSIBILITY && plan->loudspeaker_count == 0)
        text_add(out, "No loudspeaker plays: [reference] stands in for them, in the headphones\n");

    if (self->options->is_rehearsal) {
        text_add(out, "This is a rehearsal: the page names the sounds, and nothing is saved\n");
        return;
    }
    text_add(out, "The answers go to ");
    text_add_printable(out, self->sheet.path, 0);
    text_add(out, "%s\n", self->sheet.table.record_count > 0 ? ", after those that it has" : "");
}

static void seat_first_listener(listen_test *self) {
    preparer_init(&self->next, &self->maker, self->findings.longest_make_s);
    self->seat = (sitting){.plan = &self->plan,
                           .sheet = self->options->is_rehearsal ? NULL : &self->sheet,
                           .speaker = &self->speaker,
                           .maker = &self->next,
                           .head = &self->head,
                           .output = self->output,
                           .options = self->sound_options.data,
                           .loudest_lufs = self->findings.loudest_lufs,
                           .log = &self->notes};
    sitting_begin(&self->seat);
}

static bool build(listen_test *self, const char *path, diag *log) {
    if (!head_follower_open(&self->head, &self->options->live, &self->description, log))
        return false;
    if (!read_test(self, path, log))
        return false;

    log->file = NULL;
    if (!open_device(self, log) || !start_device(self, log))
        return false;
    warn_of_setup(self, log);
    describe(self);
    if (!open_page(self, log))
        return false;

    log->file = path;
    self->maker =
        (workshop){.plan = &self->plan, .base = self->settings, .rate_hz = self->speaker.rate_hz};
    if (!survey_sounds(&self->findings, &self->plan, &self->maker, log))
        return false;

    seat_first_listener(self);
    return !self->description.failed || FAIL_MEMORY(log);
}

pinna_status listen_open(const char *path, const pinna_settings *settings,
                         const listen_options *options, listen_test **test, pinna_error *error) {
    arena pool = {0};
    listen_test *self = ARENA_NEW(&pool, listen_test, 1);
    diag log = settings_diag(settings, NULL, self ? &self->warnings : NULL, error);
    *test = NULL;
    if (!self) {
        (void)FAIL_MEMORY(&log);
        return log.status;
    }

    self->pool = pool;
    self->settings = settings;
    self->options = options;
    self->notes = settings_diag(settings, NULL, &self->warnings, NULL);
    if (build(self, path, &log)) {
        *test = self;
        return PINNA_OK;
    }

    (void)FAIL_UNEXPLAINED(&log);
    listen_destroy(self);
    return log.status;
}
