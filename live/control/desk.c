#include "live/control/desk.h"

#include <string.h>

#include "live/control/steering.h"
#include "platform/clock.h"

#define TRACKER_SILENT_S 1.0
#define LONGEST_TURN_S 0.02   /* a tracker's pose is reached by when its next is due, or by this */
#define LONGEST_FRAME_S 0.002 /* messages that are closer than this belong to one frame */
#define HAND_GLIDE_S 0.05
#define LARGEST_TURN_DEG 1e6

bool desk_init(desk *self, arena *pool, mixer *mix, const engine_request *request,
               const pinna_settings *settings, size_t track_count) {
    self->mixer = mix;
    self->model = request->model;
    self->blend = settings->blend;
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

static bool post_blend(desk *self) {
    return pinna_engine_set_blend(self->mixer->engine, self->blend, HAND_GLIDE_S) == PINNA_OK;
}

void desk_restore_controls(desk *self) {
    post_head(self, 0);
    post_blend(self);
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
    post_head(self, HAND_GLIDE_S);
    return true;
}

static bool command_track(desk *self, const char *name, bool is_on, size_t index) {
    if (index >= self->track_count)
        return false;

    if (strcmp(name, "mute") == 0)
        self->tracks[index].is_muted = is_on;
    else
        self->tracks[index].is_soloed = is_on;
    desk_post_gains(self);
    return true;
}

static bool command_transport(transport *self, const char *name, double value) {
    if (!self->feeder)
        return false;
    if (strcmp(name, "pause") == 0) {
        atomic_store(&self->is_paused, value != 0);
        return true;
    }

    if (!feeder_can_seek(self->feeder))
        return false;
    if (strcmp(name, "loop") == 0) {
        atomic_store(&self->is_looping, value != 0);
        return true;
    }
    if (strcmp(name, "seek") == 0) {
        feeder_seek(self->feeder, value);
        return true;
    }
    return false;
}

static bool choose(desk *self, const choice_list *list, double number) {
    if (number < 0 || number >= (double)list->count)
        return false;

    const char *value = list->values[(size_t)number];
    if (value[0] == '\0')
        value = "default";
    if (pinna_settings_set(&self->switcher.wanted, list->setting, value, NULL) != PINNA_OK)
        return false;

    switcher_ask(&self->switcher);
    return true;
}

bool desk_command(desk *self, const char *name, double value, size_t track) {
    static const double straight_ahead_deg[3] = {0, 0, 0};
    if (!isfinite(value))
        return false;

    if (strcmp(name, "recentre") == 0) {
        tracker_return_to_seat(&self->tracker);
        return desk_turn_head(self, straight_ahead_deg);
    }
    if (strcmp(name, "blend") == 0) {
        self->blend = fmin(fmax(value, 0), 1);
        return post_blend(self);
    }
    if (strcmp(name, "mute") == 0 || strcmp(name, "solo") == 0)
        return command_track(self, name, value != 0, track);

    for (choice_kind kind = 0; kind < CHOICE_KINDS; kind++) {
        const choice_list *list = &self->choices[kind];
        if (list->count > 0 && strcmp(name, list->setting) == 0)
            return choose(self, list, value);
    }
    return command_transport(&self->mixer->transport, name, value);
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
    switcher_poll(&self->switcher, log);
    steering_warn(self, log);

    double silent_s = clock_now_s() - self->frame_began_s;
    if (self->tracker_state == LIVE_TRACKER_HEARD && silent_s > TRACKER_SILENT_S) {
        self->tracker_state = LIVE_TRACKER_SILENT;
        diag_warn(log, "the head tracker has gone silent; its last pose is held");
    }
}
