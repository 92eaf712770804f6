/* One instance's side of head tracking: its controls on the audio thread, and its joining and
 * leaving of a hub on the worker. */
#ifndef PINNA_PLUGINS_TRACKING_H
#define PINNA_PLUGINS_TRACKING_H

#include "plugins/host_log.h"
#include "plugins/ports.h"
#include "plugins/tracker_hub.h"

typedef struct tracking {
    follower member;
    atomic_uint wanted_port_number;  /* from the audio thread; 0 for none */
    atomic_uint refused_port_number; /* from the worker; likewise */

    /* The worker's own. */
    unsigned joined_port_number;

    /* The audio thread's own. */
    unsigned shown_port_number; /* on the control */
    double waited_s;            /* since that changed, or since the worker was last asked */
    bool is_button_down;
    tracked_pose pose;
} tracking;

/* If memory runs out, the pool's `failed` tells. */
void tracking_open(tracking *self, arena *pool);
void tracking_close(tracking *self);

/* For the audio thread, before `span_s` of sound. `is_first` is for the first sound after
 * activation. Returns whether tracking_work() is needed. Real-time safe. */
bool tracking_update(tracking *self, const float values[CONTROL_COUNT], double span_s,
                     bool is_first);

/* For the audio thread. */
tracking_status tracking_status_of(const tracking *self);

/* For the worker. */
void tracking_work(tracking *self, const host_log *log);

#endif
