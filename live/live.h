/* Live playback, for the command. It is no part of the installed library, whose hosts have the
 * engine and their own devices.
 *
 * All calls come from one thread, the control thread, which also serves OSC and the page while it
 * is in live_poll(). live/session.h shows the parts and their threads. */
#ifndef PINNA_LIVE_LIVE_H
#define PINNA_LIVE_LIVE_H

#include "pinna/pinna.h"

enum { LIVE_MOST_ALSO = 16 }; /* how often --also may be given */

enum { LIVE_MOST_IDLE = 32 };

/* An option that was given and has no effect. The session warns of it. */
typedef struct live_idle_option {
    const char *name;
    const char *reason;
} live_idle_option;

/* Texts are as the command line has them, and NULL if not given. */
typedef struct live_options {
    const char *output;
    const char *device;
    const char *inputs;
    const char *osc;
    const char *opentrack;
    const char *ui;
    const char *bind;
    const char *tracker;
    const char *invert;
    const char *record_head;
    const char *also[LIVE_MOST_ALSO];
    size_t also_count;
    bool is_sink; /* the inputs are those of a device in PipeWire, in the settings' layout */
    bool loop;
    bool paused;
    live_idle_option idle[LIVE_MOST_IDLE];
    size_t idle_count;
} live_options;

typedef enum live_tracker {
    LIVE_NO_TRACKER,
    LIVE_TRACKER_AWAITED,
    LIVE_TRACKER_HEARD,
    LIVE_TRACKER_SILENT
} live_tracker;

typedef struct live_status {
    double position_s;
    double length_s; /* where playing ends; negative if that is not known */
    double peaks[2]; /* of falling meters; 1 is full scale */
    double load;     /* the fraction of real time that rendering takes */
    double blend;
    double yaw_deg;
    unsigned long long late_blocks;
    unsigned long long drop_outs;
    unsigned long long own_drop_outs; /* a sink's, for which no busy machine is to blame */
    live_tracker tracker;
    bool paused;
    bool limiting;
    bool switching; /* another method, HRTF or room is being prepared */
    bool idle;      /* nothing plays into the sink */
    bool finished;
} live_status;

typedef struct live_session live_session;

/* `scene` is NULL for live inputs. It and the settings must outlive the session. */
pinna_status live_open(pinna_scene *scene, const pinna_settings *settings,
                       const live_options *options, live_session **session, pinna_error *error);

/* What is playing where, as printable lines. */
const char *live_describe(const live_session *session);

/* Serves the network for up to `wait_s`, or until `fd` (which may be negative) can be read. A
 * sink returns early if a signal comes. Fails if the device or the file has. */
pinna_status live_poll(live_session *session, double wait_s, int fd, pinna_error *error);

void live_read_status(const live_session *session, live_status *out);

/* "pause" and "loop" (0 or 1), "seek" (seconds), "blend" and "recentre". False if it cannot be
 * done. */
bool live_command(live_session *session, const char *name, double value);

/* Fades out, and saves the head's recording. `report` may be NULL. */
pinna_status live_close(live_session *session, pinna_report **report, pinna_error *error);

pinna_status live_list_devices(pinna_report **report, pinna_error *error);
pinna_status live_list_sink_outputs(pinna_report **report, pinna_error *error);

/* Gives the settings a sink's usual layout, unless they have one. */
pinna_status live_choose_sink_layout(pinna_settings *settings, pinna_error *error);

/* A blind knock-out among the SOFA sets of a folder. */
typedef struct live_pick live_pick;

/* `most` is the text of --sets, or NULL for 16. That many sets are drawn at random. */
pinna_status live_pick_open(const char *folder, const char *most, const pinna_settings *settings,
                            const live_options *options, live_pick **pick, pinna_error *error);
live_session *live_pick_session(live_pick *pick);

/* The comparison at hand, from 1, and how many there are. False once there is a winner. */
bool live_pick_progress(const live_pick *pick, size_t *number, size_t *count);

/* Plays side 0 or 1 of it. */
void live_pick_listen(live_pick *pick, int side);

/* Keeps the side that is playing. False, with no change, until both have been heard. */
bool live_pick_choose(live_pick *pick);

/* The report names the winner, or those still in if it was given up. */
pinna_status live_pick_close(live_pick *pick, pinna_report **report, pinna_error *error);

#endif
