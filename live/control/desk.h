/* The state that the keys, OSC and the page all act on, as on a mixing desk. It belongs to the
 * control thread, and passes each change on to the mixer's engine or transport. */
#ifndef PINNA_LIVE_CONTROL_DESK_H
#define PINNA_LIVE_CONTROL_DESK_H

#include "live/control/choices.h"
#include "live/control/head_recorder.h"
#include "live/control/switcher.h"
#include "live/control/tracker.h"
#include "live/live.h"

#define NO_TRACK SIZE_MAX
#define NO_SOURCE SIZE_MAX

enum { DESK_NAME_BYTES = 4 * 128 + 1 }; /* room for any 128 characters */

/* One track, or one live input. */
typedef struct desk_track {
    char name[DESK_NAME_BYTES];
    pinna_track_type type;
    size_t source; /* the first that plays it, or NO_SOURCE */
    float gain;    /* of its fader */
    bool is_muted;
    bool is_soloed;

    /* Once ADM-OSC steers it, `where` and `held_gain` have replaced the scene's trajectory. */
    bool is_steered;
    place where;
    float held_gain;          /* the scene's, when the steering began */
    float reference_distance; /* "dref", from 0 to 1: within it the level is constant */
    float full_distance_m;    /* "dmax": what a distance of 1 stands for; 0 until it is sent */
    double steered_s;         /* when it was last moved */
} desk_track;

typedef struct desk {
    mixer *mixer;
    const device *output;
    const scene *model; /* at the device's rate */
    double start_s;
    double end_s; /* negative if there is none */

    size_t track_count;
    desk_track *tracks;
    char title[DESK_NAME_BYTES];
    unsigned scene_version; /* rises when the page must ask for /scene again */
    vec3 listener;          /* ADM-OSC's: in the cube, or in metres if the listener can walk */
    double walked_s;        /* when that last moved */
    double walk_end_s;      /* when the listener will be there */
    bool has_told_of_walk;  /* what a walk leaves out has been warned of, if anything */
    double blend;

    tracker tracker;
    live_tracker tracker_state;
    double frame_began_s; /* the tracker's latest frame, which may be several messages */
    double frame_glide_s;
    head_recorder recorder;

    switcher switcher;
    choice_list choices[CHOICE_KINDS];
} desk;

/* In desk.c. */

/* The caller sets the output, the times, the title, the tracker, the recorder and the choices.
 * False if memory runs out. */
bool desk_init(desk *self, arena *pool, mixer *mix, const engine_request *request,
               const pinna_settings *settings, size_t track_count);

/* See live_command(). It also takes "mute" and "solo" for a track, which counts from 0, and the
 * setting of each list of choices, whose value is then a choice's number. */
bool desk_command(desk *self, const char *name, double value, size_t track);

/* After the tracker has taken a pose from a packet. */
void desk_follow_tracker(desk *self);

/* Follows an OSC message if it is a tracker's, and otherwise returns false. */
bool desk_take_tracker_message(desk *self, const char *address, const double *values, size_t count);

/* Turns the head by hand. A tracker goes on from there. False for absurd angles. */
bool desk_turn_head(desk *self, const double angles_deg[3]);

/* Gives the head, the blend, the gains and the steered places to a mixer that has been retuned. */
void desk_restore_controls(desk *self);

void desk_read_status(const desk *self, live_status *out);

/* To be called often. It moves a switch on, and notices a tracker's silence. */
void desk_poll(desk *self, diag *log);

/* In desk_tracks.c. */

/* Live inputs may outnumber the model's tracks. Each one beyond those is an object, and is played
 * by the source of the same number. False if memory runs out. */
bool desk_make_tracks(desk *self, arena *pool, size_t track_count);

/* Where a track is now. Its gain is 0 if it is no part of the sound at present. */
waypoint desk_track_waypoint(const desk *self, size_t index);

/* After a track's gain, mute or solo has changed. */
void desk_post_gains(desk *self);

#endif
