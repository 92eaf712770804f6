/* What a source's distance does to one ear of a rigid sphere, as a correction to a set that was
 * measured at another distance.
 *
 * Distances are given as the wave's *curvature*: one over the distance, so 0 is a plane wave. The
 * near field changes almost linearly with it. */
#ifndef PINNA_HRTF_TABLE_NEAR_SPHERE_H
#define PINNA_HRTF_TABLE_NEAR_SPHERE_H

#include "base/geometry.h"
#include "dsp/fft.h"

/* From the head's centre. Any nearer, a source would touch the head. */
#define NEAR_CLOSEST_M 0.15F

enum { NEAR_DISTANCES = 14, NEAR_ANGLES = 37 };

/* Read-only once built. Its tables are by distance, and by the source's angle from the ear. */
typedef struct near_sphere {
    const fft *plan;
    float radius_m;
    float set_curvature_per_m;
    float *corrections; /* [distance][angle][magnitudes, phases in turns][plan.bins] */
    float bass_gains[NEAR_DISTANCES][NEAR_ANGLES]; /* against the pressure with no head there */
} near_sphere;

/* The plan must outlast it. False when memory runs out. The rest are real-time safe. */
bool near_sphere_init(near_sphere *self, arena *pool, const fft *plan, int rate_hz, float radius_m,
                      float set_curvature_per_m);

/* The direction in the set that this ear sees behind a source. The left ear is number 0. */
vec3 near_sphere_parallax(const near_sphere *self, vec3 direction, float curvature_per_m,
                          size_t ear);

/* Brings one ear's half of a row, which was looked up with that parallax, to the source's distance.
 * `scratch` is [plan.size]. */
void near_sphere_correct(const near_sphere *self, vec3 direction, float curvature_per_m, size_t ear,
                         float *ear_row, float *scratch);

/* The level at that ear in the bass, where the near field is the head's strongest cue. */
float near_sphere_bass_gain(const near_sphere *self, vec3 direction, float curvature_per_m,
                            size_t ear);

#endif
