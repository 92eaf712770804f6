/* A source feeds the early reflections and a tail:
 *
 *     source -+- VBAP -> the room's speakers -> early reflections -+-> bass trap -> ears
 *             +- send -> its mode's tail ------> convolver --------+
 *
 * There are two kinds. The control room serves the near, mid and far modes: each has a stated ratio
 * of direct to reverberant sound and a tail of its own, and there is a bass trap. A simulated room
 * takes its level from its size and decay, and has one tail and no trap. */
#include "engine/spatialisers/room/synthetic.h"

#include "dsp/biquad.h"
#include "engine/panning/vbap.h"
#include "engine/spatialisers/room/early.h"
#include "engine/spatialisers/room/tail.h"

/* In the order of pinna_binaural_mode. */
typedef enum room_mode { MODE_NEAR, MODE_MID, MODE_FAR } room_mode;
enum { MODES = 3 };

/* The buses are the speakers, and then the tails. */
enum { FIRST_TAIL_BUS = ROOM_SPEAKERS, BUS_COUNT = FIRST_TAIL_BUS + MODES };

enum { MOST_JOINED_STEPS = 3 };

static const float DIRECT_OVER_ROOM_DB[MODES] = {[MODE_NEAR] = 18, [MODE_MID] = 12, [MODE_FAR] = 6};
static const float DECAYS_S[MODES] = {[MODE_NEAR] = 0.12F, [MODE_MID] = 0.22F, [MODE_FAR] = 0.35F};

/* No side is a simple multiple of another. Reflections in the first 5 ms are what colours a sound,
 * and a control room's treatment takes them out. */
static const early_plan CONTROL_ROOM = {.room = {.size_m = {4.7F, 6.1F, 2.9F}, .decay_s = 0.22F},
                                        .distance_m = 0.3F * 2.9F,
                                        .earliest_s = 0.005F,
                                        .latest_s = 0.022F,
                                        .most_arrivals = 16,
                                        .has_unit_energy = true};
#define CONTROL_ROOM_EARLY_FRACTION 0.25F /* of its energy */
#define CONTROL_ROOM_TAIL_ONSET_S 0.016F

/* Lower down, a room this small would add to some bass notes and take from others. */
#define CONTROL_ROOM_BASS_TRAP_HZ 250.0

#define FRONT_SPEAKER_DEG 30.0F
#define LEAST_ENERGY 1e-30F

typedef struct synthetic_room {
    spatialiser base;
    stage setup;
    bool is_simulated;
    vbap layout;
    early *reflections;
    convolver *tails;
    size_t tail_count;
    biquad bass_traps[2];
    float *untrapped; /* the control room's sound before its trap: [left, right][block] */

    /* In the mid mode, against the direct sound. */
    float early_energy;
    float tail_energy;
    float early_gain;   /* of the speakers' feeds, which gives that early energy */
    float frontal_gain; /* makes a stated ratio hold at the front speakers */
} synthetic_room;

static room_mode mode_of(const routing *route) {
    if (route->mode == PINNA_MODE_UNSET)
        return MODE_MID;
    return (room_mode)(route->mode - PINNA_MODE_NEAR);
}

/* How much of a source the room gets. */
static float send_gain(const synthetic_room *self, const routing *route, room_mode mode) {
    float stated_gain = route->room_gain * self->frontal_gain;
    if (route->room_energy > 0)
        return stated_gain * sqrtf(route->room_energy / (self->early_energy + self->tail_energy));

    float mode_gain = (float)gain_of_db(DIRECT_OVER_ROOM_DB[MODE_MID] - DIRECT_OVER_ROOM_DB[mode]);
    return (self->is_simulated ? route->room_gain : stated_gain) * mode_gain;
}

/* The walls answer where a source stands in the room, wherever the listener has walked to. */
static void pan_to_speakers(const synthetic_room *self, const routing *route, float *gains) {
    if (!route->in_room) {
        vbap_gains(&self->layout, route->lobes, route->lobe_count, gains);
        return;
    }

    lobe lobes[SPREAD_LOBES];
    size_t count = spread_lobes(route->in_room, lobes);
    vbap_gains(&self->layout, lobes, count, gains);
}

