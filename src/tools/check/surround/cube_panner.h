/* ITU-R BS.2127's panner for objects with Cartesian positions, on 5.1. */
#ifndef PINNA_TOOLS_CHECK_SURROUND_CUBE_PANNER_H
#define PINNA_TOOLS_CHECK_SURROUND_CUBE_PANNER_H

#include "scene/place.h"
#include "tools/check/surround/speakers.h"

enum { CUBE_GRID_POINTS = 40, CUBE_HEIGHT_POINTS = 20, CUBE_KEPT_GRIDS = 16 };

/* Each speaker's gain for a point at each place along the two axes, to some power. */
typedef struct cube_grid {
    float exponent; /* 0 if it is not yet filled */
    surround_gains across[CUBE_GRID_POINTS];
    surround_gains along[CUBE_GRID_POINTS];
} cube_grid;

/* The power follows from an object's size, which changes less often than its position. So the
 * grids for the latest sizes are kept. */
typedef struct cube_panner {
    cube_grid plain;
    cube_grid raised[CUBE_KEPT_GRIDS];
    size_t oldest;
    float log_tapers[CUBE_HEIGHT_POINTS];
} cube_panner;

void cube_panner_init(cube_panner *self);

/* By its position and size, at unit power. */
surround_gains cube_panner_gains(cube_panner *self, const place *where);

#endif
