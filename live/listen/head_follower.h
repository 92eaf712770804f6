/* A listening test's head tracker, and the sockets that it speaks to. Of OSC, only a tracker's
 * messages and /pinna/recentre are taken: nothing from outside may change a condition. */
#ifndef PINNA_LIVE_LISTEN_HEAD_FOLLOWER_H
#define PINNA_LIVE_LISTEN_HEAD_FOLLOWER_H

#include "live/control/tracker.h"
#include "live/live.h"

typedef struct head_follower {
    tracker pose;
    int osc_fd;       /* or NO_FILE */
    int opentrack_fd; /* or NO_FILE */
    live_tracker state;
    double frame_began_s; /* of the tracker's latest frame, which may be several messages */
    double glide_s;       /* in which its pose is to be reached */
    bool has_moved;       /* whoever passes the pose on clears it */
} head_follower;

/* Adds a line for each port to `description`. Close it even if this fails. */
bool head_follower_open(head_follower *self, const live_options *options, text *description,
                        diag *log);

/* Takes what has arrived, and notices a tracker's silence. It never waits. */
void head_follower_poll(head_follower *self, diag *log);

/* Makes the present pose the front, and the present position the seat. */
void head_follower_recentre(head_follower *self);

void head_follower_close(head_follower *self);

#endif
