#include "live/control/steering.h"

#include "engine/distance.h"
#include "load/head.h"
#include "platform/clock.h"

#define LONGEST_GLIDE_S 0.1 /* each place is reached by when the next is due, or by this */
#define FIRST_GLIDE_S 0.02
#define SAME_UPDATE_S 0.001 /* messages that are closer than this belong to one update */
#define NEAREST_M 0.1F      /* the head's surface, within which no source gets any louder */

static bool walks(const desk *self) {
    return self->switcher.playing.distance_model == DISTANCE_PHYSICAL;
}

static float clamp_coordinate(double value, double limit) {
    return (float)fmin(fmax(value, -limit), limit);
}

static vec3 clamp_point(double x, double y, double z, double limit) {
    return (vec3){clamp_coordinate(x, limit), clamp_coordinate(y, limit),
                  clamp_coordinate(z, limit)};
}

vec3 steering_position_m(const desk *self) {
    if (!walks(self))
        return (vec3){0};

    vec3 sum_m = vec3_add(self->listener, tracker_position_m(&self->tracker));
    return clamp_point(sum_m.x, sum_m.y, sum_m.z, LIMIT_WALK_M);
}

/* The place as it lies from a listener who has left the centre. */
static place place_for_listener(const desk *self, place where) {
    if (vec3_length(self->listener) == 0)
        return where;

    polar relative = polar_of_cube(vec3_sub(place_in_cube(&where), self->listener));
    if (where.cartesian)
        relative.distance = MIN(relative.distance, 1);

    place_move_to(&where, cube_of_polar(relative));
    return where;
}

/* ADM-OSC 1.0, "Distance": the level is constant within the reference volume, whose radius is dref,
 * and follows the inverse law outside it. With dref 0 there is no such volume, so the law holds
 * everywhere. The specification names no distance of unit gain for that case; it is 1 m here. */
static float distance_gain(const desk_track *track, float distance) {
    if (track->reference_distance > 0)
        return track->reference_distance / MAX(distance, track->reference_distance);

    float distance_m = track->full_distance_m > 0 ? distance * track->full_distance_m : distance;
    return 1 / MAX(distance_m, NEAREST_M);
}

/* What --distance-model inverse makes of the place that the engine is given. */
static float engine_distance_gain(const desk *self, const place *where) {
    if (self->switcher.playing.distance_model != DISTANCE_INVERSE ||
        where->kind != PINNA_SOURCE_OBJECT)
        return 1;

    float distance_m = where->cartesian ? vec3_length(place_in_cube(where)) : where->position[2];
    return 1 / MAX(distance_m, 1);
}

/* A sender that updates steadily is followed in one unbroken movement. */
static double glide_s_of(double since_last_s) {
    bool is_steady_stream = since_last_s >= SAME_UPDATE_S && since_last_s <= LONGEST_GLIDE_S;

    return is_steady_stream ? since_last_s : FIRST_GLIDE_S;
}

/* The track's place and gain for an engine that knows nothing of the listener's position. */
static waypoint heard_in_cube(const desk *self, const desk_track *track) {
    place where = place_for_listener(self, track->where);
    float gain = track->held_gain * distance_gain(track, place_polar(&where).distance);

    if (track->full_distance_m > 0 && !where.cartesian)
        where.position[2] *= track->full_distance_m;
    place_clamp(&where);

    /* A sender that sets dref has chosen the law of distance, and it must not apply twice. */
    if (track->reference_distance < 1)
        gain /= engine_distance_gain(self, &where);
    return (waypoint){.place = where, .gain = gain};
}

/* The cube cannot grow, so a place in it becomes polar. */
static place scaled_place(place where, float scale) {
    if (where.cartesian) {
        polar angles = place_polar(&where);
        float distance = vec3_length(distance_point_m(&where));
        where.cartesian = false;
        where.position[0] = angles.azimuth_deg;
        where.position[1] = angles.elevation_deg;
        where.position[2] = distance;
        where.extent[EXTENT_WIDTH] *= 360;
        where.extent[EXTENT_HEIGHT] *= 360;
        where.divergence = 0;
    }
    where.position[2] *= scale;
    place_clamp(&where);
    return where;
}

