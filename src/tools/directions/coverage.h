/* Which directions a set's measurements stand for. The engine fills a set's holes so that it can
 * play anything; a measurement must leave them out instead. */
#ifndef PINNA_TOOLS_DIRECTIONS_COVERAGE_H
#define PINNA_TOOLS_DIRECTIONS_COVERAGE_H

#include "hrtf/table/grid.h"

typedef struct coverage {
    size_t count;
    const vec3 *directions; /* of the measurements */
    float *weights;         /* in proportion to the part of the sphere that each stands for */
    hrtf_grid grid;
} coverage;

/* The set is not needed afterwards. */
bool coverage_init(coverage *self, arena *pool, const hrtf_set *set, diag *log);

/* Gives the measurements round a direction, or returns false if it lies in a hole. */
bool coverage_locate(const coverage *self, vec3 direction, mesh_mix *mix);

/* The same, with a weight of 0 for each measurement that is not wanted. False if those had most of
 * the weight. */
bool coverage_locate_among(const coverage *self, const bool *is_wanted, vec3 direction,
                           mesh_mix *mix);

#endif
