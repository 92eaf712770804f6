#include "tools/simulate/scan/raster.h"

/* Triangles overlap by this much of their size, so that no line slips between two. */
#define OVERLAP 1e-9

raster_triangle raster_triangle_of(const triangle_mesh *mesh, size_t index, const head_frame *frame,
                                   const lattice *points) {
    raster_triangle triangle = {.points = points};
    bounds reach = BOUNDS_EMPTY;
    for (size_t corner = 0; corner < 3; corner++) {
        vec3 vertex = mesh->vertices[mesh->triangles[index].corners[corner]];
        triangle.corners[corner] = lattice_place_of(points, frame_to_head(frame, vertex));
        bounds_include(&reach, triangle.corners[corner]);
    }

    for (size_t axis = 0; axis < AXES; axis++) {
        float count = (float)points->counts[axis];
        triangle.first[axis] = (size_t)ceilf(clampf(coordinate_of(reach.low, axis), 0, count));
        triangle.end[axis] = (size_t)clampf(coordinate_of(reach.high, axis) + 1, 0, count);
    }
    return triangle;
}

/* The lines are told apart by their places u and v on the other two axes. */
void raster_visit(const raster_triangle *triangle, size_t axis, raster_visitor visit,
                  void *context) {
    size_t u_axis = (axis + 1) % AXES;
    size_t v_axis = (axis + 2) % AXES;
    if (triangle->first[u_axis] >= triangle->end[u_axis] ||
        triangle->first[v_axis] >= triangle->end[v_axis])
        return;

    double origin[AXES];
    double sides[2][AXES];
    for (size_t i = 0; i < AXES; i++) {
        origin[i] = coordinate_of(triangle->corners[0], i);
        sides[0][i] = coordinate_of(triangle->corners[1], i) - origin[i];
        sides[1][i] = coordinate_of(triangle->corners[2], i) - origin[i];
    }
    double area = sides[0][u_axis] * sides[1][v_axis] - sides[0][v_axis] * sides[1][u_axis];
    if (area == 0)
        return;

    size_t u_stride = lattice_stride(triangle->points, u_axis);
    size_t v_stride = lattice_stride(triangle->points, v_axis);
    for (size_t v = triangle->first[v_axis]; v < triangle->end[v_axis]; v++) {
        for (size_t u = triangle->first[u_axis]; u < triangle->end[u_axis]; u++) {
            /* How far along each side the line lies. */
            double du = (double)u - origin[u_axis];
            double dv = (double)v - origin[v_axis];
            double first = (du * sides[1][v_axis] - dv * sides[1][u_axis]) / area;
            double second = (dv * sides[0][u_axis] - du * sides[0][v_axis]) / area;
            if (first < -OVERLAP || second < -OVERLAP || first + second > 1 + OVERLAP)
                continue;

            double depth = origin[axis] + first * sides[0][axis] + second * sides[1][axis];
            visit(context, u * u_stride + v * v_stride, depth);
        }
    }
}
