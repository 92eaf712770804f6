/* The broadest condition is tested first and ends the search. A user then gets the reason that
 * matters, and not also each of those that follow from it. */
#include "settings/scene_conditions.h"

#include <math.h>

#include "settings/conditions.h"
#include "settings/track_values.h"

/* A matrix track can feed a source of any type. */
static bool may_have_type(const scene *model, pinna_track_type type) {
    if (model->track_count == 0)
        return true;

    for (size_t i = 0; i < model->track_count; i++)
        if (model->tracks[i].type == type || model->tracks[i].type == PINNA_TRACK_MATRIX)
            return true;
    return false;
}

static bool has_objects_or_bed(const scene *model) {
    return may_have_type(model, PINNA_TRACK_OBJECT) || may_have_type(model, PINNA_TRACK_BED);
}

static bool has_sound_field(const scene *model) {
    return model->needs.field_orders != 0;
}

/* Whether the file itself asks for some source to be panned. */
static bool has_mode_off(const scene *model) {
    for (size_t i = 0; i < model->source_count; i++) {
        const timeline *line = &model->sources[i].line;
        for (size_t k = 0; k < line->count; k++) {
            const place *where = &line->waypoints[k].place;
            if (where->mode == PINNA_MODE_OFF && place_has_position(where))
                return true;
        }
    }
    return false;
}

static bool gives_a_track(const pinna_settings *settings, pinna_binaural_mode lowest,
                          pinna_binaural_mode highest) {
    track_set tracks = track_modes_within(&settings->track_modes, lowest, highest);
    return track_set_count(&tracks) > 0;
}

static bool gives_a_track_distance(const pinna_settings *settings) {
    return gives_a_track(settings, PINNA_MODE_NEAR, PINNA_MODE_FAR);
}

static bool pans_a_track(const pinna_settings *settings) {
    return gives_a_track(settings, PINNA_MODE_OFF, PINNA_MODE_OFF);
}

static bool is_every_mode_off(const pinna_settings *settings) {
    return settings->binaural_mode == PINNA_MODE_OFF && !gives_a_track_distance(settings);
}

/* Whether a source is panned for its mode, before the modes of single tracks are applied. */
static bool pans_by_mode(const pinna_settings *settings, const scene *model) {
    if (settings->binaural_mode == PINNA_MODE_UNSET)
        return has_mode_off(model);
    return settings->binaural_mode == PINNA_MODE_OFF;
}

static bool has_only_panned_beds(const pinna_settings *settings, const scene *model) {
    bool has_only_beds = !may_have_type(model, PINNA_TRACK_OBJECT) && !has_sound_field(model);
    return has_only_beds && settings->beds == BEDS_PANNED;
}

/* Warns and returns true if every source is panned, so that none meets the HRTF. */
static bool warn_if_all_is_panned(const pinna_settings *settings, const scene *model,
                                  bool blend_can_change, diag *log) {
    bool is_mode_off = settings->binaural_mode == PINNA_MODE_OFF;

    if (!blend_can_change && settings->blend == 0 && settings->blend_law == BLEND_LAW_MIX) {
        settings_warn_idle(settings, IDLE_AT_BLEND_0, log);
        if (!is_mode_off)
            settings_warn_idle(settings, IDLE_MODE_AT_BLEND_0, log);
        settings_warn_idle(settings, IDLE_BEDS_AT_BLEND_0, log);
        return true;
    }
    if (is_every_mode_off(settings)) {
        settings_warn_idle(settings, IDLE_WITH_MODE_OFF, log);
        return true;
    }
    if (has_only_panned_beds(settings, model)) {
        settings_warn_idle(settings, IDLE_ON_PANNED_BEDS, log);
        return true;
    }
    return false;
}

/* Near, mid and far differ only in a modelled room. Forcing one of them still has an effect on a
 * source whose own mode is off. */
static void warn_of_mode(const pinna_settings *settings, const scene *model, diag *log) {
    bool is_distance_forced = settings->binaural_mode > PINNA_MODE_OFF;
    bool is_room_modelled = settings->room.kind != ROOM_MEASURED &&
                            settings->room.kind != ROOM_OFF && has_objects_or_bed(model);

    if (is_distance_forced && !is_room_modelled && !has_mode_off(model))
        settings_warn_idle(settings, IDLE_WITHOUT_MODELLED_ROOM, log);

    bool changes_panning = pans_a_track(settings) || pans_by_mode(settings, model);
    if (gives_a_track_distance(settings) && !is_room_modelled && !changes_panning)
        settings_warn_idle(settings, IDLE_TRACK_WITHOUT_MODELLED_ROOM, log);
}

static void warn_of_field_alone(const pinna_settings *settings, const scene *model, diag *log) {
    settings_warn_idle(settings, IDLE_WITH_NOTHING_TO_ENCODE, log);
    settings_warn_idle(settings, IDLE_WITH_NOTHING_TO_PLACE, log);

    /* Live inputs have no programme and no length, and are left out. */
    if (model->programme || model->frames > 0)
        settings_warn_idle(settings, IDLE_ON_SOUND_FIELD, log);
}

