#include "live/page/api_parts.h"

static json_t *choice_lists(const desk *self, bool is_for_people) {
    json_t *lists = json_object();

    for (choice_kind kind = 0; kind < CHOICE_KINDS; kind++) {
        json_t *texts = json_array();
        for (size_t i = 0; i < self->choices[kind].count; i++) {
            char spare[CHOICE_NAME_BYTES];
            const char *words = is_for_people ? choices_name(self->choices, kind, i, spare)
                                              : choices_label(self->choices, kind, i);
            json_array_append_new(texts, report_string(words));
        }
        json_object_set_new(lists, self->choices[kind].setting, texts);
    }
    return lists;
}

/* The mode that a track has unless it is given one. */
static pinna_binaural_mode own_mode_of(const desk *self, size_t index) {
    const pinna_track *stated =
        index < self->model->track_count ? &self->model->tracks[index] : NULL;
    pinna_binaural_mode forced = (pinna_binaural_mode)self->switcher.playing.binaural_mode;
    if (forced != PINNA_MODE_UNSET && scene_track_has_modes(self->model, index))
        return forced;

    waypoint now = desk_track_waypoint(self, index);
    if (now.gain != 0 && place_has_position(&now.place))
        return now.place.mode;
    return stated ? stated->binaural_mode : PINNA_MODE_UNSET;
}

static json_t *track_description(const desk *self, size_t index) {
    const desk_track *track = &self->tracks[index];
    const char *note = index < self->model->track_count ? self->model->tracks[index].note : NULL;
    bool has_modes = scene_track_has_modes(self->model, index);

    pinna_binaural_mode own_mode = own_mode_of(self, index);
    pinna_binaural_mode mode = self->switcher.playing.track_modes.of_track[index];
    if (mode == PINNA_MODE_UNSET || !has_modes)
        mode = own_mode;

    const json_member members[] = {
        {"name", report_string(track->name)},
        {"type", json_string(scene_track_type_name(track->type))},
        {"binaural_mode", json_string(scene_mode_name(mode))},
        {"own_mode", has_modes ? json_string(scene_mode_name(own_mode)) : json_null()},
        {"note", report_string_or_null(note)},
    };
    return api_object_of(members, COUNT_OF(members));
}

json_t *api_scene(const desk *self) {
    json_t *tracks = json_array();
    for (size_t i = 0; i < self->track_count; i++)
        json_array_append_new(tracks, track_description(self, i));

    const feeder *ring = self->mixer->transport.feeder;
    bool has_end = self->end_s >= 0;
    const json_member members[] = {
        {"title", report_string(self->title)},
        {"version", json_integer(self->scene_version)},
        {"sample_rate", json_integer(self->mixer->rate_hz)},
        {"can_pause", json_boolean(ring != NULL)},
        {"can_seek", json_boolean(desk_can_seek(self))},
        {"start_s", report_real(self->start_s, 3)},
        {"end_s", has_end ? report_real(self->end_s, 3) : json_null()},
        {"tracks", tracks},
        {"choices", choice_lists(self, false)},
        {"choice_names", choice_lists(self, true)},
    };
    return api_object_of(members, COUNT_OF(members));
}
