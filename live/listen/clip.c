#include "live/listen/clip.h"

#include <stdio.h>
#include <string.h>

#include "formats/scene/tracks.h"
#include "live/audio/retime.h"
#include "live/audio/scene_reader.h"
#include "load/excerpt.h"
#include "load/scene.h"
#include "scene/layout.h"

enum { CHUNK_FRAMES = 4096 };

static bool refuse_length(diag *log) {
    return FAIL_INPUT(log,
                      "a test's sound can have %d s and %d million samples in all its tracks; "
                      "choose a part with \"start\" and \"duration\"",
                      CLIP_LONGEST_S, CLIP_MOST_SAMPLES / 1000000);
}

static size_t most_frames(size_t row_count, int rate_hz) {
    return MIN((size_t)CLIP_LONGEST_S * (size_t)rate_hz, CLIP_MOST_SAMPLES / row_count);
}

static bool read_chunks(clip *self, scene_reader *reader, size_t capacity, diag *log) {
    float *chunk = arena_alloc(&self->pool, self->row_count * CHUNK_FRAMES, sizeof(float));
    if (!chunk)
        return FAIL_MEMORY(log);

    const kernels *cpu = kernels_find("auto");
    size_t frames = CHUNK_FRAMES;
    while (frames == CHUNK_FRAMES) {
        frames = scene_reader_read(reader, chunk);
        if (self->frames + frames > capacity)
            return refuse_length(log);

        for (size_t row = 0; row < self->row_count; row++) {
            const float *samples = chunk + row * CHUNK_FRAMES;
            float peak = cpu->peak(samples, CHUNK_FRAMES);
            if (isnan(peak) || peak > LIMIT_SAMPLE)
                return FAIL_INPUT(log, "it has NaN or infinite samples");
            memcpy(clip_row(self, row) + self->frames, samples, frames * sizeof(float));
        }
        self->frames += frames;
    }

    self->stored_frames = self->frames;
    arena_release(&self->pool, chunk);
    return scene_reader_check(reader, log);
}

/* Pages that are never written cost nothing, so a film of unknown length gets all that it may. */
static bool make_rows(clip *self, const scene_reader_plan *plan, int rate_hz, diag *log) {
    const scene *model = &self->input->model;
    size_t limit = most_frames(self->row_count, rate_hz);
    self->stride = limit;

    if (model->frames >= 0) {
        int64_t frames = retime_frame(plan->end - plan->start, model->rate_hz, rate_hz);
        if (frames > (int64_t)limit)
            return refuse_length(log);
        self->stride = (size_t)frames + CHUNK_FRAMES;
    }

    self->rows = arena_alloc(&self->pool, self->row_count * self->stride, sizeof(float));
    return self->rows || FAIL_MEMORY(log);
}

static bool read_input(clip *self, const pinna_settings *settings, int rate_hz, diag *log) {
    const scene *model = &self->input->model;
    scene_reader_plan plan = {
        .input = self->input, .chunk_frames = CHUNK_FRAMES, .stride = CHUNK_FRAMES};
    if (!scene_file_is_audible(self->input, log))
        return false;
    if (!load_excerpt(model, settings, &plan.start, &plan.end, log))
        return false;
    if (model->frames >= 0)
        plan.end = MIN(plan.end, model->frames);

    size_t *rows_of_sources = ARENA_NEW(&self->pool, size_t, model->source_count);
    if (!rows_of_sources || !retime_scene(&self->own_model, model, rate_hz))
        return FAIL_MEMORY(log);
    self->model = &self->own_model;
    self->rows_of_sources = rows_of_sources;
    self->row_count = tracks_assign_rows(model, rows_of_sources);
    plan.rows = self->row_count;

    if (!shifter_create(&plan.shifts, &self->pool, self->input, kernels_find("auto"), log))
        return false;
    if (!make_rows(self, &plan, rate_hz, log))
        return false;

    scene_reader *reader = scene_reader_create(&self->pool, &plan);
    if (!reader)
        return FAIL_MEMORY(log);
    self->first_frame = scene_reader_seek(reader, plan.start, rate_hz);
    bool is_read = read_chunks(self, reader, self->stride, log);
    scene_reader_close(reader);

    if (is_read && self->frames == 0)
        return FAIL_INPUT(log, "it has no sound there");
    return is_read;
}

bool clip_read(clip *self, const char *path, const pinna_settings *settings, int rate_hz,
               diag *log) {
    self->input = load_scene(path, settings, log);
    if (!self->input)
        return false;
    diag_adopt(log, &self->input->warnings);

    const char *outer_file = log->file;
    log->file = path;
    bool is_read = read_input(self, settings, rate_hz, log);
    log->file = outer_file;
    return is_read;
}

