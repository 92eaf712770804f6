/* The head's pose, from whichever tracker speaks. The newest pose wins. */
#ifndef PINNA_LIVE_CONTROL_TRACKER_H
#define PINNA_LIVE_CONTROL_TRACKER_H

#include "base/diag.h"
#include "live/control/tracker_formats.h"

enum { OPENTRACK_BYTES = 48 }; /* six doubles */

typedef struct tracker {
    tracker_convention convention;
    float signs[3];  /* of yaw, pitch and roll; -1 for those that --invert names */
    rotation raw;    /* the latest pose, before the signs and the centre */
    rotation centre; /* what recentring has added */

    /* Only opentrack gives a position. It counts from where the centre last moved. */
    vec3 raw_position_m; /* the latest, in the tracker's own frame */
    vec3 raw_anchor_m;   /* the same when the centre last moved */
    vec3 anchor_m;       /* where the listener was then */

    /* Each format's latest numbers, since some senders give them one message at a time. */
    double values[POSE_FORMAT_COUNT][POSE_MOST_VALUES];

    /* When Nxosc was last heard, and how many messages of that frame are still to come. */
    double nxosc_heard_s;
    int nxosc_repeats_due;
} tracker;

/* Either text may be NULL. */
bool tracker_init(tracker *self, const char *convention, const char *inverted, diag *log);

/* These return false, and change nothing, for what is no tracker's message. */
bool tracker_take_osc(tracker *self, const char *address, const double *values, size_t count,
                      double now_s);
bool tracker_take_opentrack(tracker *self, const void *packet, size_t bytes);

/* After recentring and inversion. */
rotation tracker_pose(const tracker *self);
vec3 tracker_position_m(const tracker *self);

/* Moves the centre so that the pose is this one now. The position stays, and its axes turn too. */
void tracker_set_pose(tracker *self, rotation pose);

/* Makes the present position the seat. */
void tracker_return_to_seat(tracker *self);

#endif
