/* The buses are the room's speakers. With several yaws there is a second set for head-locked
 * sources. Each bus feeds parts of its speaker's response (measured_parts.h), in one convolver:
 *
 *     speaker's bus ------+--> late part
 *                         +--> early part at the yaw of the block's start, fading out
 *                         +--> early part at the yaw of the block's end, fading in
 *     head-locked bus ----+--> late part
 *                         +--> early part at the front yaw
 *
 * The nearest measured yaw is used alone, since a lasting mix of two would comb. */
#include "engine/spatialisers/room/measured.h"

#include "dsp/band_filter.h"
#include "dsp/convolver.h"
#include "engine/distance.h"
#include "engine/panning/vbap.h"
#include "engine/spatialisers/speakers/pgc.h"

/* Between two measured yaws. Across a wider gap, the sources are moved to make up the turn. */
#define WIDEST_GAP_DEG 45.0F

/* In one block: the late part, and the early parts at the front and at the block's two edges. */
enum { MOST_FEEDS_PER_SPEAKER = 4 };

typedef struct measured_room {
    spatialiser base;
    stage setup;
    measured_term term;
    vbap layout;
    named_speaker_id names[BRIR_MOST_SPEAKERS];
    size_t speakers;
    size_t yaws;
    size_t front_yaw;
    float *yaws_deg; /* rising */

    convolver *responses;
    size_t part_count;
    float **feeds;       /* [part]: this block's input, or NULL for silence */
    float *feed_storage; /* blocks, handed out to `feeds` as they are needed */
    size_t feeds_in_use;
} measured_room;

typedef struct yaw_choice {
    size_t index;
    float covered_deg; /* how much of the head's yaw that measurement stands for */
} yaw_choice;

static bool has_several_yaws(const measured_room *self) {
    return self->yaws > 1;
}

static yaw_choice choose_yaw(const measured_room *self, rotation head) {
    vec3 nose = rotation_heard_from(rotation_inverse(head), (vec3){0, 1, 0});
    float yaw_deg = azimuth_deg_of(nose);

    /* The measurements on each side of it, round the circle. */
    const float *yaws_deg = self->yaws_deg;
    size_t above = 0;
    while (above < self->yaws && yaws_deg[above] < yaw_deg)
        above++;
    size_t below = above > 0 ? above - 1 : self->yaws - 1;
    if (above == self->yaws)
        above = 0;

    float gap_deg = yaws_deg[above] - yaws_deg[below];
    if (above <= below)
        gap_deg += 360;
    float past_deg = yaw_deg - yaws_deg[below];
    if (yaw_deg <= yaws_deg[below])
        past_deg += 360;

    size_t nearest = past_deg > gap_deg / 2 ? above : below;
    float covered_deg = gap_deg > WIDEST_GAP_DEG ? yaws_deg[nearest] : yaw_deg;
    return (yaw_choice){.index = nearest, .covered_deg = covered_deg};
}

static bool takes_locked_buses(const measured_room *self, const viewpoint *view) {
    return view->place.head_locked && has_several_yaws(self);
}

static yaw_choice yaw_heard(const measured_room *self, const viewpoint *view) {
    if (!takes_locked_buses(self, view))
        return choose_yaw(self, view->listener.head);
    return (yaw_choice){.index = self->front_yaw, .covered_deg = self->yaws_deg[self->front_yaw]};
}

/* Moves a bed's channel to the speaker that is named for it, if the room has one. It is moved and
 * not patched through, so that it pans away smoothly when the head turns or the listener walks. */
static void move_to_named_speaker(const measured_room *self, routing *route) {
    vec3 heard = route->lobes[0].direction;
    vec3 from_seat = route->in_room ? distance_seat_direction(route->in_room) : heard;
    size_t speaker = named_speaker_for_channel(self->names, self->speakers, from_seat);
    if (speaker == self->speakers)
        return;

    vec3 named = self->layout.points[speaker];
    route->lobe_count = 1;
    if (route->in_room) {
        /* The shift that takes it to that speaker at the seat goes along with the listener. */
        vec3 shifted = vec3_add(heard, vec3_sub(named, from_seat));
        route->lobes[0] = spread_turn_lobe(&route->lobes[0], vec3_unit(shifted));
        route->lobes[0].power = 1;
    } else {
        route->lobes[0] = (lobe){.direction = named, .power = 1};
    }
}

/* `gain` multiplies the route's. */
static bool pan(const measured_room *self, const viewpoint *view, const routing *route, float gain,
                float *gains) {
    if (route->room_gain == 0 || gain == 0)
        return false;

    routing placed = *route;
    if (view->place.kind == PINNA_SOURCE_BED)
        move_to_named_speaker(self, &placed);

    /* The source moves against whatever part of the head's turn the measurement does not give. */
    float covered_deg = yaw_heard(self, view).covered_deg;
    rotation uncovered =
        rotation_product(view->listener.head, rotation_of_head(-covered_deg, 0, 0));
    lobe turned[SPREAD_LOBES];
    vbap_gains(&self->layout, routing_lobes(&placed, uncovered, turned), placed.lobe_count, gains);

    for (size_t speaker = 0; speaker < self->speakers; speaker++)
        gains[speaker] *= gain * route->room_gain;
    return true;
}

static bool aim(const spatialiser *base, const viewpoint *view, const routing *route, void *out,
                float *scratch) {
    (void)scratch;
    const measured_room *self = (const measured_room *)base;
    float *gains = out;
    memset(gains, 0, base->aim_bytes);

    size_t first_bus = takes_locked_buses(self, view) ? self->speakers : 0;
    return pan(self, view, route, measured_term_gain(self->term, route), gains + first_bus);
}

