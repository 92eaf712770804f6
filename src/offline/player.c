/* pinna_player: a pinna_engine that pulls its blocks from a scene's file.
 *
 * The engine's output trails its input, so the scene's frame n is the engine's output frame
 * n + latency. After a seek the engine starts early, on the grid of blocks that a run from frame 0
 * would have, and what it gives before the wanted frame is dropped. */
#include "pinna/player.h"

#include "base/arguments.h"
#include "load/engine.h"
#include "load/head.h"
#include "load/scene.h"
#include "offline/track_chunk.h"
#include "offline/track_order.h"
#include "settings/conditions.h"
#include "settings/scene_conditions.h"

enum { CHUNK_FRAMES = 4096, DROPPED_FRAMES = 1024 };

struct pinna_player {
    arena pool;
    pinna_scene *scene;
    track_order order;
    pinna_engine *engine;
    head_plan head;
    size_t block_frames;
    size_t lag_frames; /* the engine's latency when it last started */

    track_chunk chunk;
    bool has_chunk;
    shifter *shifts; /* NULL for most scenes */
    void *scratch;
    const float **inputs; /* [source], for one block */

    int64_t input_end;   /* lowered when a stream turns out shorter */
    int64_t next_block;  /* the scene's frame at which the engine's next input starts */
    int64_t next_output; /* the engine's own output frame */
    bool has_failed;     /* the engine has been given silence for sound, so it must start again */
    diag log;            /* the callback, and the error of the call that is under way */
};

static bool chunk_holds(const pinna_player *self, int64_t frame) {
    const track_chunk *chunk = &self->chunk;
    return self->has_chunk && frame >= chunk->first &&
           frame < chunk->first + (int64_t)chunk->frames;
}

static void read_chunk(pinna_player *self, int64_t first) {
    self->chunk.first = first;
    self->chunk.input_end = self->input_end;
    for (size_t slice = 0; slice < self->chunk.slice_count; slice++)
        track_chunk_read_slice(&self->chunk, slice, self->scratch);

    self->has_chunk = track_chunk_conclude(&self->chunk, self->shifts, &self->log);
    self->has_failed = !self->has_chunk;
    self->input_end = self->chunk.input_end;
}

static void supply(void *context, engine_block *block) {
    pinna_player *self = context;
    int64_t first = self->next_block;
    self->next_block += (int64_t)self->block_frames;
    if (!self->has_failed && !chunk_holds(self, first))
        read_chunk(self, first);

    for (size_t i = 0; i < self->order.model.source_count; i++) {
        size_t original = self->order.originals[i];
        bool is_heard = self->has_chunk && original != TRACK_ORDER_NO_SOURCE;
        const float *row = is_heard ? self->chunk.inputs[original] : NULL;
        self->inputs[i] = row ? row + (first - self->chunk.first) : NULL;
    }

    double rate_hz = self->scene->model.rate_hz;
    block->inputs = self->inputs;
    block->scene_frame = first;
    const double edges_s[2] = {(double)first / rate_hz, (double)self->next_block / rate_hz};
    for (size_t edge = 0; edge < 2; edge++) {
        block->poses[edge] = head_plan_at(&self->head, edges_s[edge]);
        block->positions_m[edge] = head_plan_position_at(&self->head, edges_s[edge]);
    }
}

static void pull(pinna_player *self, float *const ears[2], size_t frames) {
    engine_host host = {.supply = supply, .context = self};
    engine_pull(self->engine, &host, NULL, ears, frames);
    self->next_output += (int64_t)frames;
}

/* The latest block from which the engine gives `frame` as it would in an unbroken run. */
static int64_t start_for(const pinna_player *self, int64_t frame) {
    size_t memory_frames = engine_memory_frames(self->engine);
    int64_t block_frames = (int64_t)self->block_frames;
    return MAX(frame - (int64_t)memory_frames, 0) / block_frames * block_frames;
}

static void restart_for(pinna_player *self, int64_t frame) {
    /* This lets a sound that waits take over, and the rest depends on that sound. */
    pinna_engine_reset(self->engine);
    self->lag_frames = engine_pull_latency_frames(self->engine);

    int64_t start = start_for(self, frame);
    engine_restart(self->engine, start);
    self->next_block = start;
    self->next_output = start;
    self->has_failed = false;
}

/* Brings the engine to where its next output is the scene's frame `frame`. */
static void go_to(pinna_player *self, int64_t frame) {
    int64_t gap_frames = frame + (int64_t)self->lag_frames - self->next_output;

    /* A restart goes back by the engine's memory, which a pipe cannot do. */
    bool is_near_in_pipe = input_file_is_pipe(&self->scene->file) && gap_frames > 0 &&
                           start_for(self, frame) <= self->next_output;
    if (self->has_failed || (gap_frames != 0 && !is_near_in_pipe))
        restart_for(self, frame);

    float dropped[2][DROPPED_FRAMES];
    int64_t wanted_output = frame + (int64_t)self->lag_frames;
    while (self->next_output < wanted_output && !self->has_failed) {
        size_t frames = (size_t)MIN(wanted_output - self->next_output, DROPPED_FRAMES);
        pull(self, (float *const[]){dropped[0], dropped[1]}, frames);
    }
}

