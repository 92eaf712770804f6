/* Trackers disagree on axes, signs and the order of rotations, and some share an address. Each
 * meaning here is derived from the source of a program that sends or takes the message:
 *
 *   opentrack  proto-udp and proto-osc; the sign of roll is from tracker-steamvr and fttypes.h,
 *              and the position's axes and unit from tracker-steamvr and proto-simconnect
 *   nvsonic    Bridge.cpp and presets.xml of its OSC bridge
 *   Nxosc      nx_protocol.py of nx-bridge, which reproduces its output
 *   IEM        SceneRotator's PluginProcessor.cpp, with its default order of rotations
 */
#include "live/control/tracker_formats.h"

#include <string.h>

#include "base/numeric.h"

/* Each list ends with a NULL address. */
static const pose_message USUAL_MESSAGES[] = {
    {"/ypr", POSE_ANGLES, 0, 3},
    {"/yaw", POSE_ANGLES, 0, 1},
    {"/pitch", POSE_ANGLES, 1, 1},
    {"/roll", POSE_ANGLES, 2, 1},
    {"/adm/lis/ypr", POSE_ANGLES, 0, 3},
    {"/quaternion", POSE_AMBISONIC_QUATERNION, 0, 4},
    {"/quaternions", POSE_AMBISONIC_QUATERNION, 0, 4},
    {"/qw", POSE_AMBISONIC_QUATERNION, 0, 1},
    {"/qx", POSE_AMBISONIC_QUATERNION, 1, 1},
    {"/qy", POSE_AMBISONIC_QUATERNION, 2, 1},
    {"/qz", POSE_AMBISONIC_QUATERNION, 3, 1},
    {"/SceneRotator/ypr", POSE_SCENE_ANGLES, 0, 3},
    {"/SceneRotator/yaw", POSE_SCENE_ANGLES, 0, 1},
    {"/SceneRotator/pitch", POSE_SCENE_ANGLES, 1, 1},
    {"/SceneRotator/roll", POSE_SCENE_ANGLES, 2, 1},
    {"/SceneRotator/quaternion", POSE_SCENE_QUATERNION, 0, 4},
    {"/SceneRotator/quaternions", POSE_SCENE_QUATERNION, 0, 4},
    {"/SceneRotator/qw", POSE_SCENE_QUATERNION, 0, 1},
    {"/SceneRotator/qx", POSE_SCENE_QUATERNION, 1, 1},
    {"/SceneRotator/qy", POSE_SCENE_QUATERNION, 2, 1},
    {"/SceneRotator/qz", POSE_SCENE_QUATERNION, 3, 1},
    {"/bridge/quat", POSE_QUATERNION, 0, 4},
    {"/rendering/htrpy", POSE_SALTE_ANGLES, 0, 3},
    {"/nxosc/quaternion", POSE_NXOSC_QUATERNION, 0, 4},
    {"/nxosc/xyz", POSE_NXOSC_ANGLES, 0, 3},
    {.address = NULL},
};

static const pose_message SPARTA_MESSAGES[] = {
    {"/ypr", POSE_SPARTA_ANGLES, 0, 3},
    {"/yaw", POSE_SPARTA_ANGLES, 0, 1},
    {"/pitch", POSE_SPARTA_ANGLES, 1, 1},
    {"/roll", POSE_SPARTA_ANGLES, 2, 1},
    {.address = NULL},
};

/* Its presets turn the bridge's own angles into the receiver's. No preset sends single angles in
 * degrees, so those are taken to be the bridge's own. */
static const pose_message NVSONIC_MESSAGES[] = {
    {"/ypr", POSE_SPARTA_ANGLES, 0, 3},
    {"/yaw", POSE_NVSONIC_ANGLES, 0, 1},
    {"/pitch", POSE_NVSONIC_ANGLES, 1, 1},
    {"/roll", POSE_NVSONIC_ANGLES, 2, 1},
    {"/quaternions", POSE_UNITY_QUATERNION, 0, 4},
    {.address = NULL},
};

