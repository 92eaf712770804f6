/* Which routes a source takes to the ears, and its gain on each. Every spatialiser reads the gains
 * of its own route, so the blend, the modes and the distance are applied in this one place. */
#ifndef PINNA_ENGINE_ROUTING_H
#define PINNA_ENGINE_ROUTING_H

#include <string.h>

#include "dsp/fft.h"
#include "hrtf/table/near_field.h"
#include "scene/spread.h"

typedef struct listener {
    rotation head;
    float blend;     /* 0 to 1; 1 is wholly binaural */
    vec3 position_m; /* from the seat, in the room's axes; see distance.h */
} listener;

/* All that decides how a source sounds. It has no padding, so that its bytes can be compared. */
typedef struct viewpoint {
    place place;
    listener listener;
} viewpoint;

static inline bool is_same_view(const viewpoint *a, const viewpoint *b) {
    return memcmp((const char *)a, (const char *)b, sizeof *a) == 0;
}

/* The first three are in the order of their setting's values. */
typedef enum distance_law {
    DISTANCE_LAW_NONE,
    DISTANCE_LAW_INVERSE,  /* objects beyond 1 m lose level and treble */
    DISTANCE_LAW_PHYSICAL, /* see distance.h */
    DISTANCE_LAW_IMAGE     /* of a room's reflections, which change only as the listener walks */
} distance_law;

/* Whether the listener's position counts. */
static inline bool distance_law_walks(distance_law law) {
    return law >= DISTANCE_LAW_PHYSICAL;
}

/* The settings that routing needs. */
typedef struct routing_rules {
    pinna_binaural_mode forced_mode; /* if it is set, it replaces each source's mode */
    bool spectral_law;               /* the blend weakens the HRTF, and mixes in no panning */
    bool pan_beds;                   /* beds bypass the HRTF at any blend */
    bool has_room;
    bool room_replaces_hrtf; /* the room's responses hold the direct sound too */
    float lfe_gain;
    float treble_loss; /* of every source, 0 to 1 */
    distance_law distance;
    const near_field *near_gains; /* what gives a route its `near_gains`; NULL leaves them at 1 */
} routing_rules;

typedef struct routing {
    float hrtf_gain;
    float hrtf_exponent; /* the spectral law raises the HRTF to this power; otherwise it is 1 */
    float room_gain;
    float room_energy; /* against the direct sound's; 0 leaves it to the mode */
    pinna_binaural_mode mode;
    float pan_gain;
    float ear_gains[2]; /* straight to each ear, whatever the position */
    float decoded_gain; /* of a sound field, through the HRTF */
    float folded_gain;  /* of a sound field, by panning */
    float air_gain;     /* of the high frequencies, on every route */

    /* The distance's gain is in all the gains above but the room's. */
    float distance_gain;
    float curvature_per_m; /* for the near field; 0 if there is none */
    float near_gains[2];   /* of each ear; they stand in for it where the filters are fixed */
    const place *in_room;  /* the source from the seat, under the physical law; otherwise NULL */

    /* Their directions are in the room, whichever way the head faces. There are none unless the
     * source takes the HRTF's route or the room's. */
    size_t lobe_count;
    lobe lobes[SPREAD_LOBES];
} routing;

routing routing_of(const routing_rules *rules, const viewpoint *view);

/* Scales the direct sound by `gain`, and dulls it as that much air does. The room stays as it is.
 */
void routing_apply_distance(routing *route, float gain, float distance_m);

/* The left ear's near gain is the sum of these two, and the right ear's their difference. */
static inline float routing_near_mean(const routing *route) {
    return (route->near_gains[0] + route->near_gains[1]) / 2;
}

static inline float routing_near_side(const routing *route) {
    return (route->near_gains[0] - route->near_gains[1]) / 2;
}

/* Its lobes as that head hears them. They are written to `turned` if they need turning. */
const lobe *routing_lobes(const routing *route, rotation head, lobe turned[SPREAD_LOBES]);

/* How much of the air's loss a frequency suffers: none up to 1 kHz, all from 10 kHz. */
float routing_air_weight(double frequency_hz);

/* The same for each slot of a plan. NULL when memory runs out. */
float *routing_air_weights(arena *pool, const fft *plan, int rate_hz);

#endif
