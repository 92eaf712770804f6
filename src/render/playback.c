#include "render/playback.h"

#include "render/chain.h"
#include "render/ears.h"
#include "render/tracks.h"

/* Long enough to share among threads, short enough that 128 tracks stay in the cache. */
enum { CHUNK_FRAMES = 10240, MOST_BLOCKS = 32, PANNING_BLOCK_FRAMES = 768 };

#define HEAD_STEP_S 0.01

static bool build_engine(playback *self, const pinna_settings *settings, diag *log) {
    const scene *model = &self->scene->model;
    engine_config config = {settings,
                            model->rate_hz,
                            model->source_count,
                            (size_t)settings->block_frames,
                            .hrtf = self->config.hrtf,
                            .needs = model->needs,
                            .pair = self->config.pair};
    /* A file that was named is checked even when it will not be heard. */
    if (!config.hrtf && ((settings->blend > 0 && !model->needs.microphones) || settings->hrtf[0])) {
        config.hrtf = ears_load(&self->pool, settings, model->rate_hz, log);
        if (!config.hrtf)
            return false;
    }
    if (!config.block_frames)
        config.block_frames = config.hrtf && settings->binaural_mode != PINNA_MODE_OFF
                                  ? chain_fastest_block(settings, config.hrtf, model->rate_hz)
                                  : PANNING_BLOCK_FRAMES;

    /* The head's path is followed from one block's edge to the next. */
    if (settings->head[0] && settings->block_frames == 0)
        config.block_frames = power_of_two_from((size_t)(HEAD_STEP_S * model->rate_hz));
    config.most_blocks = MIN(MAX(CHUNK_FRAMES / config.block_frames, 1), MOST_BLOCKS);
    config.workers = self->workers = workers_create((size_t)settings->threads);
    self->core = config.workers ? engine_create(&self->pool, &config, log) : NULL;
    self->config = config;
    self->chunk_frames = config.most_blocks * config.block_frames;
    return self->core || FAIL_MEMORY(log);
}

bool playback_open(playback *self, pinna_scene *input, const pinna_settings *settings,
                   const engine_config *start, diag *log) {
    const scene *model = &input->model;
    arena *pool = &self->pool;
    *self = (playback){.scene = input,
                       .config = start ? *start : (engine_config){0},
                       .input_end = model->frames < 0 ? TIMELINE_FOREVER : model->frames};
    if (!scene_file_is_audible(input, log) ||
        (settings->head[0] && !head_path_read(&self->head, settings->head, pool, log)) ||
        !build_engine(self, settings, log))
        return false;
    self->rows_of_sources = ARENA_NEW(pool, size_t, model->source_count);
    self->blanks = ARENA_NEW(pool, bool, PLAYBACK_SLICES * model->track_count);
    if (pool->failed)
        return FAIL_MEMORY(log);
    size_t threads = workers_count(self->workers),
           rows = tracks_assign_rows(model, self->rows_of_sources);
    size_t slices = audio_input_is_random_access(&input->audio) ? PLAYBACK_SLICES : 1;

    self->slice_frames = round_up_to((self->chunk_frames + slices - 1) / slices, KERNEL_WIDEST);
    /* An odd number of cache lines, so that the rows fall into different sets of the cache. */
    self->stride = slices * self->slice_frames | KERNEL_WIDEST;
    self->rows = ARENA_NEW(pool, float, rows * self->stride);
    self->inputs = ARENA_NEW(pool, const float *, model->source_count);
    self->listeners = ARENA_NEW(pool, listener, self->core->most_blocks + 1);
    self->scratch = ARENA_NEW(pool, void *, threads);
    for (size_t i = 0; self->scratch && i < threads; i++)
        self->scratch[i] = arena_alloc(pool, AUDIO_INPUT_SCRATCH_BYTES, 1);
    for (size_t ear = 0; ear < 2; ear++)
        self->ears[ear] = ARENA_NEW(pool, float, self->chunk_frames);
    if (pool->failed)
        return FAIL_MEMORY(log);
    for (size_t i = 0; i < model->source_count; i++)
        self->core->voices[i].line = model->sources[i].line;
    self->core->inputs_are_sound = input->audio.format < PCM_F32 && rows == model->track_count;
    self->fixed = engine_first_listener(settings);
    if (self->head.table.rows && model->frames >= 0 &&
        self->head.table.values[0] * model->rate_hz > (double)model->frames)
        diag_warn(log, "%s starts at %g s, after the audio has ended, so the head does not move",
                  settings->head, self->head.table.values[0]);
    return true;
}

void playback_close(playback *self) {
    workers_destroy(self->workers);
    arena_free(&self->pool);
}

