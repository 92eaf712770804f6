/* With a still head and a still source, the renderer is linear and does not change with time. So
 * its answer to one click holds all that it does to a channel: the method, the blend, the room, the
 * headphones and the gain. Nothing of those is worked out a second time here. BSC alone
 * depends on the signal, and answers a click much as it does one source. */
#include "tools/export/capture.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "dsp/fft.h"
#include "load/head.h"
#include "load/hrtf.h"

/* The part of a response's energy that may be dropped from each of its ends: 90 dB down. */
#define NEGLIGIBLE_ENERGY 1e-9

#define WIDEST_BIN_HZ 10.0

enum { BLOCK_FRAMES = 1024 };

static bool make_model(scene *model, int rate_hz, diag *log) {
    const int64_t unknown_frames = -1;
    if (!scene_init(model, rate_hz, unknown_frames, 1, log))
        return false;

    scene_use_track(model, 0, "loudspeaker", PINNA_TRACK_BED);
    return scene_add_still_track(model, 0, place_at(PINNA_SOURCE_BED, 0, 0), 1, log);
}

bool capture_open(capture *self, const pinna_settings *settings, diag *log) {
    *self = (capture){.settings = settings};
    int rate_hz = (int)settings->rate_hz;
    if (!make_model(&self->model, rate_hz, log))
        return false;

    const hrtf_table *hrtf = load_hrtf_table(&self->pool, settings, rate_hz, log);
    if (!hrtf || !load_sound(&self->sound, settings, hrtf, &self->model, rate_hz, log))
        return false;
    self->workers = workers_create(1);
    if (!self->workers)
        return FAIL_MEMORY(log);

    renderer_config config = {.sound = &self->sound.config,
                              .rate_hz = rate_hz,
                              .sources = 1,
                              .block_frames = BLOCK_FRAMES,
                              .most_blocks = 1,
                              .workers = self->workers};
    self->core = renderer_create(&self->pool, &config, log);
    if (!self->core)
        return false;

    self->latency_frames = renderer_latency_frames(self->core);
    size_t heard_frames = self->latency_frames + renderer_ring_frames(self->core);
    self->frames = (heard_frames / BLOCK_FRAMES + 1) * BLOCK_FRAMES;
    return true;
}

void capture_close(capture *self) {
    workers_destroy(self->workers);
    loaded_sound_free(&self->sound);
    arena_free(&self->responses.pool);
    arena_free(&self->model.pool);
    arena_free(&self->pool);
}

/* `input` is one block of silence, and is left so. */
static void play_click(capture *self, const timeline *line, float *input, size_t index) {
    listener still = {.head = load_fixed_head(self->settings),
                      .blend = (float)self->settings->blend};
    const listener edges[] = {still, still};
    const float *inputs[] = {input};

    renderer_reset(self->core);
    renderer_locate(self->core, 0, 0);
    renderer_follow(self->core, 0, line);

    input[0] = 1;
    for (size_t frame = 0; frame < self->frames; frame += BLOCK_FRAMES) {
        float *const ears[2] = {hrtf_set_response(&self->responses, index, 0) + frame,
                                hrtf_set_response(&self->responses, index, 1) + frame};
        renderer_gather(self->core, inputs, edges, 1);
        renderer_finish(self->core, 1, ears);
        input[0] = 0;
    }
}

static double energy_at(const hrtf_set *set, size_t index, size_t tap) {
    double left = hrtf_set_response(set, index, 0)[tap];
    double right = hrtf_set_response(set, index, 1)[tap];
    return left * left + right * right;
}

/* Widens the span from `first` up to `end`, until it holds all that matters of one response. */
static void widen_span(const hrtf_set *set, size_t index, size_t *first, size_t *end) {
    double energy = 0;
    for (size_t tap = 0; tap < set->taps; tap++)
        energy += energy_at(set, index, tap);
    double negligible = NEGLIGIBLE_ENERGY * energy;

    double before = 0;
    for (size_t tap = 0; tap < set->taps; tap++) {
        bool is_needed_later = energy - before > negligible;
        before += energy_at(set, index, tap);
        if (before > negligible && is_needed_later) {
            *first = MIN(*first, tap);
            *end = MAX(*end, tap + 1);
        }
    }
}

/* All responses lose the same frames, so that they stay in time with each other. */
static void trim(capture *self) {
    hrtf_set *set = &self->responses;
    size_t first = self->latency_frames;
    size_t end = first + 1;
    for (size_t i = 0; i < set->count; i++)
        widen_span(set, i, &first, &end);

    size_t taps = end - first;
    for (size_t row = 0; row < 2 * set->count; row++)
        memmove(set->responses + row * taps, set->responses + row * set->taps + first,
                taps * sizeof(float));
    set->taps = taps;
    self->latency_frames -= first;
}

bool capture_responses(capture *self, const double *angles_deg, size_t count, diag *log) {
    double rate_hz = self->settings->rate_hz;
    if (self->frames > LIMIT_RESPONSE_VALUES / (2 * count))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "%zu responses of %.1f s are over the limit of %d values; use a shorter {room} "
                    "or a lower {rate}",
                    2 * count, (double)self->frames / rate_hz, LIMIT_RESPONSE_VALUES);
    if (!hrtf_set_init(&self->responses, rate_hz, count, self->frames, log))
        return false;

    float *input = ARENA_NEW(&self->pool, float, BLOCK_FRAMES);
    for (size_t i = 0; i < count; i++) {
        float azimuth_deg = (float)remainder(angles_deg[2 * i], 360);
        float elevation_deg = (float)angles_deg[2 * i + 1];
        self->responses.directions[i] = direction_of(azimuth_deg, elevation_deg);

        place where = place_at(PINNA_SOURCE_BED, azimuth_deg, elevation_deg);
        timeline line = timeline_constant(&self->pool, where, 1);
        if (self->pool.failed)
            return FAIL_MEMORY(log);
        if (!settings_go_on(self->settings, (double)i, (double)count, log))
            return false;
        play_click(self, &line, input, i);
    }

    trim(self);
    return true;
}

double capture_peak_gain_db(const capture *self) {
    const hrtf_set *set = &self->responses;
    size_t size = power_of_two_from(MAX(set->taps, (size_t)(set->rate_hz / WIDEST_BIN_HZ)));
    arena scratch = {0};
    float *spectrum = ARENA_NEW(&scratch, float, size);

    /* This fails too if that allocation did. */
    fft plan;
    bool has_plan = fft_init(&plan, &scratch, self->sound.config.cpu, size);

    double peak_power = 0;
    for (size_t row = 0; has_plan && row < 2 * set->count; row++) {
        fft_forward_padded(&plan, set->responses + row * set->taps, set->taps, spectrum);
        for (size_t slot = 0; slot < plan.bins; slot++) {
            double real = spectrum[slot];
            double imaginary = spectrum[plan.bins + slot];
            peak_power = MAX(peak_power, real * real + imaginary * imaginary);
        }
    }
    arena_free(&scratch);
    return has_plan ? db_of_power(peak_power) : NAN;
}
