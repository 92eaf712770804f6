#include "settings/settings.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/arguments.h"
#include "base/nearest.h"
#include "base/numeric.h"
#include "settings/dialect.h"
#include "settings/setting_table.h"
#include "settings/setting_values.h"

static const pinna_settings DEFAULTS = {
    .position = {NAN, NAN, NAN},
    .speakers = "9+10+3",
    .order = USUAL_AMBISONIC_ORDER,
    .blend = 1,
    .mtb_radius_cm = 8.75,
    .microphones = 16,
    .simd = "auto",
    .loudness_lufs = NAN,
    .duration_s = NAN,
    .set_pinna_height_cm = 6.4,
    .rate_hz = 48000,
    .sweep_s = 3,
    .cell_mm = 1,
};

/* What each preset gives the settings that the caller has left alone. */
static const struct {
    const char *name;
    const char *values[2]; /* by preset_choice */
} PRESETS[] = {
    {"blend", {"1", "0.15"}},
    {"panner", {"cmap", "cmap-paper"}},
    {"beds", {"binaural", "panned"}},
    {"room", {"modes", "off"}},
    {"distance-model", {"none", "inverse"}},
};

size_t settings_find_row(const char *name) {
    size_t index = 0;
    while (index < setting_row_count() && strcmp(setting_row_at(index)->info.name, name) != 0)
        index++;
    return index;
}

static bool store_value(pinna_settings *settings, size_t index, const char *value, diag *log) {
    const setting_row *row = setting_row_at(index);
    return row->parse(row, value, (char *)settings + row->offset, log);
}

bool settings_was_given(const pinna_settings *settings, const char *name) {
    size_t index = settings_find_row(name);
    return index < setting_row_count() && settings->given[index];
}

bool settings_was_saved(const pinna_settings *settings, const char *name) {
    size_t index = settings_find_row(name);
    return index < setting_row_count() && settings->saved[index];
}

bool settings_was_stated(const pinna_settings *settings, const char *name) {
    return settings_was_given(settings, name) || settings_was_saved(settings, name);
}

bool settings_is_decided(const pinna_settings *settings, const char *name) {
    for (size_t i = 0; i < COUNT_OF(PRESETS); i++)
        if (strcmp(name, PRESETS[i].name) == 0 && settings_was_given(settings, "preset"))
            return true;
    return settings_was_given(settings, name);
}

bool settings_set_default(pinna_settings *settings, const char *name, const char *value,
                          diag *log) {
    if (settings_was_given(settings, name))
        return true;
    return store_value(settings, settings_find_row(name), value, log);
}

const char *settings_choice(const pinna_settings *settings, const char *name,
                            char out[SETTING_WORD_BYTES]) {
    const setting_row *row = setting_row_at(settings_find_row(name));
    int choice = 0;
    memcpy(&choice, (const char *)settings + row->offset, sizeof choice);
    return setting_choice_at(row->info.values, choice, out) ? out : "";
}

named_files settings_files(const pinna_settings *settings) {
    if (!settings)
        return (named_files){0};

    named_files files = {.count = 1, .paths = {settings->file_path}};
    for (size_t i = 0; i < setting_row_count(); i++) {
        const setting_row *row = setting_row_at(i);
        if (!row->info.values || !strstr(row->info.values, "FILE"))
            continue;

        /* The member of each such row is a text, except for the room's. */
        const char *path = (const char *)settings + row->offset;
        if (row->parse == setting_parse_room)
            path = settings->room.path;

        assert(files.count < MOST_NAMED_FILES);
        files.paths[files.count] = path;
        files.count++;
    }
    return files;
}

microphone_ring settings_ring(const pinna_settings *settings, size_t count, ring_shape stated) {
    bool is_stated = stated.radius_cm > 0;
    ring_shape shape = stated;
    if (!is_stated || settings_was_given(settings, "mtb-radius"))
        shape.radius_cm = settings->mtb_radius_cm;
    if (!is_stated || settings_was_given(settings, "mtb-first"))
        shape.first_deg = settings->mtb_first_deg;
    if (!is_stated || settings_was_given(settings, "mtb-direction"))
        shape.is_clockwise = settings->mtb_clockwise;

    double turn_deg = shape.is_clockwise ? -360 : 360;
    return (microphone_ring){.count = count,
                             .radius_m = shape.radius_cm / 100,
                             .first_deg = shape.first_deg,
                             .step_deg = turn_deg / (double)count};
}

pinna_settings *pinna_settings_create(void) {
    pinna_settings *settings = malloc(sizeof *settings);
    if (settings)
        *settings = DEFAULTS;
    return settings;
}

void pinna_settings_destroy(pinna_settings *settings) {
    free(settings);
}

/* Puts `value` in the place of any that is saved. */
static void replace_saved(pinna_settings *settings, const char *name, const char *value,
                          diag *log) {
    settings->saved[settings_find_row(name)] = false;
    settings_set_default(settings, name, value, log);
}

