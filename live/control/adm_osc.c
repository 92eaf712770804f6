#include "live/control/adm_osc.h"

#include <stdlib.h>
#include <string.h>

#include "live/control/steering.h"

/* An object's parameters. Those up to FULL_DISTANCE_M bear on its place. */
typedef enum field {
    AZIMUTH,
    ELEVATION,
    DISTANCE,
    X,
    Y,
    Z,
    WIDTH,
    REFERENCE_DISTANCE,
    FULL_DISTANCE_M,
    GAIN,
    MUTE,
    NAME,
    FIELDS
} field;

static const struct {
    float lowest;
    float highest;
} RANGES[FIELDS] = {
    [AZIMUTH] = {-180, 180},
    [ELEVATION] = {-90, 90},
    [DISTANCE] = {0, 1},
    [X] = {-1, 1},
    [Y] = {-1, 1},
    [Z] = {-1, 1},
    [WIDTH] = {0, 1},
    [REFERENCE_DISTANCE] = {0, 1},
    [FULL_DISTANCE_M] = {0, 1000},
    [GAIN] = {0, 16},
    [MUTE] = {0, 1},
};

/* The last part of an object's address, and the fields that its numbers set. */
typedef struct leaf {
    const char *name;
    field first;
    size_t count;
    const char *other_spelling; /* editions of the specification differ; may be NULL */
} leaf;

static const leaf LEAVES[] = {
    {"azim", AZIMUTH, 1, NULL},
    {"elev", ELEVATION, 1, NULL},
    {"dist", DISTANCE, 1, NULL},
    {"aed", AZIMUTH, 3, NULL},
    {"x", X, 1, NULL},
    {"y", Y, 1, NULL},
    {"z", Z, 1, NULL},
    {"xy", X, 2, NULL},
    {"xyz", X, 3, NULL},
    {"w", WIDTH, 1, NULL},
    {"dref", REFERENCE_DISTANCE, 1, "dRef"},
    {"dmax", FULL_DISTANCE_M, 1, "dMax"},
    {"gain", GAIN, 1, NULL},
    {"mute", MUTE, 1, NULL},
    {"name", NAME, 0, NULL},
};

static bool is_query(const osc_message *message) {
    return message->count == 0 && !message->text;
}

static float clamped(double value, field kind) {
    return (float)fmin(fmax(value, RANGES[kind].lowest), RANGES[kind].highest);
}

/* What a width of 1 is in a place's own unit. */
static float full_width(const place *where) {
    return where->cartesian ? 1.0F : 360.0F;
}

static void read_fields(const desk_track *track, const place *where, float fields[FIELDS]) {
    polar angles = place_polar(where);
    vec3 point = place_in_cube(where);
    const float all[FIELDS] = {[AZIMUTH] = angles.azimuth_deg,
                               [ELEVATION] = angles.elevation_deg,
                               [DISTANCE] = MIN(angles.distance, 1),
                               [X] = point.x,
                               [Y] = point.y,
                               [Z] = point.z,
                               [WIDTH] = where->extent[EXTENT_WIDTH] / full_width(where),
                               [REFERENCE_DISTANCE] = track->reference_distance,
                               [FULL_DISTANCE_M] = track->full_distance_m,
                               [GAIN] = track->gain,
                               [MUTE] = track->is_muted ? 1.0F : 0};

    memcpy(fields, all, sizeof all);
}

/* Moves the track to the place that the fields describe. A coordinate that has `changed` decides
 * whether that place is polar or Cartesian. */
static void steer(desk *self, desk_track *track, const waypoint *now, const float fields[FIELDS],
                  field changed) {
    place *where = &track->where;
    *where = now->place;
    track->is_steered = true;

    /* A track that is between its waypoints becomes audible. */
    track->held_gain = now->gain != 0 ? now->gain : 1;

    /* The two systems of coordinates measure these in different units. */
    bool is_cartesian = changed >= X;
    if (changed <= Z && where->cartesian != is_cartesian) {
        where->cartesian = is_cartesian;
        where->extent[EXTENT_HEIGHT] = 0;
        where->extent[EXTENT_DEPTH] = 0;
        where->divergence = 0;
    }

    field first_coordinate = where->cartesian ? X : AZIMUTH;
    memcpy(where->position, &fields[first_coordinate], sizeof where->position);
    where->extent[EXTENT_WIDTH] = fields[WIDTH] * full_width(where);
    track->reference_distance = fields[REFERENCE_DISTANCE];
    track->full_distance_m = fields[FULL_DISTANCE_M];
    steering_post(self, track);
}

static void answer_leaf(const desk *self, size_t index, const leaf *part,
                        const float fields[FIELDS], const osc_replies *replies) {
    osc_message answer = {.count = part->count,
                          .text = part->first == NAME ? self->tracks[index].name : NULL,
                          .has_integers = part->first == MUTE};
    text_format(answer.address, sizeof answer.address, "/adm/obj/%zu/%s", index + 1, part->name);
    for (size_t i = 0; i < part->count; i++)
        answer.values[i] = fields[part->first + i];

    osc_reply(replies, &answer);
}