/* Adds a bus, under a linear fade, to the input of one part. */
static void feed_part(measured_room *self, size_t part, const float *bus, float first_gain,
                      float end_gain) {
    size_t frames = self->setup.block_frames;
    if (!self->feeds[part]) {
        self->feeds[part] = self->feed_storage + self->feeds_in_use * frames;
        self->feeds_in_use++;
        memset(self->feeds[part], 0, frames * sizeof(float));
    }

    float gain_step = (end_gain - first_gain) / (float)frames;
    self->setup.cpu->add_ramp(self->feeds[part], bus, first_gain, gain_step, frames);
}

static void finish(spatialiser *base, bus_set *buses, const trajectory_block *block,
                   float *const ears[2]) {
    measured_room *self = (measured_room *)base;
    size_t from_yaw = choose_yaw(self, block->from.head).index;
    size_t to_yaw = choose_yaw(self, block->to.head).index;
    memset(self->feeds, 0, self->part_count * sizeof *self->feeds);
    self->feeds_in_use = 0;

    size_t speakers = self->speakers;
    for (size_t index = 0; index < base->bus_count; index++) {
        if (!bus_is_used(buses, index))
            continue;

        const float *bus = bus_take(buses, index);
        size_t speaker = index % speakers;
        bool is_locked = index >= speakers;
        feed_part(self, speaker, bus, 1, 1);
        if (is_locked) {
            feed_part(self, measured_early_part(speakers, self->front_yaw, speaker), bus, 1, 1);
        } else if (has_several_yaws(self)) {
            feed_part(self, measured_early_part(speakers, from_yaw, speaker), bus, 1, 0);
            feed_part(self, measured_early_part(speakers, to_yaw, speaker), bus, 0, 1);
        }
    }
    convolver_process(self->responses, (const float *const *)self->feeds, ears);
}

static void reset(spatialiser *base) {
    measured_room *self = (measured_room *)base;
    convolver_reset(self->responses);
}

/* False when memory runs out. */
static bool make_convolver(measured_room *self, arena *pool, const brir_set *set) {
    const stage *setup = &self->setup;
    arena scratch = {0};
    const filter_pair *parts = measured_term_parts(self->term, &scratch, set, setup->lead_frames);
    if (parts) {
        for (size_t i = 0; i < self->part_count; i++)
            self->base.ring_frames = MAX(self->base.ring_frames, parts[i].taps);
        self->responses =
            convolver_create(pool, setup->cpu, setup->block_frames, parts, self->part_count);
    }
    arena_free(&scratch);
    return self->responses != NULL;
}

static bool init_room(measured_room *self, arena *pool, const stage *setup, const brir_set *set,
                      diag *log) {
    if (!vbap_init(&self->layout, pool, set->directions, set->speakers, log))
        return false;
    self->setup = *setup;
    self->speakers = set->speakers;
    self->yaws = set->yaws;
    self->front_yaw = brir_front_yaw(set);
    self->part_count = measured_part_count(set);
    memcpy(self->names, set->names, sizeof self->names);

    size_t bus_count = has_several_yaws(self) ? 2 * set->speakers : set->speakers;
    self->base = spatialiser_of_gains(setup, bus_count, aim, finish);
    self->base.reset = reset;

    size_t storage_floats = MOST_FEEDS_PER_SPEAKER * set->speakers * setup->block_frames;
    self->yaws_deg = ARENA_NEW(pool, float, set->yaws);
    self->feeds = ARENA_NEW(pool, float *, self->part_count);
    self->feed_storage = ARENA_NEW(pool, float, storage_floats);
    if (pool->failed || !make_convolver(self, pool, set))
        return FAIL_MEMORY(log);
    memcpy(self->yaws_deg, set->yaws_deg, set->yaws * sizeof(float));
    return true;
}

spatialiser *measured_room_create(arena *pool, const stage *setup, const brir_set *set,
                                  measured_term term, diag *log) {
    measured_room *self = ARENA_NEW(pool, measured_room, 1);
    if (!self) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    self->term = term;
    return init_room(self, pool, setup, set, log) ? &self->base : NULL;
}

/* The room's own panning, as a law for PGC. Each yaw is a set of filters. */
typedef struct room_law {
    panning base;
    const measured_room *room;
} room_law;

static bool law_pan(const panning *base, const viewpoint *view, const routing *route,
                    float *gains) {
    const room_law *law = (const room_law *)base;

    /* PGC corrects the direct sound, and so takes its level. */
    return pan(law->room, view, route, route->distance_gain, gains);
}

static size_t law_choose_set(const panning *base, const viewpoint *view) {
    const room_law *law = (const room_law *)base;
    return yaw_heard(law->room, view).index;
}

spatialiser *measured_room_compensate(const spatialiser *room, arena *pool, const brir_set *set) {
    const measured_room *self = (const measured_room *)room;
    room_law *law = ARENA_NEW(pool, room_law, 1);
    if (!law)
        return NULL;
    law->base = (panning){.channels = self->speakers, .pan = law_pan, .choose_set = law_choose_set};
    law->room = self;

    arena scratch = {0};
    filter_set direct_parts;
    spatialiser *made = NULL;
    if (measured_parts_cut_direct(&direct_parts, &scratch, set, DIRECT_SHORT)) {
        pgc_plan plan = {.law = &law->base,
                         .filters = &direct_parts,
                         .bands = MOST_BANDS,
                         .is_correction_only = true};
        made = pgc_create(pool, &self->setup, &plan);
    }
    arena_free(&scratch);
    return made;
}
