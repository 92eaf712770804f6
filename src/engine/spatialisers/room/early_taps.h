/* The plan of a room's early reflections: which there are, and from where each is heard.
 *
 * Each image source of each speaker is a *tap* on that speaker's delay line. There are too many to
 * give each an HRTF, so they are gathered into *arrivals*: a few common directions. */
#ifndef PINNA_ENGINE_SPATIALISERS_ROOM_EARLY_TAPS_H
#define PINNA_ENGINE_SPATIALISERS_ROOM_EARLY_TAPS_H

#include "scene/nominal_room.h"
#include "scene/shoebox.h"

enum { EARLY_MOST_ARRIVALS = 64, EARLY_MOST_TAPS = ROOM_SPEAKERS * SHOEBOX_MOST_REFLECTIONS };

/* Every reflection is played through the air's shelf, with this gain in the treble. */
#define EARLY_WALL_TREBLE_GAIN 0.8F

typedef struct early_plan {
    shoebox room;
    float distance_m; /* of the speakers */
    float earliest_s; /* with the next, the reflections to keep, by their delay */
    float latest_s;
    size_t most_arrivals;
    bool has_unit_energy; /* for each speaker, in place of the true levels */
} early_plan;

typedef struct early_tap {
    vec3 direction;
    float distance_m; /* of its image, from the seat */
    float gain;
    size_t delay_frames;
    size_t speaker;
    size_t arrival;
} early_tap;

typedef struct early_arrival {
    vec3 direction;
    float distance_m; /* with the direction, where the image that founded it stands */
    size_t first_tap;
    size_t tap_count;
} early_arrival;

typedef struct early_taps {
    size_t tap_count;
    early_tap taps[EARLY_MOST_TAPS]; /* in the order of their arrivals */
    size_t arrival_count;
    early_arrival arrivals[EARLY_MOST_ARRIVALS];
    size_t longest_delay_frames;
} early_taps;

/* `self` starts as zeros. */
void early_taps_find(early_taps *self, const early_plan *plan, const vec3 speakers[ROOM_SPEAKERS],
                     int rate_hz);

#endif
