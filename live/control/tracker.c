#include "live/control/tracker.h"

#include <string.h>

#include "base/nearest.h"
#include "base/numeric.h"

#define LARGEST_VALUE 1e6
#define NXOSC_SILENT_S 0.5
enum { AXES = 3, NXOSC_REPEATS = 3 };

static bool read_convention(tracker *self, const char *name, diag *log) {
    static const char *const names[] = {[TRACKER_AUTO] = "auto",
                                        [TRACKER_SPARTA] = "sparta",
                                        [TRACKER_NVSONIC] = "nvsonic",
                                        [TRACKER_OPENTRACK] = "opentrack",
                                        [TRACKER_INVERSE] = "inverse"};

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (text_same(name, names[i])) {
            self->convention = (tracker_convention)i;
            return true;
        }
    }

    return FAIL(log, PINNA_ERROR_ARGUMENT,
                "--tracker takes auto, sparta, nvsonic, opentrack or inverse, not \"%s\"%s", name,
                nearest_among(name, "auto|sparta|nvsonic|opentrack|inverse").text);
}

/* AXES, if the word names none. */
static size_t find_axis(const char *word, size_t length) {
    static const char *const names[AXES] = {"yaw", "pitch", "roll"};

    for (size_t axis = 0; axis < AXES; axis++)
        if (strlen(names[axis]) == length && strncmp(word, names[axis], length) == 0)
            return axis;

    return AXES;
}

static bool read_inverted_axes(tracker *self, const char *list, diag *log) {
    for (const char *rest = list; *rest;) {
        size_t length = strcspn(rest, ",");
        size_t axis = find_axis(rest, length);
        if (axis == AXES)
            return FAIL(log, PINNA_ERROR_ARGUMENT,
                        "--invert takes yaw, pitch or roll, with commas between; not \"%s\"", list);

        self->signs[axis] = -1;
        rest += length;
        if (*rest == ',')
            rest++;
    }

    return true;
}

bool tracker_init(tracker *self, const char *convention, const char *inverted, diag *log) {
    *self = (tracker){.convention = TRACKER_AUTO,
                      .signs = {1, 1, 1},
                      .raw = ROTATION_NONE,
                      .centre = ROTATION_NONE,
                      .values = {[POSE_AMBISONIC_QUATERNION] = {1}, [POSE_SCENE_QUATERNION] = {1}},
                      .nxosc_heard_s = -INFINITY};

    if (convention && !read_convention(self, convention, log))
        return false;
    if (inverted && !read_inverted_axes(self, inverted, log))
        return false;
    return true;
}

static bool are_in_range(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (isnan(values[i]) || fabs(values[i]) > LARGEST_VALUE)
            return false;

    return true;
}

static void take_pose(tracker *self, rotation pose) {
    self->raw = self->convention == TRACKER_INVERSE ? rotation_inverse(pose) : pose;
}

/* Nxosc ends each frame with /SceneRotator/yaw, pitch and roll, which repeat the head's pose where
 * other senders give the scene's. The count covers a frame that is read slowly, and the time covers
 * one whose start was lost. Both run out, so that another sender can follow. */
static bool passes_over_nxosc_repeat(tracker *self, const pose_message *message, double now_s) {
    if (message->format != POSE_SCENE_ANGLES || message->count != 1)
        return false;

    if (self->nxosc_repeats_due > 0) {
        self->nxosc_repeats_due--;
        return true;
    }
    return now_s - self->nxosc_heard_s < NXOSC_SILENT_S;
}

bool tracker_take_osc(tracker *self, const char *address, const double *values, size_t count,
                      double now_s) {
    const pose_message *message = pose_message_find(address, self->convention);
    if (!message || count != message->count || !are_in_range(values, count))
        return false;
    if (passes_over_nxosc_repeat(self, message, now_s))
        return true;

    double merged[POSE_MOST_VALUES];
    memcpy(merged, self->values[message->format], sizeof merged);
    memcpy(merged + message->first, values, count * sizeof *values);

    /* A quaternion that comes one number at a time may pass through zero on its way. */
    rotation pose;
    if (pose_decode(message->format, merged, &pose))
        take_pose(self, pose);
    else if (count > 1)
        return false;
    memcpy(self->values[message->format], merged, sizeof merged);

    if (message->format == POSE_NXOSC_QUATERNION || message->format == POSE_NXOSC_ANGLES) {
        self->nxosc_heard_s = now_s;
        self->nxosc_repeats_due = NXOSC_REPEATS;
    }
    return true;
}

bool tracker_take_opentrack(tracker *self, const void *packet, size_t bytes) {
    double values[2 * AXES]; /* a position, and then the angles */
    if (bytes != OPENTRACK_BYTES)
        return false;
    memcpy(values, packet, sizeof values);

    rotation pose;
    if (!are_in_range(values, COUNT_OF(values)) ||
        !pose_decode(POSE_OPENTRACK_ANGLES, values + AXES, &pose))
        return false;

    take_pose(self, pose);
    self->raw_position_m = position_decode_opentrack(values);
    return true;
}

static rotation signed_pose(const tracker *self) {
    bool inverts = self->signs[0] < 0 || self->signs[1] < 0 || self->signs[2] < 0;
    if (!inverts)
        return self->raw;

    float angles_deg[AXES];
    rotation_angles_deg(self->raw, angles_deg);
    return rotation_of_head(self->signs[0] * angles_deg[0], self->signs[1] * angles_deg[1],
                            self->signs[2] * angles_deg[2]);
}

rotation tracker_pose(const tracker *self) {
    return rotation_product(self->centre, signed_pose(self));
}

vec3 tracker_position_m(const tracker *self) {
    vec3 moved_m = vec3_sub(self->raw_position_m, self->raw_anchor_m);
    return vec3_add(self->anchor_m, rotation_heard_from(rotation_inverse(self->centre), moved_m));
}

void tracker_return_to_seat(tracker *self) {
    self->anchor_m = (vec3){0};
    self->raw_anchor_m = self->raw_position_m;
}

void tracker_set_pose(tracker *self, rotation pose) {
    self->anchor_m = tracker_position_m(self);
    self->raw_anchor_m = self->raw_position_m;
    self->centre = rotation_product(pose, rotation_inverse(signed_pose(self)));
}
