/* Where a triangle meets the lines of a lattice. */
#ifndef PINNA_TOOLS_SIMULATE_SCAN_RASTER_H
#define PINNA_TOOLS_SIMULATE_SCAN_RASTER_H

#include "formats/mesh/mesh.h"
#include "tools/simulate/scan/space.h"

typedef struct raster_triangle {
    const lattice *points;
    vec3 corners[3]; /* in cells from the lattice's first point */

    /* The planes of points across each axis that it reaches. */
    size_t first[AXES];
    size_t end[AXES];
} raster_triangle;

raster_triangle raster_triangle_of(const triangle_mesh *mesh, size_t index, const head_frame *frame,
                                   const lattice *points);

/* `line_start` is the index of the line's first point. The depth is from there, and may lie outside
 * the lattice. */
typedef void (*raster_visitor)(void *context, size_t line_start, double depth_cells);

/* Visits each line along the axis that passes through the triangle, however that is wound. */
void raster_visit(const raster_triangle *triangle, size_t axis, raster_visitor visit,
                  void *context);

#endif
