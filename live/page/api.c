#include "live/page/api.h"

#include <string.h>

#include "live/control/steering.h"
#include "load/hrtf.h"
#include "report/report.h"

#define QUIETEST_DB (-90.0)

typedef struct json_member {
    const char *key;
    json_t *value;
} json_member;

/* Takes the values over. NULL if any of them is, or if memory runs out. */
static json_t *object_of(const json_member *members, size_t count) {
    json_t *object = json_object();
    bool is_whole = true;
    for (size_t i = 0; i < count; i++)
        if (json_object_set_new(object, members[i].key, members[i].value) != 0)
            is_whole = false;

    if (is_whole)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *triple_of(double first, double second, double third, int decimals) {
    return json_pack("[ooo]", report_real(first, decimals), report_real(second, decimals),
                     report_real(third, decimals));
}

/* A file is shown without its folder. An empty value is the default HRTF. */
static const char *label_of(const char *value) {
    if (value[0] == '\0')
        value = load_hrtf_path(settings_or_defaults(NULL));
    if (!value)
        return "sphere";

    const char *slash = strrchr(value, '/');
    return slash ? slash + 1 : value;
}

static json_t *choice_labels(const desk *self) {
    json_t *lists = json_object();

    for (choice_kind kind = 0; kind < CHOICE_KINDS; kind++) {
        const choice_list *list = &self->choices[kind];
        json_t *labels = json_array();
        for (size_t i = 0; i < list->count; i++)
            json_array_append_new(labels, report_string(label_of(list->values[i])));
        json_object_set_new(lists, list->setting, labels);
    }
    return lists;
}

static pinna_binaural_mode binaural_mode_of(const desk *self, size_t index) {
    waypoint now = desk_track_waypoint(self, index);
    if (place_has_position(&now.place)) {
        pinna_binaural_mode forced = (pinna_binaural_mode)self->switcher.playing.binaural_mode;
        return forced != PINNA_MODE_UNSET ? forced : now.place.mode;
    }

    if (index < self->model->track_count)
        return self->model->tracks[index].binaural_mode;
    return PINNA_MODE_UNSET;
}

static json_t *track_description(const desk *self, size_t index) {
    const desk_track *track = &self->tracks[index];
    const json_member members[] = {
        {"name", report_string(track->name)},
        {"type", json_string(scene_track_type_name(track->type))},
        {"binaural_mode", json_string(scene_mode_name(binaural_mode_of(self, index)))},
    };
    return object_of(members, COUNT_OF(members));
}

json_t *api_scene(const desk *self) {
    json_t *tracks = json_array();
    for (size_t i = 0; i < self->track_count; i++)
        json_array_append_new(tracks, track_description(self, i));

    const feeder *ring = self->mixer->transport.feeder;
    bool has_end = self->end_s >= 0;
    bool can_seek = ring && feeder_can_seek(ring) && has_end;
    const json_member members[] = {
        {"title", report_string(self->title)},
        {"version", json_integer(self->scene_version)},
        {"sample_rate", json_integer(self->mixer->rate_hz)},
        {"can_pause", json_boolean(ring != NULL)},
        {"can_seek", json_boolean(can_seek)},
        {"start_s", report_real(self->start_s, 3)},
        {"end_s", has_end ? report_real(self->end_s, 3) : json_null()},
        {"tracks", tracks},
        {"choices", choice_labels(self)},
    };
    return object_of(members, COUNT_OF(members));
}

static json_t *level_db_of(double peak) {
    return report_real(fmax(db_of_power(peak * peak), QUIETEST_DB), 1);
}

static json_t *track_state(const desk *self, size_t index) {
    const desk_track *track = &self->tracks[index];
    waypoint now = desk_track_waypoint(self, index);
    bool is_present = now.gain != 0;

    double peak = 0;
    if (is_present) {
        float input_peak = atomic_load(&self->mixer->sources[track->source].peak);
        peak = input_peak * fabsf(now.gain) * track->gain;
    }

    json_t *position = json_null();
    if (is_present && place_has_position(&now.place)) {
        vec3 point = place_in_cube(&now.place);
        position = triple_of(point.x, point.y, point.z, 3);
    }

    const json_member members[] = {
        {"xyz", position},
        {"level_db", level_db_of(peak)},
        {"mute", json_boolean(track->is_muted)},
        {"solo", json_boolean(track->is_soloed)},
    };
    return object_of(members, COUNT_OF(members));
}

static json_t *angles_of(rotation pose) {
    float angles_deg[3];
    rotation_angles_deg(pose, angles_deg);
    return triple_of(angles_deg[0], angles_deg[1], angles_deg[2], 1);
}

static json_t *chosen_numbers(const desk *self) {
    json_t *chosen = json_object();

    for (choice_kind kind = 0; kind < CHOICE_KINDS; kind++) {
        size_t number = choices_current(self->choices, kind, &self->switcher.wanted);
        json_object_set_new(chosen, self->choices[kind].setting, json_integer((json_int_t)number));
    }
    return chosen;
}

json_t *api_state(const desk *self) {
    static const char *const tracker_states[] = {[LIVE_NO_TRACKER] = "none",
                                                 [LIVE_TRACKER_AWAITED] = "awaited",
                                                 [LIVE_TRACKER_HEARD] = "heard",
                                                 [LIVE_TRACKER_SILENT] = "silent"};
    live_status status;
    desk_read_status(self, &status);

    json_t *tracks = json_array();
    for (size_t i = 0; i < self->track_count; i++)
        json_array_append_new(tracks, track_state(self, i));

    /* The tracker turns the head within the pose that the settings give it. */
    rotation tracked = tracker_pose(&self->tracker);
    rotation planned = head_plan_at(&self->mixer->head, status.position_s);
    vec3 standing_m = vec3_add(steering_position_m(self),
                               head_plan_position_at(&self->mixer->head, status.position_s));

    const json_member members[] = {
        {"version", json_integer(self->scene_version)},
        {"position_s", report_real(status.position_s, 3)},
        {"paused", json_boolean(status.paused)},
        {"loop", json_boolean(atomic_load(&self->mixer->transport.is_looping))},
        {"peaks_db", json_pack("[oo]", level_db_of(status.peaks[0]), level_db_of(status.peaks[1]))},
        {"limiting", json_boolean(status.limiting)},
        {"load", report_real(status.load, 3)},
        {"late_blocks", json_integer((json_int_t)status.late_blocks)},
        {"drop_outs", json_integer((json_int_t)status.drop_outs)},
        {"tracker", json_string(tracker_states[status.tracker])},
        {"head", angles_of(tracked)},
        {"facing", angles_of(rotation_product(planned, tracked))},
        {"standing_m", triple_of(standing_m.x, standing_m.y, standing_m.z, 3)},
        {"blend", report_real(status.blend, 3)},
        {"chosen", chosen_numbers(self)},
        {"switching", json_boolean(status.switching)},
        {"refusal", report_string(self->switcher.refusal.message)},
        {"tracks", tracks},
    };
    return object_of(members, COUNT_OF(members));
}

bool api_obey(desk *self, json_t *request) {
    const char *name = NULL;
    if (json_unpack(request, "{s:s}", "name", &name) != 0)
        return false;

    if (strcmp(name, "head") == 0) {
        double angles_deg[3];
        if (json_unpack(request, "{s:[FFF!]}", "value", &angles_deg[0], &angles_deg[1],
                        &angles_deg[2]) != 0)
            return false;
        return desk_turn_head(self, angles_deg);
    }

    /* Both are optional, and the page counts tracks from 1. */
    double value = 0;
    int track_number = 0;
    if (json_unpack(request, "{s?F, s?i}", "value", &value, "track", &track_number) != 0)
        return false;

    size_t track = track_number > 0 ? (size_t)track_number - 1 : NO_TRACK;
    return desk_command(self, name, value, track);
}

static json_t *get_scene(void *target) {
    return api_scene(target);
}

static json_t *get_state(void *target) {
    return api_state(target);
}

static page_reply post_command(void *target, json_t *request) {
    if (!api_obey(target, request))
        return (page_reply){.status = PAGE_BAD_REQUEST, .words = "That cannot be done.\n"};
    return (page_reply){.status = PAGE_OK, .words = "Done.\n"};
}

page_site api_site(desk *target) {
    static const page_route routes[] = {
        {.path = "/scene", .get = get_scene},
        {.path = "/state", .get = get_state},
        {.path = "/command", .post = post_command},
        {.path = NULL},
    };

    return (page_site){.routes = routes, .files = WEB_FILES, .context = target};
}