bool playback_excerpt(const pinna_scene *input, const pinna_settings *settings, int64_t *start,
                      int64_t *end, diag *log) {
    const scene *model = &input->model;
    *start = llround(settings->start_s * model->rate_hz);
    *end = isnan(settings->duration_s) ? TIMELINE_FOREVER
                                       : *start + llround(settings->duration_s * model->rate_hz);
    if (*start && model->frames >= 0 && *start >= model->frames)
        return FAIL_INPUT(log, "--start %g is past its end, at %.3f s", settings->start_s,
                          (double)model->frames / model->rate_hz);
    return true;
}

void playback_seek(playback *self, int64_t frame) {
    /* Motion is cut into steps block by block, so the blocks must fall as they do in the whole. */
    int64_t block = (int64_t)self->core->path.setup.block_frames;
    size_t memory = self->core->ring_frames + path_memory_frames(self->config.rate_hz);
    self->core->frame = MAX(frame - (int64_t)memory, 0) / block * block;
}

static size_t frames_wanted(const playback *self, size_t slice) {
    int64_t first = (int64_t)(slice * self->slice_frames);
    int64_t left = MIN((int64_t)self->chunk_frames, self->input_end - self->core->frame) - first;
    return (size_t)MIN(MAX(left, 0), (int64_t)self->slice_frames);
}

static size_t slice_count(const playback *self) {
    return (self->chunk_frames + self->slice_frames - 1) / self->slice_frames;
}

static void read_slice(void *context, size_t slice, size_t thread) {
    playback *self = context;
    size_t first = slice * self->slice_frames;
    self->slice_results[slice] = tracks_read(
        self->scene, self->core->path.setup.cpu, self->core->frame + (int64_t)first,
        frames_wanted(self, slice), self->slice_frames, self->rows + first, self->stride,
        self->blanks + slice * self->scene->model.track_count, self->scratch[thread]);
}

static void finish_or_read(void *context, size_t job, size_t thread) {
    playback *self = context;
    if (job)
        read_slice(self, job - 1, thread);
    else
        engine_finish(self->core, self->core->most_blocks, self->ears);
}

static void point_at_inputs(playback *self) {
    const scene *model = &self->scene->model;
    for (size_t i = 0; i < model->source_count; i++) {
        size_t row = self->rows_of_sources[i];
        bool blank = row < model->track_count;
        for (size_t slice = 0; blank && slice < slice_count(self); slice++)
            blank = self->blanks[slice * model->track_count + row];
        self->inputs[i] = blank ? NULL : self->rows + row * self->stride;
    }
}

bool playback_next(playback *self, void (*errand)(void *), void *context, diag *log) {
    const audio_input *audio = &self->scene->audio;
    size_t slices = slice_count(self);
    self->core->errand = errand;
    self->core->errand_context = context;
    if (!self->has_read_ahead)
        workers_run(self->workers, read_slice, self, slices);
    for (size_t slice = 0; slice < slices; slice++) {
        int64_t got = self->slice_results[slice],
                first = self->core->frame + (int64_t)(slice * self->slice_frames);
        if (got < 0)
            return audio_input_explain(audio, got, first, log);
        if ((size_t)got >= frames_wanted(self, slice))
            continue;
        self->input_end = first + got;
        if (!tracks_judge_early_end(audio, self->input_end, log))
            return false;
    }

    for (size_t edge = 0; edge <= self->core->most_blocks; edge++) {
        double time_s =
            ((double)self->core->frame + (double)(edge * self->core->path.setup.block_frames)) /
            audio->rate_hz;
        self->listeners[edge] =
            (listener){rotation_product(self->fixed.head, head_path_at(&self->head, time_s)),
                       self->fixed.blend};
    }
    point_at_inputs(self);
    engine_gather(self->core, self->inputs, self->listeners, self->core->most_blocks);
    self->ears_frame =
        self->core->frame - (int64_t)(self->chunk_frames + self->core->latency_frames);
    self->has_read_ahead = self->reads_ahead;
    workers_run(self->workers, finish_or_read, self, self->reads_ahead ? 1 + slices : 1);
    return true;
}

void playback_warn(const playback *self, diag *log) {
    const scene *model = &self->scene->model;
    bool mixed_warned = false;
    if (self->input_end == model->frames && self->core->frame >= model->frames &&
        audio_input_overruns(&self->scene->audio))
        diag_warn(log, "more audio follows than its header states, and is not rendered; give it as "
                       "a file to recover that");
    for (size_t i = 0; i < self->core->path.count; i++)
        if (self->core->path.spatialisers[i]->warn)
            self->core->path.spatialisers[i]->warn(self->core->path.spatialisers[i], log);
    for (size_t i = 0; i < model->source_count; i++) {
        unsigned long long count = self->core->voices[i].damaged_samples;
        bool mixed = model->sources[i].feed_count > 1;
        if (count && !mixed)
            diag_warn(log, "track %u has %llu NaN or infinite samples, which were silenced",
                      model->sources[i].feeds[0].track + 1, count);
        else if (count && !mixed_warned)
            diag_warn(log,
                      "its matrix tracks have %llu frames with NaN or infinite samples, which were "
                      "silenced",
                      count);
        mixed_warned |= count && mixed;
    }
}
