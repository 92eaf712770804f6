/* A place as it is heard: up to three patches of directions whose powers add. */
#ifndef PINNA_SCENE_SPREAD_H
#define PINNA_SCENE_SPREAD_H

#include "scene/place.h"

enum { SPREAD_LOBES = 3, SPREAD_POINTS = 32 };

typedef struct lobe {
    vec3 direction;
    vec3 side; /* the axis of its width, at right angles to `direction` */
    float width_deg;
    float height_deg;
    float power;
} lobe;

/* Divergence: the one to three places that stand for `whole`, with powers that sum to 1. */
size_t spread_diverge(const place *whole, place parts[SPREAD_LOBES], float powers[SPREAD_LOBES]);

/* Divergence, size and nearness to the centre together. Returns the count. */
size_t spread_lobes(const place *whole, lobe lobes[SPREAD_LOBES]);

/* The same patch round a direction nearby. */
lobe spread_turn_lobe(const lobe *patch, vec3 direction);

/* Directions that fill a lobe evenly, in mirrored pairs; only one for a point. Returns the count.
 */
size_t spread_points(const lobe *patch, vec3 points[SPREAD_POINTS]);

#endif
