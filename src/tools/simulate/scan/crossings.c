/* Finds where a mesh's triangles cross a lattice's edges. */
#include "tools/simulate/scan/raster.h"
#include "tools/simulate/scan/solid.h"

typedef struct line_marker {
    solid *body;
    size_t axis;
} line_marker;

static void mark_crossing(void *context, size_t line_start, double depth_cells) {
    const line_marker *marker = context;
    const lattice *nodes = &marker->body->nodes;
    if (depth_cells < 0 || depth_cells >= (double)(nodes->counts[marker->axis] - 1))
        return;

    size_t whole_cells = (size_t)depth_cells;
    double along_edge = depth_cells - (double)whole_cells;
    uint8_t place = (uint8_t)(1 + lround(along_edge * (CROSSING_AT_END - 1)));

    size_t node = line_start + whole_cells * lattice_stride(nodes, marker->axis);
    edge_crossings *edge = &marker->body->edges[AXES * node + marker->axis];
    if (edge->first == 0 || place < edge->first)
        edge->first = place;
    if (place > edge->last)
        edge->last = place;
}

void solid_find_crossings(solid *self, const triangle_mesh *mesh, const head_frame *frame) {
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        raster_triangle triangle = raster_triangle_of(mesh, i, frame, &self->nodes);
        for (size_t axis = 0; axis < AXES; axis++)
            raster_visit(&triangle, axis, mark_crossing,
                         &(line_marker){.body = self, .axis = axis});
    }
}
