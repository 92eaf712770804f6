/* What the numbers in each head tracker's messages mean. */
#ifndef PINNA_LIVE_CONTROL_TRACKER_FORMATS_H
#define PINNA_LIVE_CONTROL_TRACKER_FORMATS_H

#include "base/geometry.h"

/* What --tracker names. It settles the addresses that senders use in different ways. */
typedef enum tracker_convention {
    TRACKER_AUTO,
    TRACKER_SPARTA,
    TRACKER_NVSONIC,
    TRACKER_OPENTRACK,
    TRACKER_INVERSE
} tracker_convention;

/* Angles are degrees. Unless it says otherwise, each is the head's pose, with yaw + left, pitch +
 * nose up and roll + right ear down, and a quaternion is w, x, y, z. */
typedef enum pose_format {
    POSE_ANGLES,
    POSE_SPARTA_ANGLES,        /* pitch + down */
    POSE_OPENTRACK_ANGLES,     /* yaw + right, roll + left ear down */
    POSE_NVSONIC_ANGLES,       /* yaw + right */
    POSE_SALTE_ANGLES,         /* roll, pitch, then yaw + right */
    POSE_NXOSC_ANGLES,         /* about x right, y up and z back */
    POSE_SCENE_ANGLES,         /* as SPARTA's, but of the scene */
    POSE_QUATERNION,           /* x right, y front, z up */
    POSE_AMBISONIC_QUATERNION, /* x front, y left, z up */
    POSE_SCENE_QUATERNION,     /* the same, but of the scene */
    POSE_OPENTRACK_QUATERNION, /* x right, y down, z front */
    POSE_UNITY_QUATERNION,     /* x right, y up, z front, which is left-handed */
    POSE_NXOSC_QUATERNION,     /* x right, y up, z back, then w */
    POSE_FORMAT_COUNT
} pose_format;

enum { POSE_MOST_VALUES = 4 };

/* A message holds `count` of a format's numbers, from number `first` on. */
typedef struct pose_message {
    const char *address;
    pose_format format;
    size_t first;
    size_t count;
} pose_message;

/* NULL if the address is no tracker's. */
const pose_message *pose_message_find(const char *address, tracker_convention convention);

/* The head's rotation. False for a quaternion of no length. */
bool pose_decode(pose_format format, const double *values, rotation *head);

/* From opentrack's centimetres, with x left, y up and z back, to metres in the room's axes. */
vec3 position_decode_opentrack(const double values_cm[3]);

#endif