static void warn_of_measured_room(const pinna_settings *settings, const scene *model, diag *log) {
    /* A sound field is decoded with the HRTF, whatever the room. */
    if (!has_sound_field(model))
        settings_warn_idle(settings, IDLE_WITH_MEASURED_EARS, log);
    if (settings->method == METHOD_AMBISONIC)
        settings_warn_idle(settings, IDLE_AMBISONIC_IN_MEASURED_ROOM, log);
    settings_warn_idle(settings, IDLE_WITH_MEASURED_SPEAKERS, log);
}

static void warn_of_method(const pinna_settings *settings, const scene *model, diag *log) {
    if (settings->method != METHOD_SPEAKERS)
        settings_warn_idle(settings, IDLE_WITHOUT_SPEAKERS, log);
    if (settings->method == METHOD_AMBISONIC)
        return;

    settings_warn_idle(settings, IDLE_WITHOUT_ENCODING, log);
    if (!has_sound_field(model))
        settings_warn_idle(settings, IDLE_WITHOUT_DECODING, log);
}

/* Only the direct method gives each source the filters that a whole near field needs. */
static void warn_of_near_field(const pinna_settings *settings, diag *log) {
    if (settings->room.kind == ROOM_MEASURED)
        diag_warn(log, "in a measured {room}, {distance-model physical} gives the near field as a "
                       "level at each ear, and far sources lose no treble");
    else if (settings->method != METHOD_DIRECT)
        diag_warn(log, "{distance-model physical} gives the near field as a level at each ear; "
                       "{method direct} gives all of it");
}

static void warn_of_objects_and_bed(const pinna_settings *settings, const scene *model, diag *log) {
    if (settings->room.kind == ROOM_MEASURED)
        warn_of_measured_room(settings, model, log);
    else
        warn_of_method(settings, model, log);

    if (!may_have_type(model, PINNA_TRACK_BED))
        settings_warn_idle(settings, IDLE_WITHOUT_BED, log);

    /* The physical model bears on a bed too. */
    if (settings->distance_model == DISTANCE_PHYSICAL)
        warn_of_near_field(settings, log);
    else if (!may_have_type(model, PINNA_TRACK_OBJECT))
        settings_warn_idle(settings, IDLE_WITHOUT_OBJECTS, log);
}

static void warn_of_blend_1(const pinna_settings *settings, const scene *model, diag *log) {
    settings_warn_idle(settings, IDLE_AT_BLEND_1, log);

    if (settings->beds != BEDS_PANNED && !pans_by_mode(settings, model) && !pans_a_track(settings))
        settings_warn_idle(settings, IDLE_WITH_NOTHING_PANNED, log);
}

void settings_warn_idle_on_scene(const pinna_settings *settings, const scene *model,
                                 bool blend_can_change, diag *log) {
    bool is_ring = model->needs.microphones > 0;
    if (!is_ring)
        settings_warn_idle(settings, IDLE_WITHOUT_RING, log);
    if (is_ring && settings->mtb_eq == MTB_EQ_OFF)
        settings_warn_idle(settings, IDLE_WITHOUT_RING_EQ, log);
    if (!may_have_type(model, PINNA_TRACK_LFE))
        settings_warn_idle(settings, IDLE_WITHOUT_LFE, log);
    if (!isnan(settings->loudness_lufs))
        settings_warn_idle(settings, IDLE_WITH_LOUDNESS, log);

    bool needs_no_ears = !has_objects_or_bed(model) && !has_sound_field(model);
    if (needs_no_ears && model->frames != 0) {
        settings_warn_idle(settings, is_ring ? IDLE_ON_RING : IDLE_ON_BINAURAL, log);
        return;
    }
    if (warn_if_all_is_panned(settings, model, blend_can_change, log)) {
        if (settings->distance_model == DISTANCE_PHYSICAL && has_objects_or_bed(model))
            diag_warn(log, "panned sources have no near field and no room, so "
                           "{distance-model physical} changes only their level and treble");
        return;
    }

    warn_of_mode(settings, model, log);
    if (has_objects_or_bed(model))
        warn_of_objects_and_bed(settings, model, log);
    else
        warn_of_field_alone(settings, model, log);
    if (!blend_can_change && settings->blend == 1)
        warn_of_blend_1(settings, model, log);
}

static bool is_all_panned(const pinna_settings *settings, const scene *model) {
    return settings->blend == 0 || is_every_mode_off(settings) ||
           has_only_panned_beds(settings, model);
}

bool scene_may_use_room(const scene *model) {
    return has_objects_or_bed(model);
}

bool settings_pass_saved_room(const pinna_settings *settings, const scene *model) {
    bool is_file = model->rate_hz > 0;
    return is_file && settings_was_saved(settings, "room") && !scene_may_use_room(model);
}

bool settings_use_room(const pinna_settings *settings, const scene *model) {
    return has_objects_or_bed(model) && !is_all_panned(settings, model);
}

bool settings_use_hrtf(const pinna_settings *settings, const scene *model) {
    if (is_all_panned(settings, model))
        return false;

    if (has_sound_field(model))
        return true;
    return has_objects_or_bed(model) && settings->room.kind != ROOM_MEASURED;
}
