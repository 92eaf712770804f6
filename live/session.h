/* All of one live session. Sound flows along the top, and control comes up from below:
 *
 *     file -> feeder -> transport -+
 *                                  +-> mixer (a pinna_engine) -> device
 *     the device's live inputs ----+     ^
 *                                        |
 *     keys, OSC, opentrack, page ----> desk -> switcher
 *
 * The transport and the mixer run in the device's callback, on the audio thread. The feeder and the
 * switcher each have a thread for their slow work, and so have the page's survey and matcher. All
 * else is on the control thread. The audio thread never waits for any of the others.
 *
 * session_open.c builds a session, session.c runs it, and session_close.c ends it. */
#ifndef PINNA_LIVE_SESSION_H
#define PINNA_LIVE_SESSION_H

#include "live/audio/device.h"
#include "live/control/desk.h"
#include "live/page/server.h"

struct live_session {
    arena pool;
    const pinna_settings *settings;
    pinna_scene *input; /* NULL for live inputs */
    bool is_sink;       /* they are those of a device in PipeWire */
    warning_list warnings;
    text description;
    scene model; /* with its waypoints at the device's rate, in a pool of its own */

    device *output;
    feeder *feeder; /* NULL for live inputs */
    mixer mixer;

    desk desk;
    page_server page;
    int osc_fd;       /* or NO_FILE */
    int opentrack_fd; /* or NO_FILE */
    size_t ignored_packets;
};

/* NULL on failure. */
live_session *session_open(pinna_scene *input, const pinna_settings *settings,
                           const live_options *options, diag *log);

/* Checks the options that choose the device, and counts its live inputs. */
bool session_read_device_options(const live_session *self, const live_options *options,
                                 size_t *input_count, diag *log);
bool session_open_device(live_session *self, const live_options *options, size_t input_count,
                         diag *log);

bool session_open_sockets(live_session *self, const live_options *options, diag *log);

/* Fills in its title and description, and warns of options that have no effect. */
void session_introduce(live_session *self, const live_options *options, diag *log);

/* Once the desk has its meter and the feeder has started, and before the device does. */
bool session_start_analysis(live_session *self, diag *log);

/* After the device has closed, and before the feeder stops. It need not have been started. */
void session_stop_analysis(live_session *self);

/* Fails unless the engine can run at the device's rate. */
bool session_check_rate(int rate_hz, diag *log);

/* Follows the device to a new rate or into idleness, and tells it of a new delay. */
bool session_follow_device(live_session *self, diag *log);

/* Stops the sound at once. The session may be half built. NULL is allowed. */
void session_destroy(live_session *self);

#endif
