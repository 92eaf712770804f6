/* Vectors and rotations. Inside the library X is right, Y is front and Z is up, as in ADM. */
#ifndef PINNA_BASE_GEOMETRY_H
#define PINNA_BASE_GEOMETRY_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct vec3 {
    float x;
    float y;
    float z;
} vec3;

/* A unit quaternion. */
typedef struct rotation {
    float w;   /* the cosine of half the angle */
    vec3 axis; /* its length is the sine of half the angle */
} rotation;

#define ROTATION_NONE ((rotation){.w = 1, .axis = {0, 0, 0}})

static inline vec3 vec3_add(vec3 a, vec3 b) {
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec3 vec3_sub(vec3 a, vec3 b) {
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec3 vec3_scale(vec3 a, float factor) {
    return (vec3){a.x * factor, a.y * factor, a.z * factor};
}

static inline float vec3_dot(vec3 a, vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 vec3_cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline float vec3_length(vec3 a) {
    return sqrtf(vec3_dot(a, a));
}

static inline bool vec3_is_zero(vec3 a) {
    return a.x == 0 && a.y == 0 && a.z == 0;
}

/* On the straight line between them. */
static inline vec3 vec3_between(vec3 from, vec3 to, float progress) {
    return vec3_add(from, vec3_scale(vec3_sub(to, from), progress));
}

static inline vec3 vec3_unit(vec3 a) {
    return vec3_scale(a, 1 / vec3_length(a));
}

/* Azimuth is positive to the left, elevation upwards. */
vec3 direction_of(float azimuth_deg, float elevation_deg);
float azimuth_deg_of(vec3 direction);
float elevation_deg_of(vec3 direction);

/* The same angle between -180 and 180. */
float wrap_deg(float angle_deg);

/* From the head's frame to the room's. Yaw + left, pitch + nose up, roll + right ear down. */
rotation rotation_of_head(float yaw_deg, float pitch_deg, float roll_deg);

/* The inverse of rotation_of_head(): yaw, pitch and roll, in that order. */
void rotation_angles_deg(rotation head, float angles_deg[3]);

/* From a quaternion of any length. False if that is 0 or not finite. */
bool rotation_of_quaternion(double w, double x, double y, double z, rotation *out);

/* `b` within the frame that `a` gives. */
rotation rotation_product(rotation a, rotation b);

static inline rotation rotation_inverse(rotation turn) {
    return (rotation){.w = turn.w, .axis = vec3_scale(turn.axis, -1)};
}

/* Where a direction in the room lies for that head. */
vec3 rotation_heard_from(rotation head, vec3 direction);

/* By the short way, at a constant rate. Exactly `from` at 0 and `to` at 1. */
rotation rotation_between(rotation from, rotation to, float progress);

float rotation_distance_deg(rotation a, rotation b);
bool rotation_equal(rotation a, rotation b);

#endif
