/* An impulse response has most of its energy near its peak, and next to none at its end. Those of
 * one file all peak at about the same time, which a row of clicks that names the channels does
 * not. */
#include "tools/info/responses.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "formats/scene/audio_file.h"
#include "hrtf/headphones.h"
#include "tools/info/room_study.h"

/* A reflection may be a channel's peak. */
#define WIDEST_PEAK_SPREAD_S 0.06

#define MOST_IN_LAST_EIGHTH 0.01

enum { MOST_ROOM_CHANNELS = 32 };

typedef struct response_rule {
    double longest_s;
    double near_s; /* on either side of the peak */
    double least_near_fraction;
} response_rule;

static const response_rule RULES[] = {
    [RESPONSES_ROOM] = {.longest_s = LIMIT_ROOM_S, .near_s = 0.1, .least_near_fraction = 0.5},
    [RESPONSES_FILTER] = {
        .longest_s = LONGEST_HEADPHONE_FILTER_S, .near_s = 0.01, .least_near_fraction = 0.9}};

static size_t peak_frame(const float *samples, size_t frames) {
    size_t peak = 0;
    for (size_t i = 1; i < frames; i++)
        if (fabsf(samples[i]) > fabsf(samples[peak]))
            peak = i;
    return peak;
}

static bool sound_like_responses(const audio_file *audio, const response_rule *rule) {
    size_t frames = audio->frames;
    size_t near_frames = MIN((size_t)(rule->near_s * audio->rate_hz), frames / 4 + 1);
    size_t first_peak = SIZE_MAX;
    size_t last_peak = 0;

    for (size_t channel = 0; channel < audio->channels; channel++) {
        const float *samples = audio->samples + channel * frames;
        double whole = energy_between(samples, 0, frames);
        if (whole == 0)
            continue;

        size_t peak = peak_frame(samples, frames);
        double near =
            energy_between(samples, peak - MIN(peak, near_frames), MIN(peak + near_frames, frames));
        double last = energy_between(samples, frames - frames / 8, frames);
        if (near < rule->least_near_fraction * whole || last > MOST_IN_LAST_EIGHTH * whole)
            return false;

        first_peak = MIN(first_peak, peak);
        last_peak = MAX(last_peak, peak);
    }
    if (first_peak == SIZE_MAX)
        return false;
    return (double)(last_peak - first_peak) <= WIDEST_PEAK_SPREAD_S * audio->rate_hz;
}

/* A master, a film, a sound field or a ring has said what it is, and so has the user who names a
 * layout. A pipe cannot be read again. */
static bool may_hold_responses(const pinna_scene *input) {
    const scene *model = &input->model;
    if (model->programme || model->is_earlier_render || input->audio.film)
        return false;
    if (model->needs.field_orders != 0 || model->needs.microphones > 0)
        return false;
    if (input->choices.layout[0] != '\0' || input->choices.has_position)
        return false;
    return input->file.identity.type == FILE_TYPE_REGULAR && strcmp(input->file.path, "-") != 0;
}

bool responses_recognise(const pinna_scene *input, response_kind *out, diag *log) {
    const scene *model = &input->model;
    response_kind kind = model->track_count <= 2 ? RESPONSES_FILTER : RESPONSES_ROOM;
    *out = RESPONSES_NONE;
    if (!may_hold_responses(input) || model->track_count > MOST_ROOM_CHANNELS)
        return true;

    arena pool = {0};
    diag quiet = {0};
    audio_file audio;
    bool is_read = audio_file_read(&audio, input->file.path, RULES[kind].longest_s, &pool, &quiet);
    if (is_read && sound_like_responses(&audio, &RULES[kind]))
        *out = kind;
    arena_free(&pool);

    if (quiet.status == PINNA_ERROR_MEMORY)
        return FAIL_MEMORY(log);
    return true;
}
