#include "render/engine.h"

#include "base/denormals.h"
#include "base/prefetch.h"
#include "io/eq/eq_file.h"
#include "render/chain.h"

/* Sources are summed in groups of a fixed size, and the groups in a fixed order. Threads take
 * whole groups, so their number changes no sample. */
enum { GROUP_VOICES = BUS_MOST_SENDS };

typedef struct round {
    engine *engine;
    const float *const *inputs;
    size_t blocks;
} round_of_work;

static bus_set *buses_of(const engine *self, size_t group, size_t block) {
    return self->buses +
           (MIN(group, self->owner_count - 1) * self->most_blocks + block) * self->path.count;
}

static bool add_headphones(engine *self, arena *pool, const char *path, diag *log) {
    arena scratch = {0};
    headphone_eq eq;
    if (eq_file_load(&eq, path, self->path.setup.rate_hz, &scratch, log)) {
        self->headphones = ear_filter_create(pool, &self->path.setup, &eq.filters);
        self->latency_frames += eq.latency_frames;
        self->ring_frames += eq.filters.taps;
    }
    arena_free(&scratch);
    return self->headphones != NULL;
}

engine *engine_create(arena *pool, const engine_config *config, diag *log) {
    engine *self = ARENA_NEW(pool, engine, 1);
    if (!self || !chain_build(&self->path, pool, config, log))
        return NULL;
    self->gain = (float)gain_of_db(config->settings->gain_db);
    self->voice_count = config->sources;
    self->group_count = MAX((config->sources + GROUP_VOICES - 1) / GROUP_VOICES, 1);
    self->most_blocks = config->most_blocks;
    self->workers = config->workers;
    size_t threads = workers_count(self->workers);
    /* With one thread each group is summed before the next begins, so they can share their buses.
     */
    self->owner_count = threads > 1 ? self->group_count : MIN(self->group_count, 2);
    self->groups_done = ARENA_NEW(pool, atomic_bool, self->group_count);
    size_t bus_sets = self->owner_count * self->most_blocks * self->path.count;
    self->voices = voices_create(pool, &self->path, self->voice_count);
    self->benches = ARENA_NEW(pool, workbench, threads);
    self->buses = ARENA_NEW(pool, bus_set, bus_sets);
    self->blocks = ARENA_NEW(pool, path_block, self->most_blocks);
    if (pool->failed)
        return NULL;

    for (size_t i = 0; i < threads; i++)
        workbench_init(&self->benches[i], pool, &self->path);
    for (size_t i = 0; i < bus_sets; i++) {
        const spatialiser *way = self->path.spatialisers[i % self->path.count];
        spatialiser_init_buses(way, &self->buses[i], pool);
        self->ring_frames = MAX(self->ring_frames, way->ring_frames);
    }
    self->latency_frames = self->path.setup.lead_frames;
    const char *eq_path = config->settings->headphone_eq;
    return pool->failed || (*eq_path && !add_headphones(self, pool, eq_path, log)) ? NULL : self;
}

listener engine_first_listener(const pinna_settings *settings) {
    return (listener){rotation_of_head((float)settings->yaw_deg, (float)settings->pitch_deg,
                                       (float)settings->roll_deg),
                      (float)settings->blend};
}

/* Adds the groups whose turn has come. If another thread is at it, they are left for later. */
static void sum_groups(engine *self, size_t blocks) {
    if (atomic_exchange(&self->is_summing, true))
        return;
    for (; self->groups_summed < self->group_count &&
           atomic_exchange(&self->groups_done[self->groups_summed], false);
         self->groups_summed++) {
        bus_set *sum = buses_of(self, 0, 0), *part = buses_of(self, self->groups_summed, 0);
        for (size_t i = 0; i < blocks * self->path.count; i++)
            bus_set_settle(sum + i, part + i, self->path.setup.block_frames);
    }
    atomic_store(&self->is_summing, false);
}

static void render_group(void *context, size_t group, size_t thread) {
    const round_of_work *work = context;
    engine *self = work->engine;
    if (group == self->group_count) {
        self->errand(self->errand_context);
        return;
    }
    size_t end = MIN((group + 1) * GROUP_VOICES, self->voice_count),
           frames = self->path.setup.block_frames;
    /* Voice by voice, so that a voice's filters stay in the nearest cache. */
    for (size_t i = group * GROUP_VOICES; i < end; i++) {
        if (i + 2 < self->voice_count) {
            prefetch(&self->voices[i + 2], sizeof(voice));
            path_prefetch(&self->voices[i + 1].line, &self->voices[i + 1].memory);
        }
        for (size_t block = 0; block < work->blocks && work->inputs[i]; block++) {
            const float *input = work->inputs[i] + block * frames;
            prefetch(input, frames * sizeof *input); /* the FFT reads out of order */
            voice_render(&self->voices[i], &self->path, &self->blocks[block], input,
                         self->inputs_are_sound, buses_of(self, group, block),
                         &self->benches[thread]);
        }
    }
    atomic_store(&self->groups_done[group], true);
    sum_groups(self, work->blocks);
}

static void finish_block(engine *self, size_t block, float *const ears[2]) {
    for (size_t i = 0; i < self->path.count; i++) {
        spatialiser *way = self->path.spatialisers[i];
        bus_set *sum = &buses_of(self, 0, block)[i];
        way->finish(way, sum, &self->blocks[block], ears);
        bus_set_clear(sum);
    }
    if (self->headphones)
        ear_filter_process(self->headphones, ears);
}

void engine_gather(engine *self, const float *const *inputs, const listener *listeners,
                   size_t blocks) {
    size_t frames = self->path.setup.block_frames;
    for (size_t i = 0; i < blocks; i++, self->frame += (int64_t)frames) {
        self->blocks[i] = path_block_of(self->frame, frames, self->path.setup.rate_hz, listeners[i],
                                        listeners[i + 1]);
        self->blocks[i].clock += self->clock_ahead_frames;
    }
    self->groups_summed = 0;
    workers_run(self->workers, render_group, &(round_of_work){self, inputs, blocks},
                self->group_count + (self->errand != NULL));
    uint64_t before = denormals_flush();
    sum_groups(self, blocks);
    denormals_restore(before);
}

void engine_finish(engine *self, size_t blocks, float *const ears[2]) {
    size_t frames = self->path.setup.block_frames;
    uint64_t before = denormals_flush();
    for (size_t ear = 0; ear < 2; ear++)
        memset(ears[ear], 0, blocks * frames * sizeof(float));
    for (size_t i = 0; i < blocks; i++)
        finish_block(self, i, (float *const[]){ears[0] + i * frames, ears[1] + i * frames});
    for (size_t ear = 0; ear < 2 && self->gain != 1; ear++)
        for (size_t i = 0; i < blocks * frames; i++)
            ears[ear][i] *= self->gain;
    denormals_restore(before);
}
