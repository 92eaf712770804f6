#include "live/control/tracker.h"

#include <string.h>

#include "base/nearest.h"
#include "base/numeric.h"

#define LARGEST_DEG 1e6

/* The first few may also come one number at a time. */
typedef enum family {
    ANGLES,
    QUATERNION,
    SCENE_ANGLES,
    SCENE_QUATERNION,
    ADM_ANGLES,
    BRIDGE,
    BRIDGE_ANGLES,
    NX_QUATERNION,
    NX_ANGLES
} family;

static const struct {
    const char *address;
    family kind;
    size_t first, count;
} MESSAGES[] = {{"/ypr", ANGLES, 0, 3},
                {"/yaw", ANGLES, 0, 1},
                {"/pitch", ANGLES, 1, 1},
                {"/roll", ANGLES, 2, 1},
                {"/quaternion", QUATERNION, 0, 4},
                {"/quaternions", QUATERNION, 0, 4},
                {"/qw", QUATERNION, 0, 1},
                {"/qx", QUATERNION, 1, 1},
                {"/qy", QUATERNION, 2, 1},
                {"/qz", QUATERNION, 3, 1},
                {"/adm/lis/ypr", ADM_ANGLES, 0, 3},
                {"/bridge/quat", BRIDGE, 0, 4},
                {"/rendering/htrpy", BRIDGE_ANGLES, 0, 3},
                {"/nxosc/quaternion", NX_QUATERNION, 0, 4},
                {"/nxosc/xyz", NX_ANGLES, 0, 3}};

bool tracker_init(tracker *self, const char *convention, const char *inverted, diag *log) {
    static const char *const conventions[] = {"auto", "sparta", "nvsonic", "opentrack", "inverse"};
    static const char *const axes[] = {"yaw", "pitch", "roll"};
    *self = (tracker){TRACKER_AUTO,
                      {1, 1, 1},
                      ROTATION_NONE,
                      ROTATION_NONE,
                      {[QUATERNION] = {1}, [SCENE_QUATERNION] = {1}}};
    while (convention && !text_same(convention, conventions[self->convention]))
        if (++self->convention == COUNT_OF(conventions))
            return FAIL(log, PINNA_ERROR_ARGUMENT,
                        "--tracker takes auto, sparta, nvsonic, opentrack or inverse, not \"%s\"%s",
                        convention,
                        nearest_among(convention, "auto|sparta|nvsonic|opentrack|inverse").text);
    for (const char *rest = inverted; rest && *rest; rest += *rest == ',') {
        size_t length = strcspn(rest, ","), axis = 0;
        while (axis < 3 && (strlen(axes[axis]) != length || strncmp(rest, axes[axis], length) != 0))
            axis++;
        if (axis == 3)
            return FAIL(log, PINNA_ERROR_ARGUMENT,
                        "--invert takes yaw, pitch or roll, with commas between; not \"%s\"",
                        inverted);
        self->signs[axis] = -1;
        rest += length;
    }
    return true;
}

static rotation of_angles(double yaw_deg, double pitch_deg, double roll_deg) {
    return rotation_of_head((float)yaw_deg, (float)pitch_deg, (float)roll_deg);
}

/* Ambisonic axes are front, left and up; a scene's rotation is the inverse of the head's. */
static bool pose_of(const tracker *self, family kind, const double *v, rotation *out) {
    switch (kind) {
    case ANGLES:
        *out = of_angles(
            self->convention == TRACKER_NVSONIC || self->convention == TRACKER_OPENTRACK ? -v[0]
                                                                                         : v[0],
            self->convention == TRACKER_SPARTA ? -v[1] : v[1], v[2]);
        return true;
    case ADM_ANGLES: *out = of_angles(v[0], v[1], v[2]); return true;
    case SCENE_ANGLES: *out = rotation_inverse(of_angles(v[0], -v[1], v[2])); return true;
    case BRIDGE_ANGLES: *out = of_angles(-v[2], v[1], v[0]); return true;
    case NX_ANGLES: *out = of_angles(v[1], v[0], -v[2]); return true;
    case QUATERNION: return rotation_of_quaternion(v[0], -v[2], v[1], v[3], out);
    case SCENE_QUATERNION: return rotation_of_quaternion(v[0], v[2], -v[1], -v[3], out);
    case NX_QUATERNION: return rotation_of_quaternion(v[3], v[0], -v[2], v[1], out);
    default:
        return self->convention == TRACKER_OPENTRACK
                   ? rotation_of_quaternion(v[0], v[1], -v[3], -v[2], out)
                   : rotation_of_quaternion(v[0], v[1], v[2], v[3], out);
    }
}

static bool are_sound(const double *values, size_t count) {
    bool sound = true;
    for (size_t i = 0; i < count; i++)
        sound &= fabs(values[i]) <= LARGEST_DEG;
    return sound;
}

static void take(tracker *self, rotation pose) {
    self->raw = self->convention == TRACKER_INVERSE ? rotation_inverse(pose) : pose;
}

bool tracker_take_osc(tracker *self, const char *address, const double *values, size_t count) {
    static const char scene[] = "/SceneRotator";
    bool of_scene = !strncmp(address, scene, strlen(scene));
    address += of_scene ? strlen(scene) : 0;
    for (size_t i = 0; i < COUNT_OF(MESSAGES) && are_sound(values, count); i++) {
        family kind = MESSAGES[i].kind;
        if (count != MESSAGES[i].count || strcmp(address, MESSAGES[i].address) != 0 ||
            (of_scene && kind > QUATERNION))
            continue;
        kind = of_scene ? kind + SCENE_ANGLES : kind;
        double whole[4] = {0}, *parts = (size_t)kind < TRACKER_FAMILIES ? self->parts[kind] : whole;
        rotation pose;
        memcpy(parts + MESSAGES[i].first, values, count * sizeof *values);
        if (!pose_of(self, kind, parts, &pose))
            return false;
        take(self, pose);
        return true;
    }
    return false;
}

bool tracker_take_opentrack(tracker *self, const void *packet, size_t bytes) {
    double values[6]; /* x, y and z, which are not used; yaw to the right, pitch and roll */
    if (bytes != OPENTRACK_BYTES || !are_sound(memcpy(values, packet, sizeof values), 6))
        return false;
    take(self, of_angles(-values[3], values[4], values[5]));
    return true;
}

static rotation with_signs(const tracker *self, rotation pose) {
    float angles_deg[3];
    if (self->signs[0] + self->signs[1] + self->signs[2] == 3)
        return pose;
    rotation_angles_deg(pose, angles_deg);
    return rotation_of_head(self->signs[0] * angles_deg[0], self->signs[1] * angles_deg[1],
                            self->signs[2] * angles_deg[2]);
}

rotation tracker_pose(const tracker *self) {
    return rotation_product(self->centre, with_signs(self, self->raw));
}

void tracker_set_pose(tracker *self, rotation pose) {
    self->centre = rotation_product(pose, rotation_inverse(with_signs(self, self->raw)));
}