/* The same for an engine in which the listener walks. */
static waypoint heard_in_metres(const desk *self, const desk_track *track) {
    waypoint heard = {.place = track->where, .gain = track->held_gain};
    float unit_m = track->full_distance_m > 0 ? track->full_distance_m : 1;
    if (unit_m != 1)
        heard.place = scaled_place(heard.place, unit_m);
    if (track->reference_distance >= 1)
        return heard;

    /* Here too, the sender's law replaces the engine's. */
    vec3 listener_m = heard.place.head_locked ? (vec3){0} : steering_position_m(self);
    float distance_m = vec3_length(vec3_sub(distance_point_m(&heard.place), listener_m));
    heard.gain *= distance_gain(track, distance_m / unit_m) / distance_physical_gain(distance_m);
    return heard;
}

static void post_track(desk *self, const desk_track *track, double glide_s) {
    waypoint heard = walks(self) ? heard_in_metres(self, track) : heard_in_cube(self, track);
    engine_set_place(self->mixer->engine, track->source, heard.place, heard.gain, true, glide_s);
}

void steering_post(desk *self, desk_track *track) {
    double now_s = clock_now_s();
    post_track(self, track, glide_s_of(now_s - track->steered_s));
    track->steered_s = now_s;
}

void steering_post_all(desk *self) {
    for (size_t i = 0; i < self->track_count; i++)
        if (self->tracks[i].is_steered)
            steering_post(self, &self->tracks[i]);
}

/* Makes each track that has a position count as steered, from where it is. */
static void steer_all_in_place(desk *self) {
    for (size_t i = 0; i < self->track_count; i++) {
        desk_track *track = &self->tracks[i];
        waypoint now = desk_track_waypoint(self, i);
        if (track->is_steered || now.gain == 0 || !place_has_position(&now.place))
            continue;

        track->where = now.place;
        track->held_gain = now.gain;
        track->is_steered = true;
    }
}

void steering_follow_head(desk *self, double time_s, double glide_s) {
    vec3 position_m = steering_position_m(self);
    head_recorder_add(&self->recorder, time_s, glide_s, tracker_pose(&self->tracker), position_m);
    if (!walks(self))
        return;

    /* A turn of the head must not cut short a walk that is under way. */
    glide_s = fmax(glide_s, self->walk_end_s - clock_now_s());
    pinna_status status = pinna_engine_set_head_position(self->mixer->engine, position_m.x,
                                                         position_m.y, position_m.z, glide_s);
    if (status != PINNA_OK)
        return;

    for (size_t i = 0; i < self->track_count; i++)
        if (self->tracks[i].is_steered && self->tracks[i].reference_distance < 1)
            post_track(self, &self->tracks[i], glide_s);
}

void steering_move_listener(desk *self, const double point[3]) {
    double now_s = clock_now_s();
    double glide_s = glide_s_of(now_s - self->walked_s);
    self->walked_s = now_s;
    self->listener = clamp_point(point[0], point[1], point[2], walks(self) ? LIMIT_WALK_M : 1);

    if (walks(self)) {
        double frame = (double)atomic_load(&self->mixer->transport.position);
        self->walk_end_s = now_s + glide_s;
        steering_follow_head(self, frame / self->mixer->rate_hz, glide_s);
        return;
    }

    /* A file's trajectories are relative to the listener, but live inputs stand in the room. */
    if (!self->mixer->transport.feeder)
        steer_all_in_place(self);
    steering_post_all(self);
}

void steering_warn(desk *self, diag *log) {
    bool has_moved = !vec3_is_zero(walks(self) ? steering_position_m(self) : self->listener);
    if (self->has_told_of_walk || !has_moved)
        return;

    self->has_told_of_walk = true;
    if (walks(self))
        load_warn_of_walk(self->model, log);
    else if (self->mixer->transport.feeder)
        diag_warn(log, "/adm/lis/xyz moves a file's own sources only with "
                       "{distance-model physical}");
}
