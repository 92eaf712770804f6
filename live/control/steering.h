/* Objects whose places come from ADM-OSC, and a listener who may move among them.
 *
 * Under the physical model of distance the listener *walks*: the engine is told the position, and
 * moves every source. Under the others, only the steered objects are moved, here. */
#ifndef PINNA_LIVE_CONTROL_STEERING_H
#define PINNA_LIVE_CONTROL_STEERING_H

#include "live/control/desk.h"

/* Gives the mixer a steered track's place and gain, after either may have changed. */
void steering_post(desk *self, desk_track *track);
void steering_post_all(desk *self);

/* ADM-OSC's position. It is brought within the cube, unless the listener walks. */
void steering_move_listener(desk *self, const double point[3]);

/* ADM-OSC's position and the tracker's together. It is the seat unless the listener walks. */
vec3 steering_position_m(const desk *self);

/* After the tracker's pose or position has changed: walks there, and records both at `time_s`. */
void steering_follow_head(desk *self, double time_s, double glide_s);

/* Says once what the listener's move has left behind. */
void steering_warn(desk *self, diag *log);

#endif
