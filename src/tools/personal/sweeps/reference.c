/* A reference that was recorded in the room holds the room too, and dividing by all of it would
 * take out what is being measured. So only its direct sound is used, up to the first echo. One
 * from a cable or an anechoic room has no echo, and is used whole.
 *
 * The filter is the minimum-phase inverse of that sound's smoothed magnitude. Being causal, it
 * moves no onset and smears nothing ahead of one. Its gain holds below the lowest frequency that
 * the window resolves. */
#include "tools/personal/sweeps/reference.h"

#include "base/numeric.h"
#include "dsp/band_mean.h"
#include "settings/conditions.h"
#include "tools/personal/sweeps/free_field.h"
#include "tools/personal/sweeps/take.h"

#define LONGEST_WINDOW_S 0.1
#define RESOLVED_CYCLES 1.5 /* of the lowest frequency, in the window */
#define SMOOTHING_OCTAVES (1.0 / 12)

/* Above either of these, the converters roll off. */
#define HIGHEST_HZ 20000.0
#define TRUSTED_RATE_FRACTION 0.45

#define MIDDLE_LOW_HZ 500.0
#define MIDDLE_HIGH_HZ 2000.0
#define LEAST_POWER_FRACTION 0.01 /* of the middle band's, which limits a boost to 20 dB */

/* The window fades out over its last quarter. */
enum { FADE_OUT_DIVISOR = 4 };

typedef struct designer {
    const response_cutter *cutter;
    arena pool;
    fft plan;          /* its size is the filters' length */
    float *magnitudes; /* [bins] */
    float *phase_turns;
    float *spectrum; /* [size], in rising frequency */
} designer;

/* Negative when memory runs out. */
static double find_window_s(designer *self, const cut_response *response) {
    const response_cutter *cutter = self->cutter;
    double given_ms = cutter->list->job.settings->window_ms;
    if (given_ms > 0)
        return given_ms / 1000;

    /* The search is made for a pair of ears that start as an HRTF's take does. */
    size_t frames = (size_t)((TAKE_BEFORE_S + LONGEST_WINDOW_S) * cutter->rate_hz);
    float *pair = ARENA_NEW(&self->pool, float, 2 * frames);
    if (!pair)
        return -1;
    size_t first = cutter->lead_frames - (size_t)(TAKE_BEFORE_S * cutter->rate_hz);
    for (size_t i = 0; i < frames && first + i < response->figures.frames; i++)
        pair[i] = response->samples[first + i];

    measured_takes alone = {.rate_hz = cutter->rate_hz, .frames = frames, .responses = pair};
    return free_field_window_s(&alone, LONGEST_WINDOW_S);
}

/* False when memory runs out. */
static bool measure_direct_sound(designer *self, cut_response *response, double window_s,
                                 band_means *out) {
    double rate_hz = self->cutter->rate_hz;
    size_t window_frames = (size_t)(window_s * rate_hz);
    size_t end = self->cutter->lead_frames + window_frames;
    size_t frames = MIN(end, response->figures.frames);
    for (size_t i = 0; i < frames; i++)
        response->samples[i] *=
            smoothstepf(FADE_OUT_DIVISOR * (float)(end - i) / (float)window_frames);

    weighted_responses direct = {
        .first = response->samples, .count = 1, .taps = frames, .stride = frames};
    return band_means_of_responses(out, &self->pool, &direct, rate_hz);
}

