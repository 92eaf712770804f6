#include "base/geometry.h"

#include "base/numeric.h"

vec3 direction_of(float azimuth_deg, float elevation_deg) {
    float azimuth = azimuth_deg * RADIANS_PER_DEGREE;
    float elevation = elevation_deg * RADIANS_PER_DEGREE;
    float flat = cosf(elevation);
    return (vec3){-sinf(azimuth) * flat, cosf(azimuth) * flat, sinf(elevation)};
}

float azimuth_deg_of(vec3 direction) {
    return atan2f(-direction.x, direction.y) / RADIANS_PER_DEGREE;
}

float elevation_deg_of(vec3 direction) {
    return atan2f(direction.z, hypotf(direction.x, direction.y)) / RADIANS_PER_DEGREE;
}

float wrap_deg(float angle_deg) {
    return fabsf(angle_deg) <= 180 ? angle_deg : remainderf(angle_deg, 360);
}

static rotation about(vec3 axis, float angle_deg) {
    float half = wrap_deg(angle_deg) * RADIANS_PER_DEGREE / 2;
    return (rotation){cosf(half), vec3_scale(axis, sinf(half))};
}

rotation rotation_product(rotation a, rotation b) {
    vec3 axis = vec3_add(vec3_scale(b.axis, a.w), vec3_scale(a.axis, b.w));
    return (rotation){a.w * b.w - vec3_dot(a.axis, b.axis),
                      vec3_add(axis, vec3_cross(a.axis, b.axis))};
}

/* The turn that follows `from` to give `to`, by the short way. */
static rotation difference(rotation from, rotation to) {
    rotation turn = rotation_product(rotation_inverse(from), to);
    return turn.w < 0 ? (rotation){-turn.w, vec3_scale(turn.axis, -1)} : turn;
}

rotation rotation_of_head(float yaw_deg, float pitch_deg, float roll_deg) {
    rotation turned =
        rotation_product(about((vec3){0, 0, 1}, yaw_deg), about((vec3){1, 0, 0}, pitch_deg));
    return rotation_product(turned, about((vec3){0, 1, 0}, roll_deg));
}

vec3 rotation_heard_from(rotation head, vec3 direction) {
    vec3 twice = vec3_scale(vec3_cross(direction, head.axis), 2);
    return vec3_add(vec3_add(direction, vec3_scale(twice, head.w)), vec3_cross(twice, head.axis));
}

rotation rotation_between(rotation from, rotation to, float share) {
    if (share <= 0)
        return from;
    if (share >= 1 || rotation_equal(from, to))
        return to;
    rotation turn = difference(from, to);
    if (vec3_length(turn.axis) < 1e-9F)
        return to;
    return rotation_product(from,
                            about(vec3_unit(turn.axis), share * rotation_distance_deg(from, to)));
}

float rotation_distance_deg(rotation a, rotation b) {
    if (rotation_equal(a, b))
        return 0;
    rotation turn = difference(a, b);
    return 2 * atan2f(vec3_length(turn.axis), turn.w) / RADIANS_PER_DEGREE;
}

bool rotation_equal(rotation a, rotation b) {
    return a.w == b.w && a.axis.x == b.axis.x && a.axis.y == b.axis.y && a.axis.z == b.axis.z;
}

void rotation_angles_deg(rotation head, float angles_deg[3]) {
    vec3 nose = rotation_heard_from(rotation_inverse(head), (vec3){0, 1, 0});
    angles_deg[0] = azimuth_deg_of(nose);
    angles_deg[1] = elevation_deg_of(nose);
    /* What is left is a turn about the nose. So it is right even when that points straight up. */
    rotation rest = difference(rotation_of_head(angles_deg[0], angles_deg[1], 0), head);
    angles_deg[2] = 2 * atan2f(rest.axis.y, rest.w) / RADIANS_PER_DEGREE;
}

bool rotation_of_quaternion(double w, double x, double y, double z, rotation *out) {
    double size = sqrt(w * w + x * x + y * y + z * z);
    if (isnormal(size))
        *out = (rotation){(float)(w / size),
                          {(float)(x / size), (float)(y / size), (float)(z / size)}};
    return isnormal(size);
}
