/* A scan as a solid: which nodes of a lattice are in the air, and where the skin crosses the edges
 * between them. The nodes are the corners of the solver's cells. */
#ifndef PINNA_TOOLS_SIMULATE_SCAN_SOLID_H
#define PINNA_TOOLS_SIMULATE_SCAN_SOLID_H

#include "formats/mesh/mesh.h"
#include "tools/simulate/scan/space.h"

/* A finished solid has only the first two states after NODE_UNKNOWN. */
typedef enum node_state { NODE_UNKNOWN, NODE_AIR, NODE_SOLID, NODE_PENDING } node_state;

/* The first and the last place where triangles cross an edge: 1 at its lower node, up to
 * CROSSING_AT_END at the other. Both are 0 if none does. */
typedef struct edge_crossings {
    uint8_t first;
    uint8_t last;
} edge_crossings;
enum { CROSSING_AT_END = 255 };

typedef struct solid {
    arena pool;
    lattice nodes;         /* the outermost are all in the air */
    uint8_t *states;       /* node_state of each */
    edge_crossings *edges; /* [node][axis]: the edge from it to the next node */
    size_t loose_pieces;   /* which were left out */
} solid;

/* What a solid takes for each node: when it is finished, and at most while it is made. */
enum { SOLID_NODE_BYTES = 7, SOLID_PEAK_NODE_BYTES = 14 };

/* The nodes for what lies within these bounds. */
lattice solid_lattice(bounds within_mm, float cell_mm);

/* Closes holes, and keeps the largest piece, cut off at the lattice's sides. There must be fewer
 * than 2^32 nodes. False when memory runs out. The caller frees its pool in any case. */
bool solid_build(solid *self, const triangle_mesh *mesh, const head_frame *frame, lattice nodes);

static inline bool solid_is_air(const solid *self, size_t node) {
    return self->states[node] == NODE_AIR;
}

static inline bool solid_is_crossed(const solid *self, size_t node, size_t axis) {
    return self->edges[AXES * node + axis].first != 0;
}

/* For an edge with one node in the air: where the skin crosses it, from 0 at `node` to 1. */
float solid_skin_along(const solid *self, size_t node, size_t axis);

/* Where the skin crosses an edge. */
typedef struct skin_point {
    vec3 at_mm;
    bool is_patch; /* the mesh has a hole here, or was cut off */
} skin_point;

typedef struct skin {
    size_t count;
    skin_point *points;
} skin;

/* False when memory runs out. */
bool solid_take_skin(const solid *self, arena *pool, skin *out);

/* The skin must have a point. */
vec3 skin_nearest(const skin *self, vec3 point_mm);

/* The steps of solid_build(), in crossings.c, cracks.c, clearance.c and flood.c. */

void solid_find_crossings(solid *self, const triangle_mesh *mesh, const head_frame *frame);

void solid_mend_cracks(solid *self);

/* The square of each node's distance from the mesh, in cells, up to UINT16_MAX. False when memory
 * runs out. */
bool solid_find_clearances(const solid *self, uint16_t *clearances);

/* Settles each unknown node. `links` has room for one each. False when memory runs out. */
bool solid_flood(solid *self, const uint16_t *clearances, uint32_t *links);

#endif
