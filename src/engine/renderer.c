/* Sources are summed in groups of a fixed size, and the groups in a fixed order. Threads take whole
 * groups, so their number changes no sample.
 *
 * The first group adds straight to its round's buses, the *sums*. Each other group has buses of its
 * own, its *part*, which is added to the sums once all the groups before it have been. */
#include "engine/renderer.h"

#include <stdatomic.h>

#include "engine/chain.h"
#include "engine/output/ear_filter.h"
#include "platform/compiler.h"
#include "platform/processor.h"

enum { GROUP_VOICES = BUS_MOST_SENDS };

struct renderer {
    spatialiser_chain chain;
    ear_filter *headphones; /* may be NULL */
    float gain;
    size_t latency_frames;
    size_t ring_frames;
    bool inputs_are_finite;

    voice *voices;
    size_t voice_count;
    size_t group_count;
    workers *workers;
    workbench *benches; /* [thread] */

    /* Both are [owner][block][spatialiser]. Rounds take turns at the sums, and groups at the parts.
     */
    bus_set *sums;
    bus_set *parts;
    size_t sum_count;
    size_t part_count;
    size_t most_blocks;
    trajectory_block *blocks; /* [2][block], for alternate rounds */

    int64_t scene_frame; /* of the next round */
    int64_t clock_frame;
    size_t rounds_begun;
    size_t rounds_finished;

    /* Of the latest round. */
    const float *const *inputs;
    size_t block_count;
    size_t groups_summed;
    atomic_bool *groups_done; /* [group]: gathered, and not yet summed */
    atomic_bool is_summing;
};

static size_t sets_of_one_owner(const renderer *self) {
    return self->most_blocks * self->chain.count;
}

static bus_set *sums_of(const renderer *self, size_t round) {
    return self->sums + round % self->sum_count * sets_of_one_owner(self);
}

static bus_set *buses_of(const renderer *self, size_t group) {
    if (group == 0)
        return sums_of(self, self->rounds_begun - 1);
    return self->parts + (group - 1) % self->part_count * sets_of_one_owner(self);
}

static trajectory_block *blocks_of(const renderer *self, size_t round) {
    return self->blocks + round % 2 * self->most_blocks;
}

static void make_buses(renderer *self, arena *pool, bool finishes_late) {
    /* With one thread each group is summed before the next begins, so they can share one part. */
    bool has_threads = workers_count(self->workers) > 1;
    self->part_count = has_threads ? self->group_count - 1 : MIN(self->group_count - 1, 1);
    self->sum_count = has_threads && finishes_late ? 2 : 1;

    size_t set_count = (self->sum_count + self->part_count) * sets_of_one_owner(self);
    self->sums = ARENA_NEW(pool, bus_set, set_count);
    if (!self->sums)
        return;
    self->parts = self->sums + self->sum_count * sets_of_one_owner(self);
    for (size_t i = 0; i < set_count; i++)
        spatialiser_init_buses(self->chain.spatialisers[i % self->chain.count], &self->sums[i],
                               pool);
}

static void make_voices(renderer *self, arena *pool) {
    size_t threads = workers_count(self->workers);
    self->groups_done = ARENA_NEW(pool, atomic_bool, self->group_count);
    self->voices = voices_create(pool, &self->chain, self->voice_count);
    self->blocks = ARENA_NEW(pool, trajectory_block, 2 * self->most_blocks);
    self->benches = ARENA_NEW(pool, workbench, threads);
    for (size_t i = 0; self->benches && i < threads; i++)
        workbench_init(&self->benches[i], pool, &self->chain);
}

static void apply_choices(renderer *self, const source_choice *choices) {
    for (size_t i = 0; choices && i < self->voice_count; i++) {
        self->voices[i].is_muted = choices[i].is_muted;
        self->voices[i].forced_mode = choices[i].forced_mode;
    }
}

