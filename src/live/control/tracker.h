/* The head's pose, from whichever tracker speaks. The newest pose wins. */
#ifndef PINNA_LIVE_CONTROL_TRACKER_H
#define PINNA_LIVE_CONTROL_TRACKER_H

#include "base/diag.h"
#include "base/geometry.h"

typedef enum tracker_convention {
    TRACKER_AUTO,
    TRACKER_SPARTA,
    TRACKER_NVSONIC,
    TRACKER_OPENTRACK,
    TRACKER_INVERSE
} tracker_convention;

enum { TRACKER_FAMILIES = 4, OPENTRACK_BYTES = 48 };

typedef struct tracker {
    tracker_convention convention;
    float signs[3];
    rotation raw, centre;
    double parts[TRACKER_FAMILIES][4]; /* of messages that send one number at a time */
} tracker;

/* Either text may be NULL. */
bool tracker_init(tracker *self, const char *convention, const char *inverted, diag *log);

/* These return false, and change nothing, for what is no pose. */
bool tracker_take_osc(tracker *self, const char *address, const double *values, size_t count);
bool tracker_take_opentrack(tracker *self, const void *packet, size_t bytes);

/* After recentring and inversion. */
rotation tracker_pose(const tracker *self);

/* Moves the centre so that the pose is this one now. */
void tracker_set_pose(tracker *self, rotation pose);

#endif