static bool take_leaf(desk *self, size_t index, const leaf *part, const osc_message *message,
                      const osc_replies *replies) {
    desk_track *track = &self->tracks[index];
    waypoint now = desk_track_waypoint(self, index);
    float fields[FIELDS];
    read_fields(track, &now.place, fields);

    if (is_query(message)) {
        answer_leaf(self, index, part, fields, replies);
        return true;
    }

    bool moves = part->first <= FULL_DISTANCE_M;
    bool can_move = track->source != NO_SOURCE && place_has_position(&now.place);
    if (message->count != part->count || (moves && !can_move))
        return false;

    for (size_t i = 0; i < part->count; i++)
        fields[part->first + i] = clamped(message->values[i], (field)(part->first + i));

    if (moves) {
        steer(self, track, &now, fields, part->first);
    } else if (part->first == NAME) {
        text_format(track->name, sizeof track->name, "%s", message->text);
        self->scene_version++;
    } else {
        track->gain = fields[GAIN];
        track->is_muted = fields[MUTE] != 0;
        desk_post_gains(self);
    }
    return true;
}

/* For each object whose number matches. */
static bool take_leaf_of_objects(desk *self, const char *number, const leaf *part,
                                 const osc_message *message, const osc_replies *replies) {
    bool is_plain_number = *number && strspn(number, "0123456789") == strlen(number);
    if (is_plain_number) {
        size_t object = strtoul(number, NULL, 10);
        if (object < 1 || object > self->track_count)
            return false;
        return take_leaf(self, object - 1, part, message, replies);
    }

    bool is_taken = false;
    for (size_t index = 0; index < self->track_count; index++) {
        char object_number[24];
        text_format(object_number, sizeof object_number, "%zu", index + 1);
        if (!osc_matches(number, object_number))
            continue;

        if (take_leaf(self, index, part, message, replies))
            is_taken = true;
    }
    return is_taken;
}

static bool take_objects(desk *self, const char *number, const char *name,
                         const osc_message *message, const osc_replies *replies) {
    bool is_taken = false;

    for (const leaf *part = LEAVES; part < LEAVES + COUNT_OF(LEAVES); part++) {
        /* A query is answered in the spelling in which it was asked. */
        leaf as_spelt = *part;
        if (!osc_matches(name, part->name)) {
            if (!part->other_spelling || !osc_matches(name, part->other_spelling))
                continue;
            as_spelt.name = part->other_spelling;
        }
        if (take_leaf_of_objects(self, number, &as_spelt, message, replies))
            is_taken = true;
    }
    return is_taken;
}

static bool take_listener_position(desk *self, const osc_message *message,
                                   const osc_replies *replies) {
    if (is_query(message)) {
        vec3 at = self->listener;
        osc_message answer = {.address = "/adm/lis/xyz", .count = 3, .values = {at.x, at.y, at.z}};
        osc_reply(replies, &answer);
        return true;
    }
    if (message->count != 3)
        return false;

    steering_move_listener(self, message->values);
    return true;
}

static bool take_listener_pose(desk *self, const osc_message *message, const osc_replies *replies) {
    if (!is_query(message))
        return desk_take_tracker_message(self, "/adm/lis/ypr", message->values, message->count);

    float angles_deg[3];
    rotation_angles_deg(tracker_pose(&self->tracker), angles_deg);
    osc_message answer = {.address = "/adm/lis/ypr",
                          .count = 3,
                          .values = {angles_deg[0], angles_deg[1], angles_deg[2]}};
    osc_reply(replies, &answer);
    return true;
}

static bool take_programme_change(desk *self, const osc_message *message,
                                  const osc_replies *replies) {
    if (is_query(message)) {
        osc_reply(replies, &(osc_message){.address = "/adm/env/change", .text = self->title});
        return true;
    }
    if (!message->text)
        return false;

    text_format(self->title, sizeof self->title, "%s", message->text);
    self->scene_version++;
    return true;
}

bool adm_osc_take(desk *self, const osc_pattern *pattern, const osc_message *message,
                  const osc_replies *replies) {
    static const struct {
        const char *group;
        const char *name;
        bool (*take)(desk *self, const osc_message *message, const osc_replies *replies);
    } others[] = {{"lis", "xyz", take_listener_position},
                  {"lis", "ypr", take_listener_pose},
                  {"env", "change", take_programme_change}};

    const char *const *parts = pattern->parts;
    if (pattern->count < 3 || !osc_matches(parts[0], "adm"))
        return false;

    /* Only /adm/obj/NUMBER/LEAF has four parts. */
    if (pattern->count == 4) {
        if (!osc_matches(parts[1], "obj"))
            return false;
        return take_objects(self, parts[2], parts[3], message, replies);
    }

    bool is_taken = false;
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (!osc_matches(parts[1], others[i].group) || !osc_matches(parts[2], others[i].name))
            continue;

        if (others[i].take(self, message, replies))
            is_taken = true;
    }
    return is_taken;
}