static bool aim(const spatialiser *base, const viewpoint *view, const routing *route, void *out,
                float *scratch) {
    (void)scratch;
    const synthetic_room *self = (const synthetic_room *)base;
    float *gains = out;
    memset(gains, 0, base->aim_bytes);
    if (route->room_gain == 0)
        return false;

    room_mode mode = mode_of(route);
    float send = send_gain(self, route, mode);
    size_t tail_bus = FIRST_TAIL_BUS + (size_t)mode % self->tail_count;

    /* The walls stay behind when a head-locked source turns, so the tail gets all its energy. */
    if (view->place.head_locked) {
        gains[tail_bus] = send * sqrtf(self->early_energy + self->tail_energy);
        return true;
    }

    gains[tail_bus] = send * sqrtf(self->tail_energy);
    pan_to_speakers(self, route, gains);
    for (size_t speaker = 0; speaker < ROOM_SPEAKERS; speaker++)
        gains[speaker] *= send * self->early_gain;
    return true;
}

/* The room's speakers are tens of degrees apart, so a few steps in one block can be joined into
 * one. The grains at the block's two edges then fade over all of it, and the others are dropped. */
static void add(const spatialiser *base, const void *aimed, const grain *incoming, bus_set *buses,
                float *scratch) {
    (void)scratch;
    const float *gains = aimed;
    const ramp *first = &incoming->ramps[0];
    const ramp *last = &incoming->ramps[incoming->count - 1];
    bool can_join = incoming->lasts && first->steps > 1 && first->steps <= MOST_JOINED_STEPS;
    if (!can_join) {
        bus_set_mix(buses, incoming, 0, gains, base->bus_count, 1);
        return;
    }

    float edge_gains[2] = {0, 0};
    if (first->first == 0)
        edge_gains[0] = first->first_gain;
    if (last->end >= incoming->frames)
        edge_gains[1] = last->end_gain;
    bus_set_mix_block(buses, incoming, edge_gains, 0, gains, base->bus_count);
}

static void add_reverberation(synthetic_room *self, bus_set *buses, const trajectory_block *block,
                              float *const ears[2]) {
    const float *feeds[BUS_COUNT];
    for (size_t bus = 0; bus < BUS_COUNT; bus++)
        feeds[bus] = bus_is_used(buses, bus) ? bus_take(buses, bus) : NULL;
    early_process(self->reflections, feeds, block, ears);
    convolver_process(self->tails, feeds + FIRST_TAIL_BUS, ears);
}

static void finish(spatialiser *base, bus_set *buses, const trajectory_block *block,
                   float *const ears[2]) {
    synthetic_room *self = (synthetic_room *)base;
    if (self->is_simulated) {
        add_reverberation(self, buses, block, ears);
        return;
    }

    size_t frames = block->frames;
    float *const untrapped[2] = {self->untrapped, self->untrapped + frames};
    memset(self->untrapped, 0, 2 * frames * sizeof(float));
    add_reverberation(self, buses, block, untrapped);
    for (size_t ear = 0; ear < 2; ear++)
        biquad_add(&self->bass_traps[ear], untrapped[ear], ears[ear], frames);
}

static void start_bass_traps(synthetic_room *self) {
    for (size_t ear = 0; ear < 2; ear++)
        self->bass_traps[ear] = biquad_high_pass(CONTROL_ROOM_BASS_TRAP_HZ, self->setup.rate_hz);
}

static void reset(spatialiser *base) {
    synthetic_room *self = (synthetic_room *)base;
    early_reset(self->reflections);
    convolver_reset(self->tails);
    start_bass_traps(self);
}

/* Of both ears. `scratch` is 1 + SPREAD_LOBES rows. */
static float lobe_energy(const hrtf_table *table, lobe patch, float *scratch) {
    const fft *plan = &table->shaper.plan;
    const float *left = scratch;
    const float *right = scratch + plan->size;
    hrtf_table_row(table, &patch, 1, scratch, scratch + hrtf_row_floats(&table->shaper));

    float energy = LEAST_ENERGY;
    for (size_t slot = 0; slot < plan->bins; slot++)
        energy += left[slot] * left[slot] + right[slot] * right[slot];
    return energy;
}

/* The stated ratios hold for the front speakers, which a head hears louder than a diffuse field. */
static float frontal_gain(const hrtf_table *table, float *scratch) {
    lobe right = {.direction = direction_of(-FRONT_SPEAKER_DEG, 0), .power = 1};
    lobe left = {.direction = direction_of(FRONT_SPEAKER_DEG, 0), .power = 1};
    lobe everywhere = {
        .direction = {0, 1, 0}, .side = {1, 0, 0}, .width_deg = 360, .height_deg = 360, .power = 1};

    float front_energy = lobe_energy(table, right, scratch) / 2;
    front_energy += lobe_energy(table, left, scratch) / 2;
    return sqrtf(front_energy / lobe_energy(table, everywhere, scratch));
}

