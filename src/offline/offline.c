#include "offline/offline.h"

#include "engine/chain.h"
#include "load/drr_notice.h"
#include "load/hrtf.h"
#include "load/track_choices.h"

/* Long enough to share among threads, short enough that 128 tracks stay in the cache. */
enum { CHUNK_FRAMES = 10240, MOST_BLOCKS = 32, PANNING_BLOCK_FRAMES = 768 };

#define HEAD_STEP_S 0.01

enum { DELIVERING_JOB, WATCHING_JOB, FIRST_GROUP_JOB };

/* The jobs of one call of offline_stream(). */
typedef struct stream_jobs {
    offline_render *offline;
    offline_sink sink; /* NULL in the first call, which has no earlier chunk to give */
    void *context;
} stream_jobs;

static size_t choose_block_frames(const offline_render *self, const pinna_settings *settings) {
    const sound_config *sound = &self->sound.config;
    int rate_hz = self->scene->model.rate_hz;
    if (settings->block_frames > 0)
        return (size_t)settings->block_frames;

    /* A recorded head is followed from one block's edge to the next. */
    if (settings->head[0])
        return power_of_two_from((size_t)(HEAD_STEP_S * rate_hz));
    if (!sound->hrtf || settings->binaural_mode == PINNA_MODE_OFF)
        return PANNING_BLOCK_FRAMES;
    return chain_fastest_block(sound, rate_hz);
}

static bool prepare_sound(offline_render *self, const pinna_settings *settings,
                          const offline_options *options, diag *log) {
    const scene *model = &self->scene->model;
    const hrtf_table *hrtf = options->hrtf;

    /* A file that was named is checked even when it will not be heard. */
    bool is_heard = settings->blend > 0 && !model->needs.microphones;
    if (!hrtf && (is_heard || settings->hrtf[0])) {
        hrtf = load_hrtf_table(&self->pool, settings, model->rate_hz, log);
        if (!hrtf)
            return false;
    }
    if (!load_sound(&self->sound, settings, hrtf, model, model->rate_hz, log) ||
        !load_track_choices(&self->sound, settings, model, model->source_count, log))
        return false;
    if (options->ignores_gain)
        self->sound.config.gain = 1;
    return true;
}

static bool plan_rounds(offline_render *self, const pinna_settings *settings,
                        const offline_options *options, diag *log) {
    self->workers = workers_create((size_t)settings->threads);
    if (!self->workers)
        return FAIL_MEMORY(log);

    size_t block_frames = choose_block_frames(self, settings);
    self->config =
        (renderer_config){.sound = &self->sound.config,
                          .rate_hz = self->scene->model.rate_hz,
                          .sources = self->scene->model.source_count,
                          .block_frames = block_frames,
                          .most_blocks = MIN(MAX(CHUNK_FRAMES / block_frames, 1), MOST_BLOCKS),
                          .workers = self->workers,
                          .pair = options->pair,
                          .finishes_late = options->streams};
    self->chunk_frames = self->config.most_blocks * block_frames;
    return true;
}

renderer *offline_make_renderer(offline_render *self, ring_pair pair, diag *log) {
    const scene *model = &self->scene->model;
    renderer_config config = self->config;
    config.pair = pair;

    /* Integers are finite, unless they have been mixed or shifted. */
    config.inputs_are_finite =
        !pcm_is_float(self->scene->audio.format) && self->heard->row_count == model->track_count;
    renderer *made = renderer_create(&self->pool, &config, log);
    for (size_t i = 0; made && i < model->source_count; i++)
        renderer_follow(made, i, &model->sources[i].line);
    return made;
}

static bool make_buffers(offline_render *self, diag *log) {
    arena *pool = &self->pool;
    const kernels *cpu = self->sound.config.cpu;
    size_t threads = workers_count(self->workers);

    /* This comes first, since it may turn a pipe into a file, which is read in another way. */
    if (!shifter_create(&self->shifts, pool, self->scene, cpu, log))
        return false;

    bool reads_ahead = threads > 1 && self->config.finishes_late;
    self->heard = &self->chunks[0];
    self->unread = &self->chunks[reads_ahead ? 1 : 0];
    for (track_chunk *chunk = self->heard; chunk <= self->unread; chunk++)
        track_chunk_init(chunk, pool, self->scene, cpu, self->chunk_frames);

    self->listeners = ARENA_NEW(pool, listener, self->config.most_blocks + 1);
    self->scratch = ARENA_NEW(pool, void *, threads);
    for (size_t i = 0; self->scratch && i < threads; i++)
        self->scratch[i] = arena_alloc(pool, AUDIO_INPUT_SCRATCH_BYTES, 1);
    for (size_t ear = 0; ear < 2; ear++)
        self->ears[ear] = ARENA_NEW(pool, float, self->chunk_frames);

    if (pool->failed)
        return FAIL_MEMORY(log);
    return true;
}

bool offline_open(offline_render *self, pinna_scene *input, const pinna_settings *settings,
                  const offline_options *options, diag *log) {
    const scene *model = &input->model;
    *self = (offline_render){.pool.packs = true,
                             .scene = input,
                             .blend = (float)settings->blend,
                             .input_end = model->frames < 0 ? TIMELINE_FOREVER : model->frames};

    if (!scene_file_is_audible(input, log) ||
        !load_head(&self->head, &self->pool, settings, model, log) ||
        !prepare_sound(self, settings, options, log) ||
        !plan_rounds(self, settings, options, log) || !make_buffers(self, log))
        return false;
    self->core = offline_make_renderer(self, options->pair, log);
    if (!self->core)
        return false;

    /* Only a ring's simulation makes further renderers from it, and it has no measured room. */
    if (self->sound.config.room.kind == ROOM_MEASURED)
        loaded_sound_free(&self->sound);
    drr_notice(settings, model, log);
    return true;
}

