#include "load/notices.h"

#include <string.h>

#include "base/numeric.h"
#include "load/hrtf.h"
#include "settings/setting_table.h"
#include "settings/track_values.h"

const char *notices_hrtf(const pinna_settings *settings, const scene *model) {
    if (!settings_use_hrtf(settings, model))
        return NULL;

    const char *path = load_hrtf_path(settings);
    return path ? path : "sphere";
}

const char *notices_room(const pinna_settings *settings, const scene *model) {
    if (settings->room.kind == ROOM_OFF || !settings_use_room(settings, model))
        return NULL;
    return settings->room.kind == ROOM_MODES ? "modes" : settings->room.path;
}

static void add_file_name(text *line, const char *label, const char *path) {
    const char *slash = strrchr(path, '/');
    text_add(line, "%s", label);
    text_add_printable(line, slash ? slash + 1 : path, 0);
}

/* Whether the line has given this setting's value already, if it is heard. */
static bool is_spelt_out(const pinna_settings *settings, const char *name) {
    static const char *const names[] = {"hrtf", "head-radius", "headphone-eq"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return strcmp(name, "room") == 0 && settings->room.kind != ROOM_OFF;
}

/* Nothing that the settings file supplies goes unnamed. */
static void add_settings_file(const pinna_settings *settings, text *line) {
    text_add(line, " (with ");
    text_add_printable(line, settings->loaded_from, 0);

    const char *separator = ": ";
    for (size_t i = 0; i < setting_row_count(); i++) {
        const char *name = setting_row_at(i)->info.name;
        if (settings->saved[i] && !is_spelt_out(settings, name)) {
            text_add(line, "%s%s", separator, name);
            separator = ", ";
        }
    }
    text_add(line, ")");
}

/* A render with tracks left out must not pass for the whole mix. */
static void add_tracks(const track_set *tracks, const char *state, text *line) {
    char name[TRACK_SET_NAME_BYTES];
    if (track_set_count(tracks) > 0)
        text_add(line, ", %s %s", track_set_name(tracks, name), state);
}

static void add_track_choices(const pinna_settings *settings, text *line) {
    add_tracks(&settings->solo, "soloed", line);
    add_tracks(&settings->mute, "muted", line);
    for (pinna_binaural_mode mode = PINNA_MODE_OFF; mode <= PINNA_MODE_FAR; mode++) {
        char state[SETTING_WORD_BYTES];
        text_format(state, sizeof state, "in mode %s", scene_mode_name(mode));
        track_set tracks = track_modes_within(&settings->track_modes, mode, mode);
        add_tracks(&tracks, state, line);
    }
}

void notices_add_listener(const pinna_settings *settings, const scene *model, text *line) {
    if (model->layout)
        text_add(line, ", taken as %s (%s)", model->layout, model->layout_reason);
    add_track_choices(settings, line);

    const char *hrtf = notices_hrtf(settings, model);
    if (hrtf && settings->hrtf[0])
        add_file_name(line, ", HRTF ", hrtf);
    bool has_ears = hrtf || settings->room.kind == ROOM_MEASURED;
    if (has_ears && settings->head_radius_cm > 0)
        text_add(line, ", head radius %g cm", settings->head_radius_cm);

    const char *room = notices_room(settings, model);
    if (room && settings->room.kind != ROOM_MODES)
        add_file_name(line, ", room ", room);
    if (settings->headphone_eq[0])
        add_file_name(line, ", headphone EQ ", settings->headphone_eq);

    if (settings->loaded_from[0])
        add_settings_file(settings, line);
}
