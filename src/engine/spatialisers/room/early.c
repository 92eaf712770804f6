/* Each arrival (early_taps.h) is a still source in a small renderer of this file's own, whose chain
 * is one direct spatialiser. So reflections follow the head exactly as other sources do. For a
 * listener who walks, each stands at its image, and changes in direction and level but not in
 * delay.
 *
 *     speakers' feeds --> delay lines --> taps, mixed for each arrival --> voices --> direct */
#include "engine/spatialisers/room/early.h"

#include "engine/spatialisers/direct.h"
#include "engine/voice.h"

/* A speaker's past, in one piece so that a tap can read a block straight from it. It is written
 * further and further along, and moved back when it is full. At least the longest delay lies before
 * `end`. */
typedef struct delay_line {
    float *samples;
    size_t end;
    size_t audible_frames; /* until the last sound has passed the last tap */
} delay_line;

struct early {
    early_taps layout;
    vec3 corners_m[2]; /* of the room, from the seat: the lowest coordinates, and the highest */
    delay_line lines[ROOM_SPEAKERS];
    size_t line_frames;

    /* One arrival's taps, as the `mix` kernel takes them, and their sum. */
    const float *rows[EARLY_MOST_TAPS];
    float gains[EARLY_MOST_TAPS];
    float *mixed;

    voice *voices; /* [arrival] */
    spatialiser *direct;
    spatialiser_chain chain;
    workbench bench;
    bus_set buses;
};

static void make_voices(early *self, arena *pool) {
    self->voices = voices_create(pool, &self->chain, self->layout.arrival_count);
    if (!self->voices)
        return;

    for (size_t i = 0; i < self->layout.arrival_count; i++) {
        vec3 direction = self->layout.arrivals[i].direction;
        place where =
            place_at(PINNA_SOURCE_BED, azimuth_deg_of(direction), elevation_deg_of(direction));
        where.position[2] = self->layout.arrivals[i].distance_m;
        self->voices[i].line = timeline_constant(pool, where, 1);
    }
}

early *early_create(arena *pool, const stage *setup, const hrtf_table *table,
                    const early_plan *plan, const vec3 speakers[ROOM_SPEAKERS]) {
    early *self = ARENA_NEW(pool, early, 1);
    if (!self)
        return NULL;
    self->direct = direct_create(pool, setup, table);
    if (!self->direct)
        return NULL;
    self->chain = (spatialiser_chain){.setup = *setup,
                                      .rules = {.treble_loss = 1 - EARLY_WALL_TREBLE_GAIN},
                                      .count = 1,
                                      .spatialisers = {self->direct}};
    if (distance_law_walks(setup->distance))
        self->chain.rules.distance = DISTANCE_LAW_IMAGE;

    vec3 seat_m = shoebox_seat_m(&plan->room);
    self->corners_m[0] = vec3_scale(seat_m, -1);
    self->corners_m[1] = vec3_sub(plan->room.size_m, seat_m);
    early_taps_find(&self->layout, plan, speakers, setup->rate_hz);

    /* The `mix` kernel reads whole vectors, and so may read past a line's end. */
    size_t longest = self->layout.longest_delay_frames;
    self->line_frames = 2 * longest + setup->block_frames;
    for (size_t speaker = 0; speaker < ROOM_SPEAKERS; speaker++)
        self->lines[speaker] = (delay_line){
            .samples = ARENA_NEW(pool, float, self->line_frames + KERNEL_WIDEST), .end = longest};

    make_voices(self, pool);
    workbench_init(&self->bench, pool, &self->chain);
    spatialiser_init_buses(self->direct, &self->buses, pool);
    self->mixed = ARENA_NEW(pool, float, round_up_to(setup->block_frames, KERNEL_WIDEST));
    return pool->failed ? NULL : self;
}

size_t early_ring_frames(const early *self) {
    return self->layout.longest_delay_frames + self->direct->ring_frames;
}

