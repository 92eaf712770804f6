#include "live/control/desk.h"

#include <string.h>

#include "live/control/steering.h"
#include "platform/clock.h"

#define TRACKER_SILENT_S 1.0
#define LONGEST_TURN_S 0.02   /* a tracker's pose is reached by when its next is due, or by this */
#define LONGEST_FRAME_S 0.002 /* messages that are closer than this belong to one frame */
#define LARGEST_TURN_DEG 1e6

bool desk_init(desk *self, arena *pool, mixer *mix, const engine_request *request,
               const pinna_settings *settings, size_t track_count) {
    self->mixer = mix;
    self->model = request->model;
    self->blend = settings->blend;
    self->heard_blend = settings->blend;
    switcher_init(&self->switcher, mix, request, settings);
    return desk_make_tracks(self, pool, track_count);
}

static double position_s_of(const desk *self) {
    return (double)atomic_load(&self->mixer->transport.position) / self->mixer->rate_hz;
}

static void post_head(desk *self, double glide_s) {
    rotation pose = tracker_pose(&self->tracker);
    pinna_engine_set_head_quaternion(self->mixer->engine, pose.w, pose.axis.x, pose.axis.y,
                                     pose.axis.z, glide_s);
    steering_follow_head(self, position_s_of(self), glide_s);
}

void desk_restore_controls(desk *self) {
    post_head(self, 0);
    desk_post_blend(self);
    desk_post_gains(self);
    steering_post_all(self);
}

void desk_follow_tracker(desk *self) {
    double now_s = clock_now_s();

    /* A frame's later messages must not cut short the glide that its first one began. */
    if (now_s - self->frame_began_s > LONGEST_FRAME_S) {
        self->frame_glide_s = fmin(now_s - self->frame_began_s, LONGEST_TURN_S);
        self->frame_began_s = now_s;
    }

    post_head(self, self->frame_glide_s);
    self->tracker_state = LIVE_TRACKER_HEARD;
}

bool desk_take_tracker_message(desk *self, const char *address, const double *values,
                               size_t count) {
    if (!tracker_take_osc(&self->tracker, address, values, count, clock_now_s()))
        return false;

    desk_follow_tracker(self);
    return true;
}

bool desk_turn_head(desk *self, const double angles_deg[3]) {
    double total_deg = fabs(angles_deg[0]) + fabs(angles_deg[1]) + fabs(angles_deg[2]);
    if (isnan(total_deg) || total_deg >= LARGEST_TURN_DEG)
        return false;

    rotation pose =
        rotation_of_head((float)angles_deg[0], (float)angles_deg[1], (float)angles_deg[2]);
    tracker_set_pose(&self->tracker, pose);
    post_head(self, DESK_HAND_GLIDE_S);
    self->sound_version++; /* /sound gives the pose, among the options of a render */
    return true;
}

static bool command_track(desk *self, const char *name, bool is_on, size_t index) {
    if (index >= self->track_count)
        return false;

    track_set linked = desk_linked_tracks(self, index);
    for (size_t i = 0; i < self->track_count; i++) {
        if (linked.has[i] && strcmp(name, "mute") == 0)
            self->tracks[i].is_muted = is_on;
        else if (linked.has[i])
            self->tracks[i].is_soloed = is_on;
    }
    desk_post_gains(self);
    return true;
}

/* It only ever lowers the level, so that no setting is louder than the file. */
static void set_volume(desk *self, double volume_db) {
    self->volume_db = fmin(fmax(volume_db, DESK_SILENT_VOLUME_DB), 0);

    double gain = self->volume_db > DESK_SILENT_VOLUME_DB ? gain_of_db(self->volume_db) : 0;
    atomic_store(&self->mixer->monitor_volume, (float)gain);
}

/* The commands that cannot fail. False for any other. */
static bool command_plainly(desk *self, const char *name, double value) {
    static const track_set no_tracks = {0};

    if (strcmp(name, "blend") == 0)
        desk_set_blend(self, value);
    else if (strcmp(name, "volume") == 0)
        set_volume(self, value);
    else if (strcmp(name, "slot") == 0)
        desk_use_slot(self, value == 0 ? 0 : 1);
    else if (strcmp(name, "copy-slot") == 0)
        desk_copy_slot(self);
    else if (strcmp(name, "clear-solos") == 0)
        desk_set_solos_and_mutes(self, &no_tracks, NULL);
    else if (strcmp(name, "clear-mutes") == 0)
        desk_set_solos_and_mutes(self, NULL, &no_tracks);
    else if (strcmp(name, "clear-modes") == 0)
        desk_clear_track_modes(self);
    else if (strcmp(name, "reset-meter") == 0 && self->meter)
        output_meter_reset(self->meter);
    else
        return false;
    return true;
}

bool desk_command(desk *self, const char *name, double value, size_t track) {
    static const double straight_ahead_deg[3] = {0, 0, 0};
    if (!isfinite(value))
        return false;
    if (command_plainly(self, name, value))
        return true;

    if (strcmp(name, "recentre") == 0) {
        tracker_return_to_seat(&self->tracker);
        return desk_turn_head(self, straight_ahead_deg);
    }
    if (strcmp(name, "mute") == 0 || strcmp(name, "solo") == 0)
        return command_track(self, name, value != 0, track);
    if (strcmp(name, "mode") == 0)
        return desk_set_track_mode(self, track, value);
    if (strcmp(name, "match") == 0)
        return desk_set_matching(self, value != 0);

    for (choice_kind kind = 0; kind < CHOICE_KINDS; kind++) {
        const choice_list *list = &self->choices[kind];
        if (list->count > 0 && strcmp(name, list->setting) == 0)
            return desk_choose(self, kind, value);
    }
    return desk_command_transport(self, name, value);
}

void desk_read_status(const desk *self, live_status *out) {
    const mixer *mix = self->mixer;
    float angles_deg[3];
    rotation_angles_deg(tracker_pose(&self->tracker), angles_deg);

    /* The transport moves in whole blocks, and so may pass the end. */
    double position_s = position_s_of(self);
    if (self->end_s >= 0)
        position_s = fmin(position_s, self->end_s);

    *out = (live_status){.position_s = position_s,
                         .length_s = self->end_s,
                         .peaks = {atomic_load(&mix->peaks[0]), atomic_load(&mix->peaks[1])},
                         .load = atomic_load(&mix->load),
                         .blend = self->blend,
                         .yaw_deg = angles_deg[0],
                         .late_blocks = atomic_load(&mix->late_blocks),
                         .drop_outs = atomic_load(&self->output->drop_outs) +
                                      atomic_load(&mix->transport.drop_outs),
                         .tracker = self->tracker_state,
                         .paused = atomic_load(&mix->transport.is_paused),
                         .limiting = atomic_load(&mix->limiter_gain) < 1,
                         .switching = switcher_is_busy(&self->switcher),
                         .finished = atomic_load(&mix->is_finished)};
}

void desk_poll(desk *self, diag *log) {
    desk_poll_tracks(self);
    desk_poll_sound(self, log);
    if (self->meter)
        output_meter_feed(self->meter, self->mixer->rate_hz);
    steering_warn(self, log);

    double silent_s = clock_now_s() - self->frame_began_s;
    if (self->tracker_state == LIVE_TRACKER_HEARD && silent_s > TRACKER_SILENT_S) {
        self->tracker_state = LIVE_TRACKER_SILENT;
        diag_warn(log, "the head tracker has gone silent; its last pose is held");
    }
}
