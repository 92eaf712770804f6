/* Head trackers for all the instances in a process. Only one socket can have a port, so the
 * instances that name a port share a *hub*: its socket, a thread that reads it, and one centre.
 * Each is a *follower*, and finds the newest pose in a mailbox of its own. */
#ifndef PINNA_PLUGINS_TRACKER_HUB_H
#define PINNA_PLUGINS_TRACKER_HUB_H

#include <stdint.h>

#include "base/diag.h"
#include "base/geometry.h"
#include "base/mailbox.h"

typedef struct tracked_pose {
    rotation head;
    bool is_live; /* the tracker has spoken within the last second */
} tracked_pose;

typedef struct follower {
    mailbox poses; /* a tracked_pose, for the audio thread */

    /* From the audio thread. */
    atomic_uint convention;    /* tracker_convention */
    atomic_uint inverted_axes; /* bits 0 to 2 are yaw, pitch and roll */
    atomic_bool wants_recentring;

    /* The hub's own. */
    struct tracker_hub *hub; /* NULL unless it follows one */
    struct follower *next;
} follower;

/* Opens the port on the loopback address, unless a hub has it. Not real-time safe. */
bool tracker_hub_join(follower *self, uint16_t port_number, diag *log);

/* Its last pose is straight ahead. The port is closed when its last follower has left. One that
 * follows no hub is allowed. Not real-time safe. */
void tracker_hub_leave(follower *self);

#endif
