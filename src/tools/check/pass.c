/* The file is read once, for the binaural render. While the renderer gathers a chunk, one more job
 * takes the same samples a piece at a time, so that they stay in the cache:
 *
 *     chunk -+- renderer -> ears -> meter
 *            +- pieces -+- survey of the tracks
 *                       +- 5.1 render -> meter
 *
 * Each branch is one job at a time, so threads change no figure. */
#include "tools/check/pass.h"

#include "formats/scene/tracks.h"
#include "offline/offline.h"
#include "tools/check/surround/surround.h"

_Static_assert((int)PIECE_MOST_FRAMES <= (int)SURROUND_MOST_FRAMES, "a piece is rendered whole");

typedef struct measuring_pass {
    master_measures *out;
    const kernels *cpu;
    offline_render offline;
    loudness_meter *ear_meter;
    surround_renderer *surround; /* NULL for a ring */
    loudness_meter *surround_meter;

    /* The present chunk. With one thread, its own `first` is already that of the next. */
    int64_t chunk_first;
    const float **rows; /* NULL where one is blank */

    /* The present piece of each row, and the same by source. NULL is silence. */
    const float **samples;
    float *peaks;
    const float **inputs;
    float *repaired; /* [row][PIECE_MOST_FRAMES]; NULL if the file holds integers */
} measuring_pass;

/* A copy of a row's piece, with its damaged samples silenced as the renderer silences them. */
static const float *repair(measuring_pass *self, size_t row, const float *samples, int64_t first,
                           size_t frames) {
    survey *tracks = &self->out->tracks;
    float *copy = self->repaired + row * PIECE_MOST_FRAMES;

    for (size_t i = 0; i < frames; i++) {
        float sample = samples[i];
        bool is_damaged = !(fabsf(sample) <= LIMIT_SAMPLE);
        copy[i] = is_damaged ? 0 : sample;

        int64_t frame = first + (int64_t)i;
        if (is_damaged && row < tracks->model->track_count)
            occurrences_add(&tracks->tracks[row].damaged, frame, frame + 1);
    }
    return copy;
}

/* `samples` may be NULL. */
static track_piece take_piece(measuring_pass *self, size_t row, const float *samples, int64_t first,
                              size_t frames) {
    float peak = samples ? self->cpu->peak(samples, frames) : 0;
    if (samples && self->repaired && !(peak <= LIMIT_SAMPLE)) {
        samples = repair(self, row, samples, first, frames);
        peak = self->cpu->peak(samples, frames);
    }

    self->peaks[row] = peak;
    self->samples[row] = peak > 0 ? samples : NULL;
    return (track_piece){
        .samples = self->samples[row], .first = first, .frames = frames, .peak = peak};
}

static void survey_piece(measuring_pass *self, int64_t first, size_t frames) {
    const track_chunk *chunk = self->offline.heard;
    survey *tracks = &self->out->tracks;
    size_t offset = (size_t)(first - self->chunk_first);

    survey_begin_piece(tracks, first, frames);
    for (size_t row = 0; row < chunk->row_count; row++) {
        /* The rows lie too far apart for the processor to foresee the next. */
        if (row + 1 < chunk->row_count && self->rows[row + 1])
            prefetch(self->rows[row + 1] + offset, frames * sizeof(float));

        const float *samples = self->rows[row] ? self->rows[row] + offset : NULL;
        track_piece piece = take_piece(self, row, samples, first, frames);
        if (row < tracks->model->track_count)
            survey_add(tracks, row, &piece);
    }
    survey_end_piece(tracks, self->peaks, first, frames);
}

static size_t loudest_track(const measuring_pass *self) {
    const scene *model = &self->out->input->model;
    size_t loudest = model->sources[0].feeds[0].track;
    for (size_t i = 0; i < model->track_count; i++)
        if (model->tracks[i].type != PINNA_TRACK_UNUSED && self->peaks[i] > self->peaks[loudest])
            loudest = i;
    return loudest;
}

static void measure_surround(measuring_pass *self, int64_t first, size_t frames) {
    const track_chunk *chunk = self->offline.heard;
    for (size_t i = 0; i < self->out->input->model.source_count; i++)
        self->inputs[i] = self->samples[chunk->rows_of_sources[i]];

    const float *const *channels = surround_render(self->surround, self->inputs, first, frames);
    if (!meter_add(self->surround_meter, channels, frames))
        return;

    /* The meter lags a little, so a peak may show only when its sound has ended. */
    size_t loudest = loudest_track(self);
    if (self->peaks[loudest] > 0)
        self->out->peak_track = loudest;
}