static const pose_message OPENTRACK_MESSAGES[] = {
    {"/ypr", POSE_OPENTRACK_ANGLES, 0, 3},
    {"/yaw", POSE_OPENTRACK_ANGLES, 0, 1},
    {"/pitch", POSE_OPENTRACK_ANGLES, 1, 1},
    {"/roll", POSE_OPENTRACK_ANGLES, 2, 1},
    {"/bridge/quat", POSE_OPENTRACK_QUATERNION, 0, 4},
    {.address = NULL},
};

static const pose_message *find_in(const pose_message *list, const char *address) {
    for (const pose_message *message = list; message->address; message++)
        if (strcmp(address, message->address) == 0)
            return message;

    return NULL;
}

const pose_message *pose_message_find(const char *address, tracker_convention convention) {
    static const pose_message *const lists[] = {
        [TRACKER_AUTO] = USUAL_MESSAGES,      [TRACKER_SPARTA] = SPARTA_MESSAGES,
        [TRACKER_NVSONIC] = NVSONIC_MESSAGES, [TRACKER_OPENTRACK] = OPENTRACK_MESSAGES,
        [TRACKER_INVERSE] = USUAL_MESSAGES,
    };

    const pose_message *message = find_in(lists[convention], address);
    if (message)
        return message;
    return find_in(USUAL_MESSAGES, address);
}

static rotation of_angles(double yaw_deg, double pitch_deg, double roll_deg) {
    return rotation_of_head((float)yaw_deg, (float)pitch_deg, (float)roll_deg);
}

/* Nxosc's angles apply in the order yaw, roll, pitch, where all the others have roll last. */
static rotation of_nxosc_angles(double x_deg, double y_deg, double z_deg) {
    return rotation_product(of_angles(y_deg, 0, -z_deg), of_angles(0, x_deg, 0));
}

bool pose_decode(pose_format format, const double *values, rotation *head) {
    const double *v = values;

    /* A scene's rotation is the inverse of the head's. */
    switch (format) {
    case POSE_ANGLES: *head = of_angles(v[0], v[1], v[2]); return true;
    case POSE_SPARTA_ANGLES: *head = of_angles(v[0], -v[1], v[2]); return true;
    case POSE_OPENTRACK_ANGLES: *head = of_angles(-v[0], v[1], -v[2]); return true;
    case POSE_NVSONIC_ANGLES: *head = of_angles(-v[0], v[1], v[2]); return true;
    case POSE_SALTE_ANGLES: *head = of_angles(-v[2], v[1], v[0]); return true;
    case POSE_NXOSC_ANGLES: *head = of_nxosc_angles(v[0], v[1], v[2]); return true;
    case POSE_SCENE_ANGLES: *head = rotation_inverse(of_angles(v[0], -v[1], v[2])); return true;
    case POSE_QUATERNION: return rotation_of_quaternion(v[0], v[1], v[2], v[3], head);
    case POSE_AMBISONIC_QUATERNION: return rotation_of_quaternion(v[0], -v[2], v[1], v[3], head);
    case POSE_SCENE_QUATERNION: return rotation_of_quaternion(v[0], v[2], -v[1], -v[3], head);
    case POSE_OPENTRACK_QUATERNION: return rotation_of_quaternion(v[0], v[1], v[3], -v[2], head);
    case POSE_UNITY_QUATERNION: return rotation_of_quaternion(v[0], -v[1], -v[3], -v[2], head);
    case POSE_NXOSC_QUATERNION: return rotation_of_quaternion(v[3], v[0], -v[2], v[1], head);
    default: return false;
    }
}

vec3 position_decode_opentrack(const double values_cm[3]) {
    const double metres_per_cm = 0.01;
    return (vec3){.x = (float)(-values_cm[0] * metres_per_cm),
                  .y = (float)(-values_cm[2] * metres_per_cm),
                  .z = (float)(values_cm[1] * metres_per_cm)};
}
