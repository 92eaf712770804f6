/* The surface of a finished solid. */
#include "tools/simulate/scan/solid.h"

float solid_skin_along(const solid *self, size_t node, size_t axis) {
    if (!solid_is_crossed(self, node, axis))
        return 0.5F;

    /* Of several surfaces, the one nearest to the air is the skin. */
    edge_crossings edge = self->edges[AXES * node + axis];
    uint8_t place = solid_is_air(self, node) ? edge.first : edge.last;
    return (float)(place - 1) / (CROSSING_AT_END - 1);
}

static bool add_point(const solid *self, size_t node, size_t axis, arena *pool, skin *out) {
    skin_point *points = arena_grow(pool, out->points, out->count, sizeof *points);
    if (!points)
        return false;

    vec3 offset_mm = step_along(axis, solid_skin_along(self, node, axis) * self->nodes.cell_mm);
    points[out->count] =
        (skin_point){.at_mm = vec3_add(lattice_point_mm(&self->nodes, node), offset_mm),
                     .is_patch = !solid_is_crossed(self, node, axis)};
    out->points = points;
    out->count++;
    return true;
}

bool solid_take_skin(const solid *self, arena *pool, skin *out) {
    *out = (skin){0};
    for (size_t axis = 0; axis < AXES; axis++) {
        /* A step off the lattice's side leads from air to air. */
        size_t stride = lattice_stride(&self->nodes, axis);
        size_t end = lattice_size(&self->nodes) - stride;
        for (size_t node = 0; node < end; node++) {
            bool is_on_skin = self->states[node] != self->states[node + stride];
            if (is_on_skin && !add_point(self, node, axis, pool, out))
                return false;
        }
    }
    return true;
}

vec3 skin_nearest(const skin *self, vec3 point_mm) {
    vec3 nearest = self->points[0].at_mm;
    float least_mm = INFINITY;
    for (size_t i = 0; i < self->count; i++) {
        float distance_mm = distance_between(self->points[i].at_mm, point_mm);
        if (distance_mm < least_mm) {
            least_mm = distance_mm;
            nearest = self->points[i].at_mm;
        }
    }
    return nearest;
}
