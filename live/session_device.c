/* Which kind of device a session has, and with what inputs. */
#include "live/session.h"

#include <string.h>

#include "base/nearest.h"
#include "base/number.h"
#include "formats/scene/scene_file.h"
#include "scene/layout.h"

#define USUAL_SINK_LAYOUT "7.1"
enum { USUAL_RATE_HZ = 48000 };

pinna_status live_choose_sink_layout(pinna_settings *settings, pinna_error *error) {
    if (settings->layout[0] != '\0')
        return PINNA_OK;
    return pinna_settings_set(settings, "layout", USUAL_SINK_LAYOUT, error);
}

static bool uses_jack(const live_options *options) {
    if (options->output)
        return strcmp(options->output, "jack") == 0;
    return options->inputs != NULL;
}

static bool read_input_count(const live_options *options, size_t *count, diag *log) {
    double number = 0;
    bool is_number = number_parse(options->inputs, &number);
    if (!is_number || number < 1 || number > LIMIT_TRACKS || number != floor(number))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "--inputs takes a whole number from 1 to %d, not \"%s\"", LIMIT_TRACKS,
                    options->inputs);
    if (!uses_jack(options))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "--inputs are JACK ports, so they need --output jack");

    *count = (size_t)number;
    return true;
}

static bool read_sink_layout(const live_session *self, size_t *count, diag *log) {
    const layout *speakers = layout_named(self->settings->layout);
    if (!speakers)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "a sink's --layout must be one of speakers, since PipeWire has no positions "
                    "for \"%s\"; \"pinna play --inputs\" takes that",
                    self->settings->layout);

    *count = layout_channels(speakers->labels);
    return true;
}

bool session_read_device_options(const live_session *self, const live_options *options,
                                 size_t *input_count, diag *log) {
    if (options->output && !uses_jack(options) && strcmp(options->output, "device") != 0)
        return FAIL(log, PINNA_ERROR_ARGUMENT, "--output takes device or jack, not \"%s\"%s",
                    options->output, nearest_among(options->output, "device|jack").text);
    if (options->inputs && !read_input_count(options, input_count, log))
        return false;
    if (self->is_sink && !read_sink_layout(self, input_count, log))
        return false;
    return true;
}

bool session_open_device(live_session *self, const live_options *options, size_t input_count,
                         diag *log) {
    device_request request = {.name = options->device,
                              .rate_hz = self->input ? self->input->model.rate_hz : USUAL_RATE_HZ,
                              .inputs = input_count,
                              .period_frames = ENGINE_USUAL_BLOCK_FRAMES};
    if (self->settings->block_frames > 0)
        request.period_frames = (size_t)self->settings->block_frames;

    if (self->is_sink) {
        request.labels = layout_named(self->settings->layout)->labels;
        self->output = device_open_pipewire(&request, log);
    } else if (uses_jack(options)) {
        self->output = device_open_jack(&request, log);
    } else {
        self->output = device_open_portaudio(&request, log);
    }
    return self->output != NULL;
}