static bool read_frames(pinna_player *self, int64_t first_frame, float *const ears[2],
                        size_t frames) {
    if (first_frame < 0 || first_frame > TIMELINE_FOREVER / 2)
        return FAIL(&self->log, PINNA_ERROR_ARGUMENT, "there is no frame %lld",
                    (long long)first_frame);
    if (engine_is_spent(self->engine))
        return FAIL(&self->log, PINNA_ERROR_ARGUMENT, "this player has given its sound to another");

    go_to(self, first_frame);
    pull(self, ears, frames);
    return !self->has_failed;
}

pinna_status pinna_player_read(pinna_player *self, int64_t first_frame, float *left, float *right,
                               size_t frames, size_t *frames_in_scene, pinna_error *error) {
    if (!IS_GIVEN(self, error) || !IS_GIVEN(left, error) || !IS_GIVEN(right, error) ||
        !IS_GIVEN(frames_in_scene, error))
        return PINNA_ERROR_ARGUMENT;

    self->log.status = PINNA_OK;
    self->log.error = error;
    *frames_in_scene = 0;
    if (!read_frames(self, first_frame, (float *const[]){left, right}, frames)) {
        memset(left, 0, frames * sizeof *left);
        memset(right, 0, frames * sizeof *right);
        return self->log.status;
    }

    *frames_in_scene = MIN((size_t)MAX(self->input_end - first_frame, 0), frames);
    return PINNA_OK;
}

static bool make_engine(pinna_player *self, const pinna_settings *settings, diag *log) {
    engine_request request = {.rate_hz = self->scene->model.rate_hz,
                              .sources = self->order.model.source_count,
                              .threads = (size_t)settings->threads,
                              .has_limiter = settings->limiter == LIMITER_ON,
                              .first_head = ROTATION_NONE, /* the head's plan has the fixed pose */
                              .model = &self->order.model};
    self->engine = load_engine(&request, settings, log);
    if (!self->engine)
        return false;

    engine_link_faders(self->engine, self->order.tracks);
    self->block_frames = engine_block_frames(self->engine);
    self->lag_frames = engine_pull_latency_frames(self->engine);
    return true;
}

static bool make_buffers(pinna_player *self, const pinna_settings *settings, diag *log) {
    arena *pool = &self->pool;
    const kernels *cpu = kernels_find(settings->simd);

    /* This comes first, since it may turn a pipe into a file, which is read in another way. */
    if (!shifter_create(&self->shifts, pool, self->scene, cpu, log))
        return false;

    track_chunk_init(&self->chunk, pool, self->scene, cpu,
                     round_up_to(CHUNK_FRAMES, self->block_frames));
    self->scratch = arena_alloc(pool, AUDIO_INPUT_SCRATCH_BYTES, 1);
    self->inputs = ARENA_NEW(pool, const float *, self->order.model.source_count);
    if (pool->failed)
        return FAIL_MEMORY(log);
    return true;
}

static bool build(pinna_player *self, const pinna_settings *settings) {
    diag *log = &self->log;
    const scene *model = &self->scene->model;
    if (!scene_file_is_audible(self->scene, log))
        return false;
    if (!track_order_make(&self->order, &self->pool, model))
        return FAIL_MEMORY(log);
    if (!load_head(&self->head, &self->pool, settings, model, log) ||
        !make_engine(self, settings, log) || !make_buffers(self, settings, log))
        return false;

    load_warn_of_late_choices(self->scene, settings, log);
    settings_warn_idle(settings, IDLE_WITHOUT_OUTPUT, log);
    settings_warn_idle_on_scene(settings, model, true, log);
    return true;
}

pinna_status pinna_player_open(pinna_scene *input, const pinna_settings *settings,
                               pinna_player **player, pinna_error *error) {
    CLEAR_RESULT(player);
    if (!IS_GIVEN(input, error) || !IS_GIVEN(player, error))
        return PINNA_ERROR_ARGUMENT;

    settings = settings_or_defaults(settings);
    diag log = settings_diag(settings, input->name, NULL, error);
    arena pool = {0};
    pinna_player *self = ARENA_NEW(&pool, pinna_player, 1);
    if (!self) {
        (void)FAIL_MEMORY(&log);
        return log.status;
    }

    int64_t frames = input->model.frames;
    *self = (pinna_player){.pool = pool,
                           .scene = input,
                           .input_end = frames < 0 ? TIMELINE_FOREVER : frames,
                           .log = log};
    if (!build(self, settings)) {
        pinna_status status = self->log.status;
        pinna_player_close(self);
        return status;
    }
    *player = self;
    return PINNA_OK;
}

void pinna_player_close(pinna_player *self) {
    if (!self)
        return;
    pinna_engine_destroy(self->engine);
    arena_free(&self->pool);
}

pinna_engine *pinna_player_engine(pinna_player *self) {
    return self ? self->engine : NULL;
}
