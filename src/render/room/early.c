#include "render/room/early.h"

#include "dsp/overlap.h"
#include "render/direct.h"
#include "render/voice.h"

#define WALL_TREBLE_GAIN 0.8F
#define WALL_ENERGY 0.72F     /* what that leaves of a white spectrum */
#define SAME_DIRECTION 0.996F /* 5 degrees */
enum { MOST_DIRECTIONS = 64 };

typedef struct tap {
    reflection image;
    size_t speaker, arrival, delay_frames;
} tap;

typedef struct arrival {
    vec3 direction;
    overlap pending;
    voice player;
} arrival;

struct early {
    tap taps[ROOM_SPEAKERS * SHOEBOX_MOST_REFLECTIONS];
    arrival arrivals[MOST_DIRECTIONS];
    size_t tap_count, arrival_count, longest_frames;
    chain path;
    workbench bench;
    bus_set buses;
    float *block;
};

static void add_taps(early *self, const early_plan *plan, size_t speaker, vec3 direction,
                     int rate_hz) {
    reflection images[SHOEBOX_MOST_REFLECTIONS];
    size_t count =
        shoebox_reflections(&plan->room, direction, plan->earliest_s, plan->latest_s, images);
    float energy = 0;
    for (size_t i = 0; i < count; i++)
        energy += images[i].gain * images[i].gain;
    for (size_t i = 0; i < count; i++) {
        tap *one = &self->taps[self->tap_count++];
        *one = (tap){images[i], speaker, 0, (size_t)lroundf(images[i].delay_s * (float)rate_hz)};
        /* All of one sign, they would add up in the bass and boom. A treated wall scatters. */
        if (plan->unit_energy)
            one->image.gain *= (i % 2 ? -1.0F : 1.0F) / sqrtf(energy * WALL_ENERGY);
        self->longest_frames = MAX(self->longest_frames, one->delay_frames);
    }
}

/* Each new direction is that of the reflection which is worst served: strong, and far from any. */
static void choose_arrivals(early *self, size_t most) {
    for (self->arrival_count = 0; self->arrival_count <= most; self->arrival_count++) {
        const tap *worst = NULL;
        float worst_cost = 0;
        for (tap *one = self->taps; one < self->taps + self->tap_count; one++) {
            float nearest = -1;
            for (size_t i = 0; i < self->arrival_count; i++) {
                float cosine = vec3_dot(self->arrivals[i].direction, one->image.direction);
                one->arrival = cosine > nearest ? i : one->arrival;
                nearest = MAX(nearest, cosine);
            }
            float cost =
                nearest < SAME_DIRECTION ? one->image.gain * one->image.gain * (1 - nearest) : 0;
            worst = cost > worst_cost ? one : worst;
            worst_cost = MAX(cost, worst_cost);
        }
        if (!worst || self->arrival_count == most)
            return;
        self->arrivals[self->arrival_count].direction = worst->image.direction;
    }
}

early *early_create(arena *pool, const stage *setup, const hrtf_table *table,
                    const early_plan *plan, const vec3 speakers[ROOM_SPEAKERS]) {
    early *self = ARENA_NEW(pool, early, 1);
    spatialiser *direct = direct_create(pool, setup, table);
    if (pool->failed)
        return NULL;
    self->path = (chain){*setup, {.treble_loss = 1 - WALL_TREBLE_GAIN}, 1, {direct}};
    for (size_t speaker = 0; speaker < ROOM_SPEAKERS; speaker++)
        add_taps(self, plan, speaker, speakers[speaker], setup->rate_hz);
    choose_arrivals(self, MIN(plan->most_directions, MOST_DIRECTIONS));
    for (arrival *one = self->arrivals; one < self->arrivals + self->arrival_count; one++) {
        overlap_init(&one->pending, pool, setup->cpu, self->longest_frames + setup->block_frames);
        voice_init(&one->player, pool, &self->path);
        one->player.line =
            timeline_constant(pool,
                              place_at(PINNA_SOURCE_BED, azimuth_deg_of(one->direction),
                                       elevation_deg_of(one->direction)),
                              1);
    }
    workbench_init(&self->bench, pool, &self->path);
    bus_set_init(&self->buses, pool, direct);
    self->block = ARENA_NEW(pool, float, setup->block_frames);
    return pool->failed ? NULL : self;
}

size_t early_ring_frames(const early *self) {
    return self->longest_frames + self->path.spatialisers[0]->ring_frames;
}

void early_process(early *self, const float *const feeds[ROOM_SPEAKERS], const path_block *block,
                   float *const ears[2]) {
    for (const tap *one = self->taps; one < self->taps + self->tap_count; one++)
        if (feeds[one->speaker])
            overlap_add(&self->arrivals[one->arrival].pending, one->delay_frames,
                        feeds[one->speaker], one->image.gain, block->frames);
    /* The feeds have had the blend already. */
    path_block heard =
        path_block_of(block->start, block->frames, self->path.setup.rate_hz,
                      (listener){block->from.head, 1}, (listener){block->to.head, 1});
    for (arrival *one = self->arrivals; one < self->arrivals + self->arrival_count; one++) {
        if (!one->pending.pending_frames)
            continue;
        overlap_drain(&one->pending, memset(self->block, 0, block->frames * sizeof(float)),
                      block->frames);
        voice_render(&one->player, &self->path, &heard, self->block, &self->buses, &self->bench);
    }
    self->path.spatialisers[0]->finish(self->path.spatialisers[0], &self->buses, &heard, ears);
    bus_set_clear(&self->buses);
}