/* A given preset wins over what is saved. Any other fills in only what nobody has stated. */
static void apply_preset(pinna_settings *settings, diag *log) {
    bool is_given = settings_was_given(settings, "preset");
    for (size_t i = 0; i < COUNT_OF(PRESETS); i++)
        if (is_given || !settings_was_saved(settings, PRESETS[i].name))
            replace_saved(settings, PRESETS[i].name, PRESETS[i].values[settings->preset], log);
}

/* A given setting that a measured room would refuse, or would leave unheard. NULL if none is. */
static const char *given_against_measured_room(const pinna_settings *settings) {
    const struct {
        const char *name;
        bool is_against;
    } choices[] = {{"hrtf", true},
                   {"method", settings->method == METHOD_AMBISONIC},
                   {"blend-law", settings->blend_law == BLEND_LAW_SPECTRAL},
                   {"compensation", settings->compensation == COMPENSATION_BSC}};

    for (size_t i = 0; i < COUNT_OF(choices); i++)
        if (choices[i].is_against && settings_was_given(settings, choices[i].name))
            return choices[i].name;
    return NULL;
}

/* Two saved settings that disagree are left to be refused, as two given ones are. */
static void drop_overruled(pinna_settings *settings, diag *log) {
    bool is_measured = settings->room.kind == ROOM_MEASURED;
    bool is_room_given = settings_was_given(settings, "room");
    const char *rival = given_against_measured_room(settings);
    if (is_room_given)
        settings->saved_room_yields_to = NULL;
    if (is_measured && rival && settings_was_saved(settings, "room")) {
        settings->saved_room_yields_to = rival;
        replace_saved(settings, "room", "modes", log);
    }

    bool has_given_room = is_measured && is_room_given;
    bool has_given_method =
        settings->method != METHOD_DIRECT && settings_was_given(settings, "method");
    if (has_given_room || has_given_method)
        replace_saved(settings, "blend-law", "mix", log);
    if (has_given_room && settings->compensation == COMPENSATION_BSC)
        replace_saved(settings, "compensation", "both", log);
    if (settings->blend_law == BLEND_LAW_SPECTRAL && settings_was_given(settings, "blend-law"))
        replace_saved(settings, "method", "direct", log);
}

void settings_settle(pinna_settings *settings, diag *log) {
    drop_overruled(settings, log);
    apply_preset(settings, log);
}

static void refuse_name(const char *name, diag *log) {
    nearest best = {.typed = name};
    for (size_t i = 0; i < setting_row_count(); i++) {
        const char *known = setting_row_at(i)->info.name;
        nearest_try(&best, known, strlen(known));
    }

    if (best.word[0])
        diag_fail(log, PINNA_ERROR_ARGUMENT, "there is no setting {%s}; did you mean {%s}?", name,
                  best.word);
    else
        diag_fail(log, PINNA_ERROR_ARGUMENT, "there is no setting {%s}", name);
}

pinna_status pinna_settings_set(pinna_settings *settings, const char *name, const char *value,
                                pinna_error *error) {
    if (!IS_GIVEN(settings, error) || !IS_GIVEN(name, error) || !IS_GIVEN(value, error))
        return PINNA_ERROR_ARGUMENT;

    diag log = settings_diag(settings, NULL, NULL, error);
    size_t index = settings_find_row(name);
    if (index == setting_row_count()) {
        refuse_name(name, &log);
        return log.status;
    }
    if (!store_value(settings, index, value, &log))
        return log.status;

    settings->given[index] = true;
    settings->saved[index] = false;
    settings_settle(settings, &log);
    return log.status;
}

void pinna_settings_set_callbacks(pinna_settings *settings, pinna_warning_fn on_warning,
                                  pinna_progress_fn on_progress, void *user) {
    if (!settings)
        return;
    settings->on_warning = on_warning;
    settings->on_progress = on_progress;
    settings->user = user;
}

const pinna_settings *settings_or_defaults(const pinna_settings *settings) {
    return settings ? settings : &DEFAULTS;
}

void settings_set_dialect(pinna_settings *settings, const dialect *spelling) {
    settings->dialect = spelling;
}

void settings_set_note_callback(pinna_settings *settings, pinna_warning_fn on_note) {
    settings->on_note = on_note;
}

diag settings_diag(const pinna_settings *settings, const char *file, warning_list *warnings,
                   pinna_error *error) {
    return (diag){.error = error,
                  .file = file,
                  .warnings = warnings,
                  .on_warning = settings->on_warning,
                  .user = settings->user,
                  .dialect = settings->dialect};
}

bool settings_go_on(const pinna_settings *settings, double done, double total, diag *log) {
    if (settings->on_progress && !settings->on_progress(settings->user, done, total))
        return FAIL(log, PINNA_CANCELLED, "it was cancelled");
    return true;
}
