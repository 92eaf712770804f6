/* A mono sound as a ring of microphones would record it. As in Ackermann et al. (2020), the sound
 * is convolved with the ring's response to its loudspeaker. Without a measured response, one is
 * simulated from a click, so that many sounds can share the costly part. */
#include "live/listen/clip.h"

#include <stdio.h>

#include "base/numeric.h"
#include "dsp/convolver.h"
#include "live/listen/mark.h"
#include "pinna/mtb.h"

/* The nearest microphone hears the click before the sphere's centre would. */
enum { CLICK_FRAME = 96, CLICK_FILE_FRAMES = 4800 };
enum { BLOCK_FRAMES = 4096 };

uint64_t ring_clip_mark(const recipe *plan) {
    const pinna_settings *settings = &plan->settings;
    uint64_t mark = mark_add_text(MARK_EMPTY, plan->ring_path);
    if (plan->ring_path[0] != '\0')
        return mark;

    const double numbers[] = {
        (double)plan->ring_microphones, settings->position[0],   settings->position[1],
        settings->position[2],          settings->room.kind,     settings->distance_model,
        settings->binaural_mode,        settings->mtb_radius_cm, settings->mtb_first_deg,
        settings->mtb_clockwise};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        uint64_t bits = 0;
        memcpy(&bits, &numbers[i], sizeof bits);
        mark = mark_add_number(mark, bits);
    }
    return mark_add_text(mark, settings->room.path);
}

/* `settings` is scratch. */
static bool simulate(const recipe *plan, pinna_settings *settings, const char *path, diag *log) {
    *settings = plan->settings;
    settings->microphones = (double)plan->ring_microphones;
    settings->start = (start_setting){0};
    settings->duration_s = NAN;
    settings->tail = 1;
    settings->format = FORMAT_F32;

    float click[CLICK_FILE_FRAMES] = {[CLICK_FRAME] = 0.1F};
    const float *channels[] = {click};
    pinna_scene *input = clip_open_samples(channels, 1, CLICK_FILE_FRAMES, settings, log);
    if (!input)
        return false;

    input->name = "the ring";
    pinna_error cause;
    pinna_status status = pinna_mtb_simulate(input, path, settings, NULL, &cause);
    pinna_scene_close(input);
    return status == PINNA_OK || FAIL(log, status, "%s", cause.message);
}

/* `settings` is scratch. */
static bool read_response(clip *self, const char *path, pinna_settings *settings, int rate_hz,
                          diag *log) {
    *settings = *settings_or_defaults(NULL);
    pinna_settings_set(settings, "layout", "mtb", NULL);
    return clip_read(self, path, settings, rate_hz, log);
}

bool ring_clip_load_response(clip *self, const recipe *plan, int rate_hz, diag *log) {
    pinna_settings *settings = ARENA_NEW(&self->pool, pinna_settings, 1);
    if (!settings)
        return FAIL_MEMORY(log);
    if (plan->ring_path[0] != '\0')
        return read_response(self, plan->ring_path, settings, rate_hz, log);

    char path[FILE_PATH_BYTES];
    int fd = temporary_file_create(path, log);
    if (fd < 0)
        return false;
    file_close(fd);

    bool is_read =
        simulate(plan, settings, path, log) && read_response(self, path, settings, rate_hz, log);
    remove(path);
    return is_read;
}

/* A convolver has two outputs, so it serves two microphones. False if memory runs out. */
static bool convolve_pair(clip *self, const float *dry, const clip *response, size_t first_row) {
    bool is_alone = first_row + 1 == self->row_count;
    filter_pair filters = {.ears = {clip_row(response, first_row),
                                    clip_row(response, is_alone ? first_row : first_row + 1)},
                           .taps = response->frames};

    arena pool = {0};
    convolver *core = convolver_create(&pool, kernels_find("auto"), BLOCK_FRAMES, &filters, 1);
    for (size_t at = 0; core && at < self->stride; at += BLOCK_FRAMES) {
        const float *inputs[] = {at < self->frames ? dry + at : NULL};
        float *const outputs[] = {clip_row(self, first_row) + at,
                                  clip_row(self, first_row + 1) + at};
        convolver_process(core, inputs, outputs);
    }

    bool is_done = core != NULL;
    arena_free(&pool);
    return is_done;
}

bool ring_clip_convolve(clip *self, const clip *dry, const clip *response, diag *log) {
    if (dry->model->track_count != 1)
        return FAIL_INPUT(log,
                          "\"ring\" is for a mono sound, and this has %zu tracks; \"pinna mtb "
                          "simulate\" records any other",
                          dry->model->track_count);

    self->model = response->model;
    self->rows_of_sources = response->rows_of_sources;
    self->row_count = response->row_count;
    self->frames = dry->frames;
    self->stored_frames = dry->frames + response->frames;
    self->stride = round_up_to(self->stored_frames, BLOCK_FRAMES);

    /* An odd ring's last pair needs a row to throw away. */
    self->rows =
        arena_alloc(&self->pool, round_up_to(self->row_count, 2) * self->stride, sizeof(float));
    float *padded = ARENA_NEW(&self->pool, float, self->stride);
    if (self->pool.failed)
        return FAIL_MEMORY(log);
    memcpy(padded, clip_row(dry, 0), dry->frames * sizeof(float));

    for (size_t row = 0; row < self->row_count; row += 2)
        if (!convolve_pair(self, padded, response, row))
            return FAIL_MEMORY(log);
    return true;
}