static void clear_line(delay_line *line, size_t longest) {
    memset(line->samples, 0, longest * sizeof(float));
    line->end = longest;
    line->audible_frames = 0;
}

static void advance_line(const early *self, delay_line *line, const float *feed, size_t frames) {
    size_t longest = self->layout.longest_delay_frames;
    if (feed)
        line->audible_frames = longest + frames;
    else
        line->audible_frames -= MIN(line->audible_frames, frames);

    /* A line that has fallen silent is cleared once, and then costs nothing. */
    if (line->audible_frames == 0) {
        if (line->end != longest)
            clear_line(line, longest);
        return;
    }

    if (line->end + frames > self->line_frames) {
        memmove(line->samples, line->samples + line->end - longest, longest * sizeof(float));
        line->end = longest;
    }
    if (feed)
        memcpy(line->samples + line->end, feed, frames * sizeof(float));
    else
        memset(line->samples + line->end, 0, frames * sizeof(float));
    line->end += frames;
}

/* Sums an arrival's taps into `mixed`. False, with nothing written, if they are all silent. */
static bool mix_arrival(early *self, const early_arrival *arrival, size_t frames) {
    size_t count = 0;
    for (size_t i = 0; i < arrival->tap_count; i++) {
        const early_tap *tap = &self->layout.taps[arrival->first_tap + i];
        const delay_line *line = &self->lines[tap->speaker];
        if (line->audible_frames == 0)
            continue;
        self->rows[count] = line->samples + line->end - frames - tap->delay_frames;
        self->gains[count] = tap->gain;
        count++;
    }
    if (count == 0)
        return false;

    self->chain.setup.cpu->mix(self->mixed, self->rows, self->gains, count,
                               round_up_to(frames, KERNEL_WIDEST));
    return true;
}

/* A listener who walks through a wall hears the reflections as they are at that wall. */
static vec3 within_walls(const early *self, vec3 position_m) {
    const vec3 *corners = self->corners_m;
    return (vec3){clampf(position_m.x, corners[0].x, corners[1].x),
                  clampf(position_m.y, corners[0].y, corners[1].y),
                  clampf(position_m.z, corners[0].z, corners[1].z)};
}

/* The feeds have had the blend already, so the arrivals go wholly through the HRTF. */
static trajectory_block without_blend(const early *self, const trajectory_block *block) {
    listener from = {.head = block->from.head, .blend = 1};
    listener to = {.head = block->to.head, .blend = 1};
    trajectory_block result =
        trajectory_block_of(block->start, block->frames, self->chain.setup.rate_hz, from, to);
    result.clock = block->clock;
    if (block->is_physical)
        trajectory_block_walk(&result, within_walls(self, block->from.position_m),
                              within_walls(self, block->to.position_m));
    return result;
}

void early_process(early *self, const float *const feeds[ROOM_SPEAKERS],
                   const trajectory_block *block, float *const ears[2]) {
    for (size_t speaker = 0; speaker < ROOM_SPEAKERS; speaker++)
        advance_line(self, &self->lines[speaker], feeds[speaker], block->frames);

    /* Buses of spectra have no waiting sends, so `mixed` is free at once, and nothing is settled.
     */
    trajectory_block unblended = without_blend(self, block);
    for (size_t i = 0; i < self->layout.arrival_count; i++)
        if (mix_arrival(self, &self->layout.arrivals[i], block->frames))
            voice_render(&self->voices[i], &self->chain, &unblended, self->mixed, true,
                         &self->buses, &self->bench);

    self->direct->finish(self->direct, &self->buses, &unblended, ears);
    bus_set_clear(&self->buses);
}

void early_reset(early *self) {
    for (size_t speaker = 0; speaker < ROOM_SPEAKERS; speaker++)
        clear_line(&self->lines[speaker], self->layout.longest_delay_frames);
    voices_reset(self->voices, self->layout.arrival_count);
    self->direct->reset(self->direct);
}