/* A message does not name the temporary file, which would mean nothing to the user. */
static pinna_scene *load_unnamed(const char *path, const pinna_settings *settings, diag *log) {
    pinna_error cause;
    diag own_log = *log;
    own_log.error = &cause;
    pinna_scene *opened = load_scene(path, settings, &own_log);
    if (opened)
        return opened;

    (void)FAIL_UNEXPLAINED(&own_log);
    const char *reason = cause.message;
    if (strncmp(reason, path, strlen(path)) == 0) {
        reason += strlen(path);
        reason += strspn(reason, ": ");
    }
    diag_fail(log, own_log.status, "%s", reason);
    return NULL;
}

pinna_scene *clip_open_samples(const float *const *channels, size_t channel_count, size_t frames,
                               const pinna_settings *settings, diag *log) {
    char path[FILE_PATH_BYTES];
    int fd = temporary_file_create(path, log);
    if (fd < 0)
        return NULL;

    audio_output out = {.file = {.fd = fd, .is_temporary = true}};
    pinna_scene *opened = NULL;
    if (audio_output_begin(&out, "sound.wav", FORMAT_F32, channel_count, SOUND_RATE_HZ,
                           (int64_t)frames, log)) {
        audio_output_write(&out, channels, frames);
        if (audio_output_end(&out, log))
            opened = load_unnamed(path, settings, log);
    }
    audio_output_close(&out);

    /* The scene holds the file open, so its name can go. */
    remove(path);
    return opened;
}

/* Fills a layout's loudspeakers, and leaves its LFE silent. NULL on failure. */
static pinna_scene *open_sound(const recipe *plan, const char *labels, size_t frames, arena *pool,
                               diag *log) {
    size_t channel_count = layout_channels(labels);
    float **channels = ARENA_NEW(pool, float *, channel_count);
    float **sounding = ARENA_NEW(pool, float *, channel_count);
    float *samples = arena_alloc(pool, (channel_count + 1) * frames, sizeof(float));
    if (pool->failed) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }

    size_t sounding_count = 0;
    char label[LAYOUT_LABEL_BYTES];
    for (size_t i = 0; layout_next_label(&labels, label); i++) {
        channels[i] = samples + i * frames;
        if (strncmp(label, "LFE", strlen("LFE")) != 0) {
            sounding[sounding_count] = channels[i];
            sounding_count++;
        }
    }

    sound_make(plan->sound, sounding, sounding_count, frames, samples + channel_count * frames);
    return clip_open_samples((const float *const *)channels, channel_count, frames, &plan->settings,
                             log);
}

static bool make_sound(clip *self, const recipe *plan, int rate_hz, diag *log) {
    const pinna_settings *settings = &plan->settings;
    const layout *speakers = layout_named(settings->layout[0] ? settings->layout : "mono");
    if (!speakers)
        return FAIL_INPUT(log, "a \"sound\" takes a {layout} of loudspeakers, not \"%s\"",
                          settings->layout);

    double length_s = settings->duration_s;
    if (isnan(length_s))
        length_s = sound_usual_length_s(plan->sound);
    length_s += settings->start.label.clock_s;
    if (length_s > CLIP_LONGEST_S)
        return refuse_length(log);

    arena pool = {0};
    self->input =
        open_sound(plan, speakers->labels, (size_t)ceil(length_s * SOUND_RATE_HZ), &pool, log);
    arena_free(&pool);
    return self->input && read_input(self, settings, rate_hz, log);
}

bool clip_load(clip *self, const recipe *plan, int rate_hz, diag *log) {
    if (plan->path[0] == '\0')
        return make_sound(self, plan, rate_hz, log);
    return clip_read(self, plan->path, &plan->settings, rate_hz, log);
}

static bool are_same_or_unsaid(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static bool are_same_parts(const pinna_settings *a, const pinna_settings *b) {
    for (size_t axis = 0; axis < COUNT_OF(a->position); axis++)
        if (!are_same_or_unsaid(a->position[axis], b->position[axis]))
            return false;

    return strcmp(a->layout, b->layout) == 0 && strcmp(a->programme, b->programme) == 0 &&
           strcmp(a->track, b->track) == 0 && strcmp(a->start.written, b->start.written) == 0 &&
           are_same_or_unsaid(a->duration_s, b->duration_s);
}

bool clip_recipes_agree(const recipe *a, const recipe *b) {
    bool is_same_sound = a->sound.kind == b->sound.kind && a->sound.variation == b->sound.variation;
    return is_same_sound && strcmp(a->path, b->path) == 0 &&
           are_same_parts(&a->settings, &b->settings);
}

void clip_close(clip *self) {
    arena_free(&self->own_model.pool);
    pinna_scene_close(self->input);
    arena_free(&self->pool);
}
