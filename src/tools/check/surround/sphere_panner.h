/* ITU-R BS.2127's panner for directions, on 5.1, and the decoder for Ambisonics that it gives. */
#ifndef PINNA_TOOLS_CHECK_SURROUND_SPHERE_PANNER_H
#define PINNA_TOOLS_CHECK_SURROUND_SPHERE_PANNER_H

#include "dsp/harmonics.h"
#include "scene/place.h"
#include "tools/check/surround/speakers.h"

enum { SPHERE_RING_SPEAKERS = 5, SPHERE_MOST_POINTS = 1700 };

typedef struct sphere_point {
    vec3 direction;
    float area; /* the areas sum to 1 */
    surround_gains gains;
} sphere_point;

typedef struct sphere_panner {
    vec3 ring[SPHERE_RING_SPEAKERS];
    size_t point_count;
    sphere_point points[SPHERE_MOST_POINTS]; /* 5 degrees apart */

    surround_gains decoder[HARMONICS_MOST];          /* [ACN] */
    float decoder_scales[LIMIT_AMBISONIC_ORDER + 1]; /* [order of the field] */
} sphere_panner;

/* `field_order` is the highest that will be decoded, or 0. */
void sphere_panner_init(sphere_panner *self, int field_order);

/* Both are at unit power. The second is for a polar place, with its extent and distance. */
surround_gains sphere_panner_point(const sphere_panner *self, vec3 direction);
surround_gains sphere_panner_gains(const sphere_panner *self, const place *where);

/* For a harmonic in SN3D. A plane wave has unit power, in the mean over all directions. */
surround_gains sphere_panner_harmonic(const sphere_panner *self, const place *harmonic);

#endif
