/* A mesh states no units, so they are told from the size of a head. */
#ifndef PINNA_TOOLS_SIMULATE_SCAN_UNITS_H
#define PINNA_TOOLS_SIMULATE_SCAN_UNITS_H

#include "formats/mesh/mesh.h"

typedef struct length_unit {
    const char *name;
    float millimetres;
} length_unit;

/* What is seen of a mesh from one point. Each triangle counts by its solid angle, so loose pieces
 * and shoulders count for little. */
typedef struct surroundings {
    double layers; /* the solid angle of all triangles, in whole spheres: 1 inside a closed skin */
    double radius; /* their median distance, in the mesh's units */

    /* The one that puts most of them at a head's distance. NULL if none puts enough there. */
    const length_unit *unit;
} surroundings;

surroundings surroundings_of(const triangle_mesh *mesh, vec3 point);

#endif
