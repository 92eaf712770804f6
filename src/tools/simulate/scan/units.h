/* A mesh states no units, so they are told from the size of a head. */
#ifndef PINNA_TOOLS_SIMULATE_SCAN_UNITS_H
#define PINNA_TOOLS_SIMULATE_SCAN_UNITS_H

#include "formats/mesh/mesh.h"

/* What is seen of a mesh from one point. Loose pieces and shoulders hardly change it. */
typedef struct surroundings {
    double layers; /* the solid angle of all triangles, in whole spheres: 1 inside a closed skin */
    double radius; /* their median distance by solid angle, in the mesh's units */
} surroundings;

surroundings surroundings_of(const triangle_mesh *mesh, vec3 point);

typedef struct length_unit {
    const char *name;
    float millimetres;
} length_unit;

/* The one in which a head could have this radius, or NULL. */
const length_unit *length_unit_of(double radius);

#endif
