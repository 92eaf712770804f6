/* ADM-OSC 1.0. Object n is track or input n. Values out of range are clamped, and a message with
 * no arguments is a query. */
#include "live/control/osc.h"

#include <stdlib.h>

#include "base/clock.h"

#define LONGEST_GLIDE_S 0.1 /* each place is reached by when the next is due, or by this */
#define FIRST_GLIDE_S 0.02

enum {
    AZIMUTH,
    ELEVATION,
    DISTANCE,
    X,
    Y,
    Z,
    WIDTH,
    CONSTANT_RADIUS,
    METRES,
    GAIN,
    MUTE,
    NAME,
    FIELDS
};

static const float RANGES[FIELDS][2] = {{-180, 180}, {-90, 90}, {0, 1}, {-1, 1},
                                        {-1, 1},     {-1, 1},   {0, 1}, {0, 1},
                                        {0, 1000},   {0, 16},   {0, 1}};

typedef struct leaf {
    const char *name;
    size_t first, count;
} leaf;

static const leaf LEAVES[] = {{"azim", AZIMUTH, 1},
                              {"elev", ELEVATION, 1},
                              {"dist", DISTANCE, 1},
                              {"aed", AZIMUTH, 3},
                              {"x", X, 1},
                              {"y", Y, 1},
                              {"z", Z, 1},
                              {"xy", X, 2},
                              {"xyz", X, 3},
                              {"w", WIDTH, 1},
                              {"dref", CONSTANT_RADIUS, 1},
                              {"dmax", METRES, 1},
                              {"gain", GAIN, 1},
                              {"mute", MUTE, 1},
                              {"name", NAME, 0}};

static void read_fields(const desk_track *track, const place *where, float fields[FIELDS]) {
    polar angles = place_polar(where);
    vec3 point = place_in_cube(where);
    float width = where->extent[EXTENT_WIDTH] / (where->cartesian ? 1.0F : 360.0F);
    const float all[FIELDS] = {angles.azimuth_deg,
                               angles.elevation_deg,
                               MIN(angles.distance, 1),
                               point.x,
                               point.y,
                               point.z,
                               width,
                               track->constant_radius,
                               track->metres,
                               track->gain,
                               track->muted ? 1.0F : 0};
    memcpy(fields, all, sizeof all);
}

/* Gives the engine the place as the listener has it. */
static void post_place(desk *self, desk_track *track) {
    place where = track->where;
    if (vec3_length(self->listener) > 0) {
        polar seen = polar_of_cube(vec3_sub(place_in_cube(&where), self->listener));
        seen.distance = where.cartesian ? MIN(seen.distance, 1) : seen.distance;
        place_move_to(&where, cube_of_polar(seen));
    }
    float distance = place_polar(&where).distance, gain = track->held_gain;
    if (track->constant_radius > 0 && distance > track->constant_radius)
        gain *= track->constant_radius / distance;
    if (track->metres > 0 && !where.cartesian)
        where.position[2] *= track->metres;
    double now_s = clock_now_s(), since_s = now_s - track->steered_s;
    controls_post_place(&self->out->controls, track->source, where, gain, true,
                        since_s > LONGEST_GLIDE_S || since_s < 0.001 ? FIRST_GLIDE_S : since_s);
    track->steered_s = now_s;
}

static void steer(desk *self, desk_track *track, const cue *now, const float fields[FIELDS],
                  size_t changed) {
    place *where = &track->where;
    *where = now->place;
    track->held_gain = now->gain != 0 ? now->gain : 1;
    track->is_steered = true;
    if (changed <= Z && where->cartesian != (changed >= X)) {
        where->cartesian = changed >= X;
        where->extent[EXTENT_HEIGHT] = where->extent[EXTENT_DEPTH] = where->divergence = 0;
    }
    memcpy(where->position, fields + (where->cartesian ? X : AZIMUTH), sizeof where->position);
    where->extent[EXTENT_WIDTH] = fields[WIDTH] * (where->cartesian ? 1.0F : 360.0F);
    track->constant_radius = fields[CONSTANT_RADIUS];
    track->metres = fields[METRES];
    post_place(self, track);
}

