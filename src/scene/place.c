#include "scene/place.h"

#include <string.h>

#include "base/numeric.h"

#define FARTHEST 10000.0F

_Static_assert(sizeof(place) == 10 * sizeof(float) + 8, "a place must have no padding");

place place_at(pinna_source_kind kind, float azimuth_deg, float elevation_deg) {
    return (place){.position = {azimuth_deg, elevation_deg, 1}, .kind = (uint8_t)kind};
}

void place_clamp(place *self) {
    float *position = self->position;
    if (self->cartesian) {
        for (size_t i = 0; i < 3; i++)
            position[i] = clampf(position[i], -1, 1);
    } else {
        /* An offset can carry an object over the pole. */
        float elevation = wrap_deg(position[1]);
        bool over = fabsf(elevation) > 90;
        position[0] = wrap_deg(over ? position[0] + 180 : position[0]);
        position[1] = over ? copysignf(180, elevation) - elevation : elevation;
        position[2] = clampf(position[2], 0, FARTHEST);
    }
    for (size_t i = 0; i < 3; i++)
        self->extent[i] =
            clampf(self->extent[i], 0, self->cartesian || i == EXTENT_DEPTH ? 1 : 360);
    self->diffuse = clampf(self->diffuse, 0, 1);
    self->divergence = clampf(self->divergence, 0, 1);
    self->divergence_range = clampf(self->divergence_range, 0, self->cartesian ? 1 : 180);
}

bool place_equal(const place *a, const place *b) {
    return !memcmp((const char *)a, (const char *)b, sizeof *a);
}

bool place_can_glide(const place *from, const place *to) {
    return from->kind == to->kind && from->mode == to->mode && from->cartesian == to->cartesian &&
           from->head_locked == to->head_locked && (from->room_energy > 0) == (to->room_energy > 0);
}

place place_between(const place *from, const place *to, float share) {
    if (share <= 0 || share >= 1)
        return share <= 0 ? *from : *to;
    place at = *to;
    for (size_t i = 0; i < 3; i++) {
        at.position[i] = lerpf(from->position[i], to->position[i], share);
        at.extent[i] = lerpf(from->extent[i], to->extent[i], share);
    }
    if (!at.cartesian)
        at.position[0] =
            wrap_deg(from->position[0] + share * wrap_deg(to->position[0] - from->position[0]));
    at.room_energy = lerpf(from->room_energy, to->room_energy, share);
    at.diffuse = lerpf(from->diffuse, to->diffuse, share);
    at.divergence = lerpf(from->divergence, to->divergence, share);
    at.divergence_range = lerpf(from->divergence_range, to->divergence_range, share);
    return at;
}

static vec3 position_of(const place *self) {
    return (vec3){self->position[0], self->position[1], self->position[2]};
}

float place_travel_deg(const place *from, const place *to) {
    const float degrees_per_unit = 50; /* the cube's walls take 30 to 60 */
    vec3 step = vec3_sub(position_of(to), position_of(from));
    float moved_deg, unit_deg = to->cartesian ? degrees_per_unit : 1;
    if (to->cartesian) {
        /* Nearer the centre a step turns further, until the source has spread too wide to tell. */
        float radius = vec3_length(position_of(to));
        moved_deg = degrees_per_unit * vec3_length(step) / clampf(radius, 0.5F, 1);
    } else {
        float distance = MAX(to->position[2], 1);
        moved_deg =
            vec3_length((vec3){wrap_deg(step.x), step.y, step.z * degrees_per_unit / distance});
    }
    float reshaped = fabsf(to->diffuse - from->diffuse) +
                     fminf(fabsf(to->room_energy - from->room_energy), 1) +
                     fabsf(to->divergence - from->divergence) +
                     fabsf(to->extent[EXTENT_DEPTH] - from->extent[EXTENT_DEPTH]);
    float widened = fabsf(to->extent[EXTENT_WIDTH] - from->extent[EXTENT_WIDTH]) +
                    fabsf(to->extent[EXTENT_HEIGHT] - from->extent[EXTENT_HEIGHT]) +
                    fabsf(to->divergence_range - from->divergence_range);
    return moved_deg + 20 * reshaped + unit_deg * widened / 8;
}

polar place_polar(const place *self) {
    return self->cartesian ? polar_of_cube(position_of(self))
                           : (polar){self->position[0], self->position[1], self->position[2]};
}

vec3 place_in_cube(const place *self) {
    if (self->cartesian)
        return position_of(self);
    return cube_of_polar((polar){self->position[0], self->position[1], MIN(self->position[2], 1)});
}

void place_move_to(place *self, vec3 point) {
    polar angles = polar_of_cube(point);
    self->position[0] = self->cartesian ? point.x : angles.azimuth_deg;
    self->position[1] = self->cartesian ? point.y : angles.elevation_deg;
    self->position[2] = self->cartesian ? point.z : angles.distance;
}
