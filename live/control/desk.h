/* The state that the keys, OSC and the page all act on, as on a mixing desk. It belongs to the
 * control thread, and passes each change on to the mixer's engine or transport. */
#ifndef PINNA_LIVE_CONTROL_DESK_H
#define PINNA_LIVE_CONTROL_DESK_H

#include "live/analysis/output_meter.h"
#include "live/control/head_recorder.h"
#include "live/control/matcher.h"
#include "live/control/switcher.h"
#include "live/control/tracker.h"
#include "live/live.h"

#define NO_TRACK SIZE_MAX
#define NO_SOURCE SIZE_MAX

#define DESK_HAND_GLIDE_S 0.05
#define DESK_SILENT_VOLUME_DB (-60.0) /* the bottom of the volume's range, which is off */

enum { DESK_NAME_BYTES = 4 * 128 + 1 }; /* room for any 128 characters */

/* One track, or one live input. */
typedef struct desk_track {
    char name[DESK_NAME_BYTES];
    pinna_track_type type;
    size_t source; /* the first that plays it, or NO_SOURCE */
    float gain;    /* of its fader */
    bool is_muted;
    bool is_soloed;
    bool has_sounded; /* its meter has been seen to move */

    /* Once ADM-OSC steers it, `where` and `held_gain` have replaced the scene's trajectory. */
    bool is_steered;
    place where;
    float held_gain;          /* the scene's, when the steering began */
    float reference_distance; /* "dref", from 0 to 1: within it the level is constant */
    float full_distance_m;    /* "dmax": what a distance of 1 stands for; 0 until it is sent */
    double steered_s;         /* when it was last moved */
} desk_track;

/* In frames of the file. There is none unless the end lies after the start. */
typedef struct loop_region {
    int64_t start;
    int64_t end;
} loop_region;

typedef enum desk_match {
    DESK_MATCH_OFF,
    DESK_MATCH_MEASURING,
    DESK_MATCH_HOLDS,
    DESK_MATCH_FAILS /* the sound is silent, cannot be measured, or is too far from the reference */
} desk_match;

typedef struct desk {
    mixer *mixer;
    const device *output;
    const pinna_scene *input; /* NULL for live inputs */
    const scene *model;       /* at the device's rate */
    double start_s;
    double end_s; /* negative if there is none */
    loop_region region;
    double volume_db;

    size_t track_count;
    desk_track *tracks;
    char title[DESK_NAME_BYTES];
    bool has_solo;
    bool has_told_of_walk; /* what a walk leaves out has been warned of, if anything */
    vec3 listener;         /* ADM-OSC's: in the cube, or in metres if the listener can walk */
    double walked_s;       /* when that last moved */
    double walk_end_s;     /* when the listener will be there */

    tracker tracker;
    head_recorder recorder;
    double frame_began_s; /* the tracker's latest frame, which may be several messages */
    double frame_glide_s;
    live_tracker tracker_state;

    /* These only rise. */
    unsigned scene_version;   /* when the page must ask for /scene again */
    unsigned sound_version;   /* likewise for /sound */
    unsigned hearing_changes; /* with each change of a gain, a mute or a solo */

    switcher switcher;
    choice_list choices[CHOICE_KINDS];
    double blend;
    double heard_blend;    /* the engine's */
    unsigned seen_changes; /* the switcher's */
    bool is_blend_held;    /* `blend` waits for the rest of its slot's sound */

    bool has_other_slot; /* until it has, both are the same */
    size_t slot;         /* 0 for A, and 1 for B */
    pinna_settings other_sound;
    double other_blend;

    /* These are NULL unless there is a page, and the survey also if the input cannot seek. */
    output_meter *meter;
    survey *survey;
    matcher *matcher;

    double trim_db; /* all that the match applies */
    bool is_matching;
    bool is_surveyed;
    bool is_montage_stale; /* what is listened to may have changed */
} desk;

/* In desk.c. */

/* The settings must have no solo or mute, since those are the desk's. The caller sets the output,
 * the input, the times, the title, the tracker, the recorder and the choices. False if memory runs
 * out. */
bool desk_init(desk *self, arena *pool, mixer *mix, const engine_request *request,
               const pinna_settings *settings, size_t track_count);

/* See live_command(). It also takes the page's commands, which docs/live.md lists. A track counts
 * from 0. */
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

/* To be called often. It moves a switch on, feeds the meter, and notices a tracker's silence. */
void desk_poll(desk *self, diag *log);

/* In desk_tracks.c. */

/* Live inputs may outnumber the model's tracks. Each one beyond those is an object, and is played
 * by the source of the same number. False if memory runs out. */
bool desk_make_tracks(desk *self, arena *pool, size_t track_count);

/* Where a track is now. Its gain is 0 if it is no part of the sound at present. */
waypoint desk_track_waypoint(const desk *self, size_t index);

/* After a track's gain, mute or solo has changed. */
void desk_post_gains(desk *self);

size_t desk_track_of_source(const desk *self, size_t source_index);

/* A track, and those that a matrix decodes together with it. They can only be treated alike. */
track_set desk_linked_tracks(const desk *self, size_t index);

/* Whether the mutes and solos let it through. */
bool desk_track_is_heard(const desk *self, size_t index);

/* Throughout, where there is a survey; otherwise, so far. */
bool desk_track_is_silent(const desk *self, size_t index);

/* Replaces every track's solo and mute. NULL leaves those as they are. */
void desk_set_solos_and_mutes(desk *self, const track_set *solos, const track_set *mutes);

/* Notices which tracks have sounded, and the survey's end. */
void desk_poll_tracks(desk *self);

/* In desk_transport.c. */

bool desk_can_seek(const desk *self);
bool desk_command_transport(desk *self, const char *name, double value);

/* It is played round while the loop is on. One that is too short is made longer. */
bool desk_set_region(desk *self, double start_s, double end_s);

/* In desk_sound.c. */

bool desk_choose(desk *self, choice_kind kind, double number);
void desk_set_blend(desk *self, double blend);
void desk_post_blend(desk *self);

/* `mode` is a pinna_binaural_mode. The unset one gives the track its own again. */
bool desk_set_track_mode(desk *self, size_t index, double mode);
void desk_clear_track_modes(desk *self);

void desk_use_slot(desk *self, size_t slot);

/* From the slot that is in use to the other. */
void desk_copy_slot(desk *self);

void desk_poll_sound(desk *self, diag *log);

/* In desk_match.c. */

/* False if there is no matcher. */
bool desk_set_matching(desk *self, bool is_on);
desk_match desk_match_of(const desk *self);

/* After the listener has changed the wanted sound. */
void desk_match_new_sound(desk *self);

/* Before and after each poll of the switcher. */
void desk_prepare_match(desk *self);
void desk_post_trim(desk *self);

#endif