static bool take_leaf(desk *self, size_t index, const leaf *part, const osc_message *message,
                      const osc_replies *replies) {
    desk_track *track = &self->tracks[index];
    float fields[FIELDS];
    cue now;
    desk_place(self, index, &now);
    read_fields(track, &now.place, fields);
    if (!message->count && !message->text) {
        osc_message answer = {.count = part->count,
                              .text = part->count ? NULL : track->name,
                              .is_whole = part->first == MUTE};
        text_format(answer.address, sizeof answer.address, "/adm/obj/%zu/%s", index + 1,
                    part->name);
        for (size_t i = 0; i < part->count; i++)
            answer.values[i] = fields[part->first + i];
        osc_reply(replies, &answer);
        return true;
    }
    if (message->count != part->count ||
        (part->first < GAIN && (track->source == SIZE_MAX || !place_has_position(&now.place))))
        return false;
    for (size_t i = 0, field = part->first; i < part->count; i++, field++)
        fields[field] = (float)fmin(fmax(message->values[i], RANGES[field][0]), RANGES[field][1]);
    if (part->first == NAME) {
        text_format(track->name, sizeof track->name, "%s", message->text);
        self->names_version++;
    } else if (part->first >= GAIN) {
        track->gain = fields[GAIN];
        track->muted = fields[MUTE] != 0;
        desk_post_gains(self);
    } else {
        steer(self, track, &now, fields, part->first);
    }
    return true;
}

static bool take_object(desk *self, char *rest, const osc_message *message,
                        const osc_replies *replies) {
    const char *number = strsep(&rest, "/");
    size_t first = 0, end = self->track_count;
    if (*number && !number[strspn(number, "0123456789")]) { /* the usual case needs no search */
        first = strtoul(number, NULL, 10) - 1;
        end = MIN(first + 1, end);
        number = "*";
    }
    bool taken = false;
    for (const leaf *part = LEAVES; rest && part < LEAVES + COUNT_OF(LEAVES); part++) {
        for (size_t index = first; index < end && osc_matches(rest, part->name); index++) {
            char name[24];
            text_format(name, sizeof name, "%zu", index + 1);
            taken |= osc_matches(number, name) && take_leaf(self, index, part, message, replies);
        }
    }
    return taken;
}

static bool move_listener(desk *self, const double *values) {
    self->listener =
        (vec3){(float)fmin(fmax(values[0], -1), 1), (float)fmin(fmax(values[1], -1), 1),
               (float)fmin(fmax(values[2], -1), 1)};
    for (desk_track *track = self->tracks; track < self->tracks + self->track_count; track++) {
        cue now;
        /* A scene's own paths are fixed to its listening place; live objects stand in the room. */
        if (!self->out->transport.file && !track->is_steered &&
            desk_place(self, (size_t)(track - self->tracks), &now) &&
            place_has_position(&now.place)) {
            track->where = now.place;
            track->held_gain = now.gain;
            track->is_steered = true;
        }
        if (track->is_steered)
            post_place(self, track);
    }
    return true;
}

bool adm_osc_take(desk *self, osc_message *message, const osc_replies *replies) {
    static const char objects[] = "/adm/obj/";
    if (!strncmp(message->address, objects, strlen(objects)))
        return take_object(self, message->address + strlen(objects), message, replies);
    bool is_query = !message->count && !message->text;
    float values[3] = {self->listener.x, self->listener.y, self->listener.z};
    if (!strcmp(message->address, "/adm/env/change")) {
        if (message->text)
            text_format(self->title, sizeof self->title, "%s", message->text);
        self->names_version++;
        message->text = is_query ? self->title : message->text;
    } else if (!strcmp(message->address, "/adm/lis/xyz") && !is_query) {
        return message->count == 3 && move_listener(self, message->values);
    } else if (is_query && !strcmp(message->address, "/adm/lis/ypr")) {
        rotation_angles_deg(tracker_pose(&self->head), values);
    } else if (strcmp(message->address, "/adm/lis/xyz") != 0) {
        return false;
    }
    for (message->count = 0; !message->text && message->count < 3; message->count++)
        message->values[message->count] = values[message->count];
    if (is_query)
        osc_reply(replies, message);
    return true;
}
