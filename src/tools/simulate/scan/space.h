/* Places in a scan. In all of tools/simulate/, and unlike the rest of the library, x is to the
 * front, y to the left and z up, as in SOFA. Lengths are millimetres. */
#ifndef PINNA_TOOLS_SIMULATE_SCAN_SPACE_H
#define PINNA_TOOLS_SIMULATE_SCAN_SPACE_H

#include "base/geometry.h"
#include "base/numeric.h"

enum { AXIS_X, AXIS_Y, AXIS_Z, AXES };
enum { EAR_LEFT, EAR_RIGHT, EARS };

static inline float coordinate_of(vec3 point, size_t axis) {
    const float coordinates[AXES] = {point.x, point.y, point.z};
    return coordinates[axis];
}

static inline vec3 step_along(size_t axis, float length) {
    float coordinates[AXES] = {0};
    coordinates[axis] = length;
    return (vec3){coordinates[AXIS_X], coordinates[AXIS_Y], coordinates[AXIS_Z]};
}

static inline float distance_between(vec3 a, vec3 b) {
    return vec3_length(vec3_sub(a, b));
}

/* From a mesh's own units and axes to the head's. */
typedef struct head_frame {
    vec3 origin;     /* in the mesh */
    vec3 axes[AXES]; /* the head's, as unit vectors in the mesh */
    float mm_per_unit;
} head_frame;

static inline vec3 frame_to_head(const head_frame *frame, vec3 in_mesh) {
    vec3 offset_mm = vec3_scale(vec3_sub(in_mesh, frame->origin), frame->mm_per_unit);
    return (vec3){vec3_dot(offset_mm, frame->axes[AXIS_X]),
                  vec3_dot(offset_mm, frame->axes[AXIS_Y]),
                  vec3_dot(offset_mm, frame->axes[AXIS_Z])};
}

static inline vec3 frame_to_mesh(const head_frame *frame, vec3 in_head_mm) {
    vec3 in_mesh = frame->origin;
    for (size_t axis = 0; axis < AXES; axis++) {
        float length = coordinate_of(in_head_mm, axis) / frame->mm_per_unit;
        in_mesh = vec3_add(in_mesh, vec3_scale(frame->axes[axis], length));
    }
    return in_mesh;
}

typedef struct bounds {
    vec3 low;
    vec3 high;
} bounds;

#define BOUNDS_EMPTY                                                                               \
    ((bounds){.low = {INFINITY, INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY, -INFINITY}})

static inline void bounds_include(bounds *self, vec3 point) {
    self->low =
        (vec3){MIN(self->low.x, point.x), MIN(self->low.y, point.y), MIN(self->low.z, point.z)};
    self->high =
        (vec3){MAX(self->high.x, point.x), MAX(self->high.y, point.y), MAX(self->high.z, point.z)};
}

static inline vec3 bounds_size(bounds self) {
    return vec3_sub(self.high, self.low);
}

/* Evenly spaced points. They are numbered along x first, then y, then z. */
typedef struct lattice {
    vec3 first_mm;
    float cell_mm;
    size_t counts[AXES];
} lattice;

static inline size_t lattice_stride(const lattice *self, size_t axis) {
    size_t stride = 1;
    for (size_t lower = 0; lower < axis; lower++)
        stride *= self->counts[lower];
    return stride;
}

static inline size_t lattice_size(const lattice *self) {
    return lattice_stride(self, AXES);
}

static inline size_t lattice_index(const lattice *self, size_t x, size_t y, size_t z) {
    return (z * self->counts[AXIS_Y] + y) * self->counts[AXIS_X] + x;
}

static inline vec3 lattice_point_mm(const lattice *self, size_t index) {
    size_t row = index / self->counts[AXIS_X];
    size_t plane = row / self->counts[AXIS_Y];
    vec3 cells = {(float)(index % self->counts[AXIS_X]), (float)(row % self->counts[AXIS_Y]),
                  (float)plane};
    return vec3_add(self->first_mm, vec3_scale(cells, self->cell_mm));
}

/* In cells from the first point. */
static inline vec3 lattice_place_of(const lattice *self, vec3 point_mm) {
    return vec3_scale(vec3_sub(point_mm, self->first_mm), 1 / self->cell_mm);
}

/* The point must lie within the lattice. */
static inline size_t lattice_nearest(const lattice *self, vec3 point_mm) {
    vec3 place = lattice_place_of(self, point_mm);
    return lattice_index(self, (size_t)lroundf(place.x), (size_t)lroundf(place.y),
                         (size_t)lroundf(place.z));
}

#endif