static tail_plan plan_tail(const stage *setup, const shoebox *room, size_t tail) {
    tail_plan plan = {.lead_frames = setup->lead_frames, .pair = setup->pair};
    if (room) {
        plan.decay_s = room->decay_s;
        plan.onset_s = shoebox_mixing_s(room);
    } else {
        plan.decay_s = DECAYS_S[tail];
        plan.onset_s = CONTROL_ROOM_TAIL_ONSET_S;
        plan.is_broadband = true;
    }
    return plan;
}

/* False when memory runs out. */
static bool make_tails(synthetic_room *self, arena *pool, arena *scratch, const hrtf_table *table,
                       const shoebox *room) {
    const stage *setup = &self->setup;
    filter_pair filters[MODES];
    self->tail_count = room ? 1 : MODES;
    for (size_t i = 0; i < self->tail_count; i++) {
        tail_plan plan = plan_tail(setup, room, i);
        if (!tail_make(&filters[i], scratch, &plan, table, setup->rate_hz))
            return false;
        self->base.ring_frames = MAX(self->base.ring_frames, filters[i].taps);
    }

    self->tails =
        convolver_create(pool, setup->cpu, setup->block_frames, filters, self->tail_count);
    return self->tails != NULL;
}

static early_plan simulated_plan(const shoebox *room) {
    return (early_plan){.room = *room,
                        .distance_m = shoebox_source_distance_m(room),
                        .latest_s = shoebox_mixing_s(room),
                        .most_arrivals = EARLY_MOST_ARRIVALS};
}

static void set_control_room_levels(synthetic_room *self) {
    /* An energy is a gain squared, and so has twice its decibels. */
    float energy = (float)gain_of_db(-2 * DIRECT_OVER_ROOM_DB[MODE_MID]);
    self->early_energy = energy * CONTROL_ROOM_EARLY_FRACTION;
    self->early_gain = sqrtf(self->early_energy);
    self->tail_energy = energy - self->early_energy;
}

static void set_simulated_levels(synthetic_room *self, const early_plan *plan) {
    /* In a narrow room the speakers stand nearer, and the level is still that for a metre. */
    self->early_gain = 1 / plan->distance_m;
    self->tail_energy = shoebox_tail_energy(&plan->room);

    reflection images[SHOEBOX_MOST_REFLECTIONS];
    size_t count = shoebox_reflections(&plan->room, (vec3){0, 1, 0}, plan->distance_m,
                                       plan->earliest_s, plan->latest_s, images);
    for (size_t i = 0; i < count; i++) {
        float gain = self->early_gain * images[i].gain;
        self->early_energy += gain * gain;
    }
}

static bool init_room(synthetic_room *self, arena *pool, arena *scratch, const hrtf_table *table,
                      const shoebox *room, diag *log) {
    vec3 speakers[ROOM_SPEAKERS];
    for (size_t i = 0; i < ROOM_SPEAKERS; i++) {
        polar angles = polar_of_cube(ROOM_SPEAKER_PLACES[i]);
        speakers[i] = direction_of(angles.azimuth_deg, angles.elevation_deg);
    }
    if (!vbap_init(&self->layout, pool, speakers, ROOM_SPEAKERS, log))
        return false;

    early_plan plan = room ? simulated_plan(room) : CONTROL_ROOM;
    self->reflections = early_create(pool, &self->setup, table, &plan, speakers);
    if (!self->reflections || !make_tails(self, pool, scratch, table, room))
        return FAIL_MEMORY(log);
    self->base.ring_frames = MAX(self->base.ring_frames, early_ring_frames(self->reflections));

    if (room) {
        set_simulated_levels(self, &plan);
    } else {
        set_control_room_levels(self);
        start_bass_traps(self);
        self->untrapped = ARENA_NEW(pool, float, 2 * self->setup.block_frames);
    }

    float *rows = ARENA_NEW(scratch, float, (1 + SPREAD_LOBES) * hrtf_row_floats(&table->shaper));
    if (!rows || pool->failed)
        return FAIL_MEMORY(log);
    self->frontal_gain = frontal_gain(table, rows);
    return true;
}

spatialiser *synthetic_room_create(arena *pool, const stage *setup, const hrtf_table *table,
                                   const shoebox *room, diag *log) {
    synthetic_room *self = ARENA_NEW(pool, synthetic_room, 1);
    if (!self) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    self->base = spatialiser_of_gains(setup, BUS_COUNT, aim, finish);
    self->base.add = add;
    self->base.reset = reset;
    self->setup = *setup;
    self->is_simulated = room != NULL;

    arena scratch = {0};
    bool is_made = init_room(self, pool, &scratch, table, room, log);
    arena_free(&scratch);
    return is_made ? &self->base : NULL;
}