static void make_output(renderer *self, arena *pool, const headphone_eq *headphones) {
    self->latency_frames = self->chain.setup.lead_frames;
    for (size_t i = 0; i < self->chain.count; i++)
        self->ring_frames = MAX(self->ring_frames, self->chain.spatialisers[i]->ring_frames);
    if (!headphones->filters.taps)
        return;

    self->headphones = ear_filter_create(pool, &self->chain.setup, &headphones->filters);
    self->latency_frames += headphones->latency_frames;
    self->ring_frames += headphones->filters.taps;
}

renderer *renderer_create(arena *pool, const renderer_config *config, diag *log) {
    renderer *self = ARENA_NEW(pool, renderer, 1);
    if (!self) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    if (!chain_build(&self->chain, pool, config, log))
        return NULL;

    self->gain = config->sound->gain;
    self->inputs_are_finite = config->inputs_are_finite;
    self->voice_count = config->sources;
    self->group_count = MAX((config->sources + GROUP_VOICES - 1) / GROUP_VOICES, 1);
    self->most_blocks = config->most_blocks;
    self->workers = config->workers;
    make_voices(self, pool);
    make_buses(self, pool, config->finishes_late);
    make_output(self, pool, &config->sound->headphones);

    bool lacks_headphones = config->sound->headphones.filters.taps && !self->headphones;
    if (pool->failed || lacks_headphones) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    apply_choices(self, config->sound->source_choices);
    return self;
}

size_t renderer_latency_frames(const renderer *self) {
    return self->latency_frames;
}

size_t renderer_ring_frames(const renderer *self) {
    return self->ring_frames;
}

size_t renderer_memory_frames(const renderer *self) {
    return self->ring_frames + trajectory_memory_frames(self->chain.setup.rate_hz);
}

void renderer_follow(renderer *self, size_t source, const timeline *line) {
    self->voices[source].line = *line;
}

void renderer_locate(renderer *self, int64_t scene_frame, int64_t clock_frame) {
    self->scene_frame = scene_frame;
    self->clock_frame = clock_frame;
}

int64_t renderer_scene_frame(const renderer *self) {
    return self->scene_frame;
}

void renderer_begin(renderer *self, const float *const *inputs, const listener *listeners,
                    size_t blocks) {
    const stage *setup = &self->chain.setup;
    trajectory_block *block = blocks_of(self, self->rounds_begun);
    for (size_t i = 0; i < blocks; i++) {
        block[i] = trajectory_block_of(self->scene_frame, setup->block_frames, setup->rate_hz,
                                       listeners[i], listeners[i + 1]);
        block[i].clock = self->clock_frame;
        if (distance_law_walks(setup->distance))
            trajectory_block_walk(&block[i], listeners[i].position_m, listeners[i + 1].position_m);
        self->scene_frame += (int64_t)setup->block_frames;
        self->clock_frame += (int64_t)setup->block_frames;
    }
    self->rounds_begun++;
    self->inputs = inputs;
    self->block_count = blocks;
    self->groups_summed = 0;
}

size_t renderer_group_count(const renderer *self) {
    return self->group_count;
}

static void sum_group(renderer *self, size_t group) {
    bus_set *sum = buses_of(self, 0);
    bus_set *part = buses_of(self, group);
    for (size_t i = 0; i < self->block_count * self->chain.count; i++)
        bus_set_settle(sum + i, part + i, self->chain.setup.block_frames);
}

/* Adds the groups whose turn has come. A thread that finds another at it leaves its group to that
 * one, which looks once more after letting go. */
static void sum_due_groups(renderer *self) {
    bool is_due = true;
    while (is_due && !atomic_exchange(&self->is_summing, true)) {
        size_t next = self->groups_summed;
        while (next < self->group_count && atomic_exchange(&self->groups_done[next], false)) {
            sum_group(self, next);
            next++;
        }
        self->groups_summed = next;
        atomic_store(&self->is_summing, false);
        is_due = next < self->group_count && atomic_load(&self->groups_done[next]);
    }
}