void offline_close(offline_render *self) {
    workers_destroy(self->workers);
    loaded_sound_free(&self->sound);
    arena_free(&self->pool);
}

void offline_seek(offline_render *self, int64_t frame) {
    /* Motion is cut into steps block by block, so the blocks must fall as they do in the whole. */
    int64_t block_frames = (int64_t)self->config.block_frames;
    int64_t memory_frames = (int64_t)renderer_memory_frames(self->core);
    int64_t first = MAX(frame - memory_frames, 0) / block_frames * block_frames;
    renderer_locate(self->core, first, first);
}

static void read_slice(void *context, size_t slice, size_t thread) {
    offline_render *self = context;
    track_chunk_read_slice(self->unread, slice, self->scratch[thread]);
}

/* Returns the number of slices to be read. */
static size_t prepare_read(offline_render *self) {
    self->unread->first = renderer_scene_frame(self->core);
    self->unread->input_end = self->input_end;
    return self->unread->slice_count;
}

/* Moves on to the chunk that has been read. */
static bool turn_over(offline_render *self, diag *log) {
    track_chunk *read = self->unread;
    if (!track_chunk_conclude(read, self->shifts, log))
        return false;

    self->input_end = read->input_end;
    self->unread = self->heard;
    self->heard = read;

    for (size_t edge = 0; edge <= self->config.most_blocks; edge++) {
        double time_s = ((double)read->first + (double)(edge * self->config.block_frames)) /
                        self->config.rate_hz;
        self->listeners[edge] =
            (listener){.head = head_plan_at(&self->head, time_s),
                       .blend = self->blend,
                       .position_m = head_plan_position_at(&self->head, time_s)};
    }
    return true;
}

static void finish(offline_render *self) {
    self->ears_frame = renderer_finish(self->core, self->config.most_blocks, self->ears);
}

bool offline_next(offline_render *self, diag *log) {
    workers_run(self->workers, read_slice, self, prepare_read(self));
    if (!turn_over(self, log))
        return false;
    renderer_gather(self->core, self->heard->inputs, self->listeners, self->config.most_blocks);
    finish(self);
    return true;
}

void offline_flush(offline_render *self, offline_sink sink, void *context) {
    finish(self);
    sink(context);
}

/* Job 0 delivers the last chunk, job 1 watches this one, the next jobs gather it, and the rest read
 * the next. A single thread takes them in that order, and so needs only one chunk's memory. With
 * several threads the short jobs come last, where they fill the gaps. */
static void run_stream_job(void *context, size_t job, size_t thread) {
    const stream_jobs *jobs = context;
    offline_render *self = jobs->offline;
    size_t first_slice = FIRST_GROUP_JOB + renderer_group_count(self->core);
    if (job >= first_slice)
        read_slice(self, job - first_slice, thread);
    else if (job >= FIRST_GROUP_JOB)
        renderer_gather_group(self->core, job - FIRST_GROUP_JOB, thread);
    else if (job == WATCHING_JOB && self->watcher)
        self->watcher(jobs->context);
    else if (job == DELIVERING_JOB && jobs->sink)
        offline_flush(self, jobs->sink, jobs->context);
}

bool offline_stream(offline_render *self, offline_sink sink, void *context, diag *log) {
    stream_jobs jobs = {.offline = self, .sink = sink, .context = context};
    if (!self->has_begun) {
        jobs.sink = NULL;
        workers_run(self->workers, read_slice, self, prepare_read(self));
        self->has_begun = true;
    }
    if (!turn_over(self, log))
        return false;

    renderer_begin(self->core, self->heard->inputs, self->listeners, self->config.most_blocks);
    size_t job_count = FIRST_GROUP_JOB + renderer_group_count(self->core) + prepare_read(self);
    workers_run(self->workers, run_stream_job, &jobs, job_count);
    return true;
}

int64_t offline_gathered_end(const offline_render *self) {
    return renderer_scene_frame(self->core) - (int64_t)renderer_latency_frames(self->core);
}

static void warn_of_damaged_samples(const offline_render *self, diag *log) {
    const scene *model = &self->scene->model;
    bool has_warned_of_matrix = false;
    for (size_t i = 0; i < model->source_count; i++) {
        unsigned long long count = renderer_damaged_samples(self->core, i);
        if (count == 0)
            continue;

        if (model->sources[i].feed_count == 1) {
            diag_warn(log, "track %u has %llu NaN or infinite samples, which were silenced",
                      model->sources[i].feeds[0].track + 1, count);
        } else if (!has_warned_of_matrix) {
            diag_warn(log,
                      "its matrix tracks have %llu frames with NaN or infinite samples, which were "
                      "silenced",
                      count);
            has_warned_of_matrix = true;
        }
    }
}

void offline_warn(const offline_render *self, diag *log) {
    int64_t stated_frames = self->scene->model.frames;
    bool has_read_all =
        self->input_end == stated_frames && renderer_scene_frame(self->core) >= stated_frames;
    if (has_read_all && audio_input_overruns(&self->scene->audio))
        diag_warn_of_damage(
            log, "more audio follows than its header states, and is not rendered; give it as "
                 "a file to recover that");
    renderer_warn(self->core, log);
    warn_of_damaged_samples(self, log);
}
