/* What a session says as it starts. */
#include "live/session.h"

#include <string.h>

#include "load/drr_notice.h"
#include "load/notices.h"

static const char *input_name(const live_session *self) {
    if (self->is_sink)
        return "Pinna";
    return self->input ? self->input->name : "Live inputs";
}

static void set_title(live_session *self) {
    const char *name = input_name(self);
    const char *slash = strrchr(name, '/');

    text_format(self->desk.title, sizeof self->desk.title, "%s", slash ? slash + 1 : name);
}

static void describe(live_session *self) {
    text *out = &self->description;
    int rate_hz = self->mixer.rate_hz;

    if (self->is_sink)
        text_add(out, "The %s device \"Pinna\" plays", self->settings->layout);
    else
        text_add_printable(out, input_name(self), 0);
    text_add(out, " on ");
    text_add_printable(out, self->output->name, 0);
    text_add(out, ", at %d Hz in blocks of %zu", rate_hz, self->mixer.block_frames);
    if (self->input && self->input->model.rate_hz != rate_hz)
        text_add(out, ", resampled from %d Hz", self->input->model.rate_hz);

    size_t delay_frames = atomic_load(&self->mixer.delay_frames);
    text_add(out, ", with a delay of %.1f ms", 1000 * (double)delay_frames / rate_hz);

    /* A sink's layout has been named, and was not taken from anything. */
    scene model = self->model;
    if (self->is_sink)
        model.layout = NULL;
    notices_add_listener(self->settings, &model, out);
    text_add(out, "\n");
}

static void warn_of_idle_options(const live_options *options, diag *log) {
    for (size_t i = 0; i < options->idle_count; i++)
        diag_warn(log, "{%s} has no effect %s", options->idle[i].name, options->idle[i].reason);
}

/* Such inputs are objects, of which the model knows nothing. */
static bool has_inputs_beyond_layout(const live_session *self) {
    size_t layout_tracks = self->model.track_count;
    return !self->input && layout_tracks > 0 && self->mixer.source_count > layout_tracks;
}

static void warn_of_settings(const live_session *self, const live_options *options, diag *log) {
    const pinna_settings *settings = self->settings;
    if (!self->input) {
        settings_warn_idle(settings, IDLE_WITHOUT_TIMELINE, log);
        settings_warn_idle(settings, IDLE_WITHOUT_FILE, log);
    }

    /* The page can switch to a method or a room that uses a setting which is idle at first. */
    if (!options->ui && !has_inputs_beyond_layout(self))
        settings_warn_idle_on_scene(settings, &self->model, true, log);
    drr_notice(settings, &self->model, log);
}

void session_introduce(live_session *self, const live_options *options, diag *log) {
    set_title(self);
    describe(self);
    warn_of_idle_options(options, log);
    warn_of_settings(self, options, log);
}