/* It stays within the group, since what lies past its end may be another thread's. */
static void prefetch_next_voices(const renderer *self, size_t now) {
    size_t end = MIN((now / GROUP_VOICES + 1) * GROUP_VOICES, self->voice_count);
    if (now + 2 < end)
        prefetch(&self->voices[now + 2], sizeof(voice));
    if (now + 1 == end || !self->inputs[now + 1])
        return;
    trajectory_prefetch(&self->voices[now + 1].line, &self->voices[now + 1].memory);

    /* The FFT reads out of order. It fetches the later blocks itself. */
    prefetch(self->inputs[now + 1], self->chain.setup.block_frames * sizeof(float));
}

static void gather_block(renderer *self, size_t first_voice, size_t end_voice, size_t block,
                         bus_set *buses, workbench *bench) {
    const trajectory_block *now = blocks_of(self, self->rounds_begun - 1) + block;
    for (size_t i = first_voice; i < end_voice; i++) {
        if (block == 0)
            prefetch_next_voices(self, i);
        if (self->inputs[i] && !self->voices[i].is_muted)
            voice_render(&self->voices[i], &self->chain, now, self->inputs[i] + block * now->frames,
                         self->inputs_are_finite, buses, bench);
    }
}

void renderer_gather_group(renderer *self, size_t group, size_t thread) {
    /* A few voices at a time, so that their filters and a block's buses both stay in the cache. */
    enum { BATCH_VOICES = 4 };
    size_t end = MIN((group + 1) * GROUP_VOICES, self->voice_count);
    bus_set *buses = buses_of(self, group);
    for (size_t first = group * GROUP_VOICES; first < end; first += BATCH_VOICES)
        for (size_t block = 0; block < self->block_count; block++)
            gather_block(self, first, MIN(first + BATCH_VOICES, end), block,
                         buses + block * self->chain.count, &self->benches[thread]);

    atomic_store(&self->groups_done[group], true);
    sum_due_groups(self);
}

static void gather_group(void *context, size_t group, size_t thread) {
    renderer_gather_group(context, group, thread);
}

void renderer_gather(renderer *self, const float *const *inputs, const listener *listeners,
                     size_t blocks) {
    renderer_begin(self, inputs, listeners, blocks);
    workers_run(self->workers, gather_group, self, self->group_count);
}

static void finish_block(renderer *self, bus_set *sums, const trajectory_block *block,
                         float *const ears[2]) {
    for (size_t ear = 0; ear < 2; ear++)
        memset(ears[ear], 0, block->frames * sizeof(float));
    for (size_t i = 0; i < self->chain.count; i++) {
        spatialiser *one = self->chain.spatialisers[i];
        one->finish(one, &sums[i], block, ears);
        bus_set_clear(&sums[i]);
    }

    if (self->headphones)
        ear_filter_process(self->headphones, ears);
    if (self->gain == 1)
        return;
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 0; i < block->frames; i++)
            ears[ear][i] *= self->gain;
}

int64_t renderer_finish(renderer *self, size_t blocks, float *const ears[2]) {
    size_t frames = self->chain.setup.block_frames;
    bus_set *sums = sums_of(self, self->rounds_finished);
    const trajectory_block *block = blocks_of(self, self->rounds_finished);
    self->rounds_finished++;

    /* A worker has them flushed already, but this need not run on one. */
    uint64_t before = denormals_flush();
    for (size_t i = 0; i < blocks; i++) {
        float *const block_ears[2] = {ears[0] + i * frames, ears[1] + i * frames};
        finish_block(self, sums + i * self->chain.count, &block[i], block_ears);
    }
    denormals_restore(before);
    return block->start - (int64_t)self->latency_frames;
}

void renderer_reset(renderer *self) {
    voices_reset(self->voices, self->voice_count);
    for (size_t i = 0; i < self->chain.count; i++) {
        spatialiser *one = self->chain.spatialisers[i];
        if (one->reset)
            one->reset(one);
    }
    if (self->headphones)
        ear_filter_reset(self->headphones);
}

uint64_t renderer_damaged_samples(const renderer *self, size_t source) {
    return self->voices[source].damaged_samples;
}

void renderer_warn(const renderer *self, diag *log) {
    for (size_t i = 0; i < self->chain.count; i++) {
        const spatialiser *one = self->chain.spatialisers[i];
        if (one->warn)
            one->warn(one, log);
    }
}