static void measure_tracks(void *context) {
    measuring_pass *self = context;
    const track_chunk *chunk = self->offline.heard;
    int64_t end = MIN(self->chunk_first + (int64_t)chunk->frames, self->offline.input_end);

    for (size_t row = 0; row < chunk->row_count; row++)
        self->rows[row] = track_chunk_row(chunk, row);

    for (int64_t first = self->chunk_first; first < end; first += PIECE_MOST_FRAMES) {
        size_t frames = (size_t)MIN(end - first, PIECE_MOST_FRAMES);
        survey_piece(self, first, frames);
        if (self->surround)
            measure_surround(self, first, frames);
    }
    self->chunk_first += (int64_t)chunk->frames;
}

/* As in a render, the ring-out after the input's end is left out. */
static void measure_ears(void *context) {
    measuring_pass *self = context;
    const offline_render *offline = &self->offline;
    int64_t from = MAX(-offline->ears_frame, 0);
    int64_t to = MIN(offline->input_end - offline->ears_frame, (int64_t)offline->chunk_frames);
    if (from >= to)
        return;

    const float *const ears[2] = {offline->ears[0] + from, offline->ears[1] + from};
    meter_add(self->ear_meter, ears, (size_t)(to - from));
}

static bool make_meters(measuring_pass *self, arena *pool, double ceiling_dbtp, diag *log) {
    const pinna_scene *input = self->out->input;
    const scene *model = &input->model;
    size_t row_count = self->offline.heard->row_count;

    self->rows = ARENA_NEW(pool, const float *, row_count);
    self->samples = ARENA_NEW(pool, const float *, row_count);
    self->peaks = ARENA_NEW(pool, float, row_count);
    self->inputs = ARENA_NEW(pool, const float *, model->source_count);
    if (pcm_is_float(input->audio.format) || row_count > model->track_count)
        self->repaired = ARENA_NEW(pool, float, PIECE_MOST_FRAMES *row_count);

    self->ear_meter = meter_create(pool, self->cpu, model->rate_hz, 2, ceiling_dbtp);
    if (self->out->has_surround) {
        self->surround = surround_create(pool, self->cpu, model);
        self->surround_meter =
            meter_create(pool, self->cpu, model->rate_hz, SURROUND_CHANNELS, ceiling_dbtp);
    }

    if (!survey_init(&self->out->tracks, pool, self->cpu, model))
        return FAIL_MEMORY(log);
    return true;
}

static bool report_progress(const offline_render *offline, const pinna_settings *settings,
                            diag *log) {
    double rate_hz = offline->config.rate_hz;
    int64_t done = MIN(MAX(offline_gathered_end(offline), 0), offline->input_end);
    int64_t likely_end = tracks_likely_end(&offline->scene->audio, offline->input_end);

    double total_s = -1; /* unknown */
    if (likely_end < TIMELINE_FOREVER)
        total_s = (double)MAX(likely_end, done) / rate_hz;
    return settings_go_on(settings, (double)done / rate_hz, total_s, log);
}

static bool read_through(measuring_pass *self, const pinna_settings *settings, diag *log) {
    offline_render *offline = &self->offline;
    offline->watcher = measure_tracks;
    do {
        if (!offline_stream(offline, measure_ears, self, log) ||
            !report_progress(offline, settings, log))
            return false;
    } while (offline_gathered_end(offline) < offline->input_end);
    offline_flush(offline, measure_ears, self);
    offline_warn(offline, log);

    master_measures *out = self->out;
    out->frames = offline->input_end;
    survey_finish(&out->tracks);
    out->binaural = meter_finish(self->ear_meter);
    out->judged = out->has_surround ? meter_finish(self->surround_meter) : out->binaural;
    return true;
}

bool pass_measure(master_measures *out, arena *pool, pinna_scene *input,
                  const pinna_settings *settings, double ceiling_dbtp, diag *log) {
    *out = (master_measures){.input = input, .has_surround = input->model.needs.microphones == 0};
    measuring_pass *self = ARENA_NEW(pool, measuring_pass, 1);
    if (!self)
        return FAIL_MEMORY(log);
    self->out = out;
    self->cpu = kernels_find(settings->simd);

    offline_options options = {.streams = true};
    bool is_measured = offline_open(&self->offline, input, settings, &options, log) &&
                       make_meters(self, pool, ceiling_dbtp, log) &&
                       read_through(self, settings, log);
    offline_close(&self->offline);
    return is_measured;
}
