#include "render/engine.h"

#include "base/denormals.h"
#include "base/prefetch.h"
#include "io/eq/eq_file.h"
#include "render/chain.h"

/* Sources are summed in groups of a fixed size, and the groups in a fixed order. Threads take
 * whole groups, so their number changes no sample. */
enum { GROUP_VOICES = BUS_MOST_SENDS };

static bus_set *sums_of(const engine *self, size_t gathering) {
    return self->sums + gathering % self->sum_count * self->most_blocks * self->path.count;
}

static bus_set *buses_of(const engine *self, size_t group) {
    return group
               ? self->parts + (group - 1) % self->part_count * self->most_blocks * self->path.count
               : sums_of(self, self->gatherings_begun - 1);
}

static path_block *blocks_of(const engine *self, size_t gathering) {
    return self->blocks + gathering % 2 * self->most_blocks;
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
    self->part_count = threads > 1 ? self->group_count - 1 : self->group_count > 1;
    self->sum_count = threads > 1 && config->finishes_late ? 2 : 1;
    self->groups_done = ARENA_NEW(pool, atomic_bool, self->group_count);
    size_t sets_of_one = self->most_blocks * self->path.count;
    size_t bus_sets = (self->sum_count + self->part_count) * sets_of_one;
    self->voices = voices_create(pool, &self->path, self->voice_count);
    self->benches = ARENA_NEW(pool, workbench, threads);
    self->sums = ARENA_NEW(pool, bus_set, bus_sets);
    self->blocks = ARENA_NEW(pool, path_block, 2 * self->most_blocks);
    if (pool->failed)
        return NULL;

    self->parts = self->sums + self->sum_count * sets_of_one;
    for (size_t i = 0; i < threads; i++)
        workbench_init(&self->benches[i], pool, &self->path);
    for (size_t i = 0; i < bus_sets; i++) {
        const spatialiser *way = self->path.spatialisers[i % self->path.count];
        spatialiser_init_buses(way, &self->sums[i], pool);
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

void engine_begin(engine *self, const float *const *inputs, const listener *listeners,
                  size_t blocks) {
    size_t frames = self->path.setup.block_frames;
    path_block *block = blocks_of(self, self->gatherings_begun++);
    for (size_t i = 0; i < blocks; i++, self->frame += (int64_t)frames) {
        block[i] = path_block_of(self->frame, frames, self->path.setup.rate_hz, listeners[i],
                                 listeners[i + 1]);
        block[i].clock += self->clock_ahead_frames;
    }
    self->inputs = inputs;
    self->block_count = blocks;
    self->groups_summed = 0;
}

/* Adds the groups whose turn has come. A thread that finds another at it leaves its group to that
 * one, which looks once more after letting go. */
static void sum_groups(engine *self) {
    for (bool is_due = true; is_due && !atomic_exchange(&self->is_summing, true);) {
        size_t next = self->groups_summed;
        for (; next < self->group_count && atomic_exchange(&self->groups_done[next], false);
             next++) {
            bus_set *sum = buses_of(self, 0), *part = buses_of(self, next);
            for (size_t i = 0; i < self->block_count * self->path.count; i++)
                bus_set_settle(sum + i, part + i, self->path.setup.block_frames);
        }
        self->groups_summed = next;
        atomic_store(&self->is_summing, false);
        is_due = next < self->group_count && atomic_load(&self->groups_done[next]);
    }
}

/* What lies past the group's end may be another thread's. */
static void fetch_next_voices(const engine *self, size_t now) {
    size_t end = MIN((now / GROUP_VOICES + 1) * GROUP_VOICES, self->voice_count);
    if (now + 2 < end)
        prefetch(&self->voices[now + 2], sizeof(voice));
    if (now + 1 == end || !self->inputs[now + 1])
        return;
    path_prefetch(&self->voices[now + 1].line, &self->voices[now + 1].memory);
    /* The FFT reads out of order. It fetches the later blocks itself. */
    prefetch(self->inputs[now + 1], self->path.setup.block_frames * sizeof(float));
}

static void gather_block(engine *self, size_t first, size_t end, size_t block, bus_set *buses,
                         workbench *bench) {
    const path_block *now = blocks_of(self, self->gatherings_begun - 1) + block;
    for (size_t i = first; i < end; i++) {
        if (!block)
            fetch_next_voices(self, i);
        if (self->inputs[i])
            voice_render(&self->voices[i], &self->path, now, self->inputs[i] + block * now->frames,
                         self->inputs_are_sound, buses, bench);
    }
}

void engine_gather_group(engine *self, size_t group, size_t thread) {
    /* A few voices at a time, so that their filters and a block's buses both stay in the cache. */
    enum { BATCH_VOICES = 4 };
    size_t end = MIN((group + 1) * GROUP_VOICES, self->voice_count);
    bus_set *buses = buses_of(self, group);
    for (size_t first = group * GROUP_VOICES; first < end; first += BATCH_VOICES)
        for (size_t block = 0; block < self->block_count; block++)
            gather_block(self, first, MIN(first + BATCH_VOICES, end), block,
                         buses + block * self->path.count, &self->benches[thread]);
    atomic_store(&self->groups_done[group], true);
    sum_groups(self);
}

static void gather_group(void *context, size_t group, size_t thread) {
    engine_gather_group(context, group, thread);
}

void engine_gather(engine *self, const float *const *inputs, const listener *listeners,
                   size_t blocks) {
    engine_begin(self, inputs, listeners, blocks);
    workers_run(self->workers, gather_group, self, self->group_count);
}

static void finish_block(engine *self, bus_set *sums, const path_block *block,
                         float *const ears[2]) {
    for (size_t ear = 0; ear < 2; ear++)
        memset(ears[ear], 0, block->frames * sizeof(float));
    for (size_t i = 0; i < self->path.count; i++) {
        spatialiser *way = self->path.spatialisers[i];
        way->finish(way, &sums[i], block, ears);
        bus_set_clear(&sums[i]);
    }
    if (self->headphones)
        ear_filter_process(self->headphones, ears);
    for (size_t ear = 0; ear < 2 && self->gain != 1; ear++)
        for (size_t i = 0; i < block->frames; i++)
            ears[ear][i] *= self->gain;
}

int64_t engine_finish(engine *self, size_t blocks, float *const ears[2]) {
    size_t frames = self->path.setup.block_frames;
    bus_set *sums = sums_of(self, self->gatherings_finished);
    const path_block *block = blocks_of(self, self->gatherings_finished++);
    uint64_t before = denormals_flush(); /* it need not run on a worker */
    for (size_t i = 0; i < blocks; i++)
        finish_block(self, sums + i * self->path.count, &block[i],
                     (float *const[]){ears[0] + i * frames, ears[1] + i * frames});
    denormals_restore(before);
    return block->start - (int64_t)self->latency_frames;
}
