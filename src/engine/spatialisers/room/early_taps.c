#include "engine/spatialisers/room/early_taps.h"

#include "base/numeric.h"

#define WALL_ENERGY 0.72F            /* what the walls' treble gain leaves of a white spectrum */
#define SAME_DIRECTION_COSINE 0.996F /* 5 degrees */

static void add_speaker(early_taps *self, const early_plan *plan, size_t speaker, vec3 direction,
                        int rate_hz) {
    reflection images[SHOEBOX_MOST_REFLECTIONS];
    size_t count = shoebox_reflections(&plan->room, direction, plan->distance_m, plan->earliest_s,
                                       plan->latest_s, images);
    float energy = 0;
    for (size_t i = 0; i < count; i++)
        energy += images[i].gain * images[i].gain;

    for (size_t i = 0; i < count; i++) {
        early_tap tap = {.direction = images[i].direction,
                         .distance_m = images[i].distance_m,
                         .gain = images[i].gain,
                         .delay_frames = (size_t)lroundf(images[i].delay_s * (float)rate_hz),
                         .speaker = speaker};
        if (plan->has_unit_energy) {
            /* Taps of one sign would add up in the bass and boom. A treated wall scatters instead.
             */
            float sign = i % 2 == 0 ? 1.0F : -1.0F;
            tap.gain *= sign / sqrtf(energy * WALL_ENERGY);
        }

        self->taps[self->tap_count] = tap;
        self->tap_count++;
        self->longest_delay_frames = MAX(self->longest_delay_frames, tap.delay_frames);
    }
}

/* Gives a tap its nearest arrival, and returns the cosine between them, or -1 if there is none. */
static float assign_tap(const early_taps *self, early_tap *tap) {
    float nearest_cosine = -1;
    for (size_t i = 0; i < self->arrival_count; i++) {
        float cosine = vec3_dot(self->arrivals[i].direction, tap->direction);
        if (cosine > nearest_cosine) {
            nearest_cosine = cosine;
            tap->arrival = i;
        }
    }
    return nearest_cosine;
}

/* Assigns every tap, and returns the one that is worst served: strong, and far from its arrival.
 * NULL if all are near enough. */
static const early_tap *assign_taps(early_taps *self) {
    const early_tap *worst = NULL;
    float worst_cost = 0;
    for (size_t i = 0; i < self->tap_count; i++) {
        early_tap *tap = &self->taps[i];
        float cosine = assign_tap(self, tap);
        float cost = tap->gain * tap->gain * (1 - cosine);
        if (cosine < SAME_DIRECTION_COSINE && cost > worst_cost) {
            worst = tap;
            worst_cost = cost;
        }
    }
    return worst;
}

/* Greedy clustering: the worst served tap gets an arrival of its own, until there are enough. */
static void choose_arrivals(early_taps *self, size_t most) {
    const early_tap *worst = assign_taps(self);
    while (worst && self->arrival_count < most) {
        self->arrivals[self->arrival_count] =
            (early_arrival){.direction = worst->direction, .distance_m = worst->distance_m};
        self->arrival_count++;
        worst = assign_taps(self);
    }
}

static void sort_by_arrival(early_taps *self) {
    size_t sorted = 0;
    for (size_t arrival = 0; arrival < self->arrival_count; arrival++) {
        size_t first = sorted;
        for (size_t i = first; i < self->tap_count; i++) {
            early_tap tap = self->taps[i];
            if (tap.arrival != arrival)
                continue;
            self->taps[i] = self->taps[sorted];
            self->taps[sorted] = tap;
            sorted++;
        }
        self->arrivals[arrival].first_tap = first;
        self->arrivals[arrival].tap_count = sorted - first;
    }
}

void early_taps_find(early_taps *self, const early_plan *plan, const vec3 speakers[ROOM_SPEAKERS],
                     int rate_hz) {
    for (size_t speaker = 0; speaker < ROOM_SPEAKERS; speaker++)
        add_speaker(self, plan, speaker, speakers[speaker], rate_hz);
    choose_arrivals(self, MIN(plan->most_arrivals, EARLY_MOST_ARRIVALS));
    sort_by_arrival(self);
}
