/* Made-up scans, and the exact HRTF of a ball. They are in millimetres, with x to the front, y to
 * the left and z up. Each lives until the tests end, and none is changed by a function here. */
#ifndef PINNA_TESTS_SUPPORT_SCANS_H
#define PINNA_TESTS_SUPPORT_SCANS_H

#include "formats/mesh/mesh.h"
#include "hrtf/set.h"
#include "support/files.h"

/* Its triangles are wound either way, as are those of the head. */
triangle_mesh scan_ball(float radius_mm);
triangle_mesh scan_cube(float side_mm);

/* A skull with a jaw, a neck, a nose and two pinnae. */
triangle_mesh scan_head(void);
#define SCAN_LEFT_EAR_MM ((vec3){0, 66, 0})
#define SCAN_RIGHT_EAR_MM ((vec3){0, -66, 0})
#define SCAN_NOSE_MM ((vec3){124, 0, -15})

/* A point becomes `shift` + `scale` times its coordinates along these axes. */
typedef struct scan_move {
    vec3 axes[3];
    float scale;
    vec3 shift;
} scan_move;

scan_move scan_turn(float yaw_deg, float pitch_deg, float roll_deg);
vec3 scan_moved_point(vec3 point, scan_move move);
triangle_mesh scan_moved(triangle_mesh mesh, scan_move move);
triangle_mesh scan_scaled(triangle_mesh mesh, float scale, vec3 shift);

/* In metres, with y up, z to the front and the origin on the floor, as in docs/guides/scan.md. */
triangle_mesh scan_as_from_phone(triangle_mesh mesh);

triangle_mesh scan_joined(triangle_mesh a, triangle_mesh b);

/* Without the triangles whose first corner lies in that ball. */
triangle_mesh scan_punched(triangle_mesh mesh, vec3 centre, float radius);

/* With a dozen holes of that radius in the scalp. */
triangle_mesh scan_with_holes(triangle_mesh mesh, float radius_mm);

const char *scan_save_obj(const char *path, triangle_mesh mesh);

/* "X,Y,Z" */
const char *scan_point_text(vec3 point);

hrtf_set scan_read_set(const char *path);

/* Over directions and ears, in the third octaves from 100 Hz that are centred up to `top_hz`. */
typedef struct scan_error {
    double rms_db;
    double worst_band_db; /* the RMS in that band alone */
    double itd_us;        /* the largest error of the phase delay between the ears, at 500 Hz */
} scan_error;

/* The sets have the same directions, of which every `stride`th is taken. */
scan_error scan_difference(const hrtf_set *a, const hrtf_set *b, double top_hz, size_t stride);

/* Against a rigid sphere with its ears at these points, for sources at 1 m. */
scan_error scan_error_from_sphere(const hrtf_set *set, const vec3 ears_mm[2], double top_hz,
                                  size_t stride);

#endif