static void invert(designer *self, const band_means *powers, double lowest_hz, float *filter) {
    const fft *plan = &self->plan;
    double rate_hz = self->cutter->rate_hz;
    double highest_hz = fmin(HIGHEST_HZ, TRUSTED_RATE_FRACTION * rate_hz);
    double least_power = LEAST_POWER_FRACTION * band_mean(powers, MIDDLE_LOW_HZ, MIDDLE_HIGH_HZ);

    for (size_t bin = 0; bin < plan->bins; bin++) {
        double hz = fmin(fmax(fft_bin_hz(plan, bin, rate_hz), lowest_hz), highest_hz);
        double power = fmax(band_mean_around(powers, hz, SMOOTHING_OCTAVES), least_power);
        self->magnitudes[bin] = (float)(1 / sqrt(power));
    }
    fft_minimum_phase(plan, self->magnitudes, self->phase_turns, self->spectrum);

    /* This takes out the gain of fft_inverse() too. */
    for (size_t bin = 0; bin < plan->bins; bin++) {
        float magnitude = self->magnitudes[bin] / (float)plan->bins;
        float angle = 2 * PI_F * self->phase_turns[bin];
        self->spectrum[bin] = magnitude * cosf(angle);
        self->spectrum[plan->bins + bin] = magnitude * sinf(angle);
    }
    fft_to_slots(plan, self->spectrum, filter);
    fft_inverse(plan, filter);
}

/* False when memory runs out. */
static bool design_filter(designer *self, cut_response *response, float *filter) {
    double window_s = find_window_s(self, response);
    band_means powers;
    if (window_s < 0 || !measure_direct_sound(self, response, window_s, &powers))
        return false;

    invert(self, &powers, RESOLVED_CYCLES / window_s, filter);
    return true;
}

/* False when memory runs out. */
static bool designer_init(designer *self, size_t taps) {
    self->magnitudes = ARENA_NEW(&self->pool, float, taps / 2);
    self->phase_turns = ARENA_NEW(&self->pool, float, taps / 2);
    self->spectrum = ARENA_NEW(&self->pool, float, taps);
    return fft_init(&self->plan, &self->pool, kernels_find("auto"), taps);
}

static bool design_filters(designer *self, response_cutter *cutter, whole_take *take) {
    page_job *job = &cutter->list->job;
    size_t taps = power_of_two_from((size_t)(WHOLE_TAKE_SPARE_S * cutter->rate_hz)) / 2;
    float *filters = ARENA_NEW(&job->pool, float, take->channels *taps);
    if (!filters || !designer_init(self, taps))
        return FAIL_MEMORY(&job->log);

    for (size_t index = 0; index < take->channels; index++) {
        char name[32];
        text_format(name, sizeof name, "its channel %zu", index + 1);
        take_channel channel = {.index = index, .name = take->channels > 1 ? name : "it"};

        arrival found;
        cut_response response;
        if (!cutter_find_arrival(cutter, take, index, 1, &found))
            return false;
        if (!cutter_cut(cutter, take, found, channel, &response))
            return false;
        if (!design_filter(self, &response, filters + index * taps))
            return FAIL_MEMORY(&job->log);
    }

    cutter->filters = filters;
    cutter->filter_channels = take->channels;
    cutter->filter_taps = taps;
    return true;
}

static bool read_reference(designer *self, const char *path, size_t microphones, whole_take *out) {
    take_list *list = self->cutter->list;
    diag *log = &list->job.log;
    audio_file audio;
    log->file = path;
    if (!audio_file_read(&audio, path, TAKE_LONGEST_S, &self->pool, log))
        return false;
    if (audio.channels != 1 && audio.channels != microphones)
        return FAIL_INPUT(log,
                          "it has %zu channels; a reference has one, or one for each of the %zu "
                          "microphones",
                          audio.channels, microphones);
    return whole_take_open(out, &list->deconvolver, &audio, log);
}

bool reference_load(response_cutter *cutter, size_t microphones) {
    page_job *job = &cutter->list->job;
    const char *path = job->settings->reference;
    if (path[0] == '\0') {
        job->log.file = NULL;
        settings_warn_idle(job->settings, IDLE_WITH_NOTHING_TO_WINDOW, &job->log);
        return true;
    }

    designer self = {.cutter = cutter};
    whole_take take = {0};
    bool is_loaded =
        read_reference(&self, path, microphones, &take) && design_filters(&self, cutter, &take);
    arena_free(&take.pool);
    arena_free(&self.pool);
    return is_loaded;
}
