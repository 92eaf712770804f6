/* What the browser player's JavaScript calls, and is called by.
 *
 * A page that is served with no special headers gets no shared memory, and so no threads. Each
 * worker has an instance of this program to itself, with the user's files in its file system:
 *
 *     page <-> the player's worker: a live session -> queue -> audio thread
 *                  ^            ^
 *                survey      matcher         check      save      (a worker each)
 *
 * The player's worker is the session's control thread, its feeder and its mixer in turn. All that
 * takes long is done by the others. What passes between two instances is a *parcel*: the bytes of a
 * struct with no pointer to the heap, which mean the same in both since the program is the same.
 *
 * A function that returns false, 0 or NULL for a failure leaves its cause in browser_error(). */
#ifndef PINNA_LIVE_BROWSER_BROWSER_H
#define PINNA_LIVE_BROWSER_BROWSER_H

#include <jansson.h>

#include "live/control/matcher.h"

/* Each period is a message to the audio thread and one back, which cost more than short ones are
 * worth. */
enum { BROWSER_PERIOD_FRAMES = 1024 };

typedef union browser_parcel {
    match_errand errand;
    pinna_settings settings;
} browser_parcel;

/* All that an instance holds. */
typedef struct browser_instance {
    pinna_settings *settings;
    pinna_scene *input;
    pinna_error error;
    browser_parcel parcel;
    survey *survey;
    matcher *twin_matcher;
    live_session *session;
    char *reply; /* the latest JSON that was handed out */
    float ears[2][BROWSER_PERIOD_FRAMES];
} browser_instance;

extern browser_instance browser;

/* In host.js. The last is called after each chunk that the survey reads. */

void host_warn(const char *message);
void host_progress(double done_s, double total_s);
void host_surveyed(void);

/* In instance.c. */

/* It comes before all else. */
bool browser_begin(void);
const char *browser_error(void);
bool browser_set(const char *name, const char *value);

/* Returns the master's rate. */
int browser_open(const char *path);

browser_parcel *browser_parcel_at(void);
size_t browser_parcel_bytes(void);

/* Takes the value over, which may be NULL. The text lasts until the next reply. */
const char *browser_reply(json_t *value);

/* Where the survey's figures lie and how far it has come, as JSON, and the way to set that. */
const char *browser_describe_survey(void);
void browser_set_survey(int stage, size_t sketched, size_t exact);

/* In player.c. */

/* Starts a session of the open master, paused. */
bool browser_play(void);

/* Renders a period: the left ear's samples, and then the right's. */
const float *browser_render(void);

/* To be called often. False once the file can no longer be read. */
bool browser_poll(unsigned drop_outs);

/* `name` is "state", "scene", "sound" or "waveform". These are the page's routes. */
const char *browser_read(const char *name);
bool browser_obey(const char *command);

/* A tracker's pose, with x right, y front and z up. */
void browser_track(double w, double x, double y, double z);
void browser_stop_tracking(void);

/* Adds a file to the choices of "hrtf" or "headphone-eq", and chooses it. An empty path is the
 * default. */
bool browser_offer(const char *setting, const char *path);

/* Making an engine holds the worker up, so the host fills the queue before it allows a change. */
bool browser_is_change_due(void);
void browser_change_sound(void);

/* These write or read the parcel. The first is false if no measurement is due. */
bool browser_write_errand(void);
void browser_end_errand(void);
void browser_write_heard_settings(void);

/* In jobs.c. All but the last three need an open master. */

bool browser_survey(void);
bool browser_run_errand(void);

/* Renders with the settings in the parcel. Returns the report's text. */
const char *browser_save(const char *path);

/* Returns JSON: the report's "figures", its "text" and its "page". */
const char *browser_check(const char *path);

/* Whether the settings give an engine. */
bool browser_try_sound(void);
bool browser_write_demo(const char *path);

#endif
