#include "scene/cube.h"

#include "base/numeric.h"

#define RIM_ELEVATION_DEG 30.0F

enum { WALL_MARKS = 5 };

/* The azimuths at front centre, front corner, side, rear corner and rear centre. */
static void wall_marks(float height, float marks_deg[WALL_MARKS]) {
    marks_deg[0] = 0;
    marks_deg[1] = lerpf(30, 45, height);
    marks_deg[2] = 90;
    marks_deg[3] = 135;
    marks_deg[4] = 180;
}

polar polar_of_cube(vec3 point) {
    float across = fabsf(point.x), along = fabsf(point.y), up = fabsf(point.z);
    float radius = MAX(across, along), distance = MAX(radius, up);
    if (radius < 1e-9F)
        return (polar){0, up < 1e-9F ? 0 : copysignf(90, point.z), distance};

    /* How far round the walls, from 0 in front to 4 behind. */
    float round = across >= along ? 2 - point.y / across
                                  : (point.y > 0 ? across / along : 4 - across / along);
    float marks[WALL_MARKS];
    wall_marks(up / distance, marks);
    int mark = MIN((int)round, WALL_MARKS - 2);
    float azimuth = lerpf(marks[mark], marks[mark + 1], round - (float)mark);
    float elevation =
        up <= radius ? RIM_ELEVATION_DEG * up / radius : lerpf(90, RIM_ELEVATION_DEG, radius / up);
    return (polar){point.x > 0 ? -azimuth : azimuth, copysignf(elevation, point.z), distance};
}

vec3 cube_of_polar(polar position) {
    float azimuth = wrap_deg(position.azimuth_deg), elevation = fabsf(position.elevation_deg);
    float up = MIN(elevation / RIM_ELEVATION_DEG, 1);
    float radius = MIN((90 - elevation) / (90 - RIM_ELEVATION_DEG), 1);
    float marks[WALL_MARKS];
    wall_marks(up, marks);
    int mark = 0;
    while (mark < WALL_MARKS - 2 && fabsf(azimuth) > marks[mark + 1])
        mark++;
    float round = (float)mark + (fabsf(azimuth) - marks[mark]) / (marks[mark + 1] - marks[mark]);
    float across = MIN(MIN(round, 4 - round), 1);
    vec3 point = {copysignf(across * radius, -azimuth), clampf(2 - round, -1, 1) * radius,
                  copysignf(up, position.elevation_deg)};
    return vec3_scale(point, position.distance);
}
