#include <stdlib.h>
#include <string.h>

#include "live/page/api_parts.h"
#include "settings/record.h"
#include "settings/scene_conditions.h"

/* The settings that the page has a control for, but for the tracks' modes. The yaw stands for the
 * whole head. */
static const char *const CONTROLLED[] = {"method", "hrtf", "room", "headphone-eq", "blend", "yaw"};

/* "no effect with blend 0", for a page that has no options to name. */
static const dialect PLAIN_DIALECT = {.before_name = "", .before_value = " ", .after = ""};

/* Too large for the stack. */
typedef struct idle_trial {
    pinna_settings settings;
    warning_list warnings;
} idle_trial;

/* Gathers the warnings that the command would give if only these settings had been given. Each
 * reads "NAME has no effect REASON". */
static void add_idle_reasons(const desk *self, idle_trial *trial, const char *const *names,
                             size_t count, json_t *reasons) {
    static const char verdict[] = " has no effect ";
    pinna_settings *settings = &trial->settings;
    memset(settings->given, 0, sizeof settings->given);
    for (size_t i = 0; i < count; i++)
        settings->given[settings_find_row(names[i])] = true;

    /* Inputs beyond a layout are objects. A scene with no tracks stands for anything. */
    const scene anything = {0};
    const scene *model = self->track_count <= self->model->track_count ? self->model : &anything;
    diag log = {.warnings = &trial->warnings, .dialect = &PLAIN_DIALECT};
    trial->warnings.count = 0;
    settings_warn_idle_on_scene(settings, model, settings->blend > 0, &log);

    for (size_t i = 0; i < trial->warnings.count; i++) {
        char *name = trial->warnings.lines[i];
        char *name_end = strstr(name, verdict);
        if (!name_end)
            continue;

        *name_end = '\0';
        json_object_set_new(reasons, name, json_string(name_end + strlen(verdict)));
    }
}

static json_t *idle_controls(const desk *self) {
    static const char *const track_mode[] = {"track-mode"};
    idle_trial *trial = malloc(sizeof *trial);
    if (!trial)
        return NULL;

    json_t *reasons = json_object();
    trial->settings = self->switcher.wanted;
    trial->settings.blend = self->blend;
    add_idle_reasons(self, trial, CONTROLLED, COUNT_OF(CONTROLLED), reasons);

    /* What would become of a mode, if a track were given one. */
    trial->settings.track_modes = (track_modes){.of_track = {PINNA_MODE_NEAR}};
    add_idle_reasons(self, trial, track_mode, COUNT_OF(track_mode), reasons);

    free(trial);
    return reasons;
}

static json_t *slot_of(const desk *self, size_t slot) {
    bool is_other = slot != self->slot && self->has_other_slot;
    const pinna_settings *sound = is_other ? &self->other_sound : &self->switcher.wanted;
    double blend = is_other ? self->other_blend : self->blend;

    json_t *modes = json_array();
    for (size_t i = 0; i < self->track_count; i++)
        json_array_append_new(modes, json_integer(sound->track_modes.of_track[i]));

    double trim_db = 0;
    bool has_trim = self->is_matching && matcher_trim(self->matcher, sound, blend, &trim_db);
    const json_member members[] = {
        {"chosen", api_chosen(self, sound)},
        {"blend", report_real(blend, 3)},
        {"modes", modes},
        {"trim_db", has_trim ? report_real(trim_db, 2) : json_null()},
    };
    return api_object_of(members, COUNT_OF(members));
}

static void set_number(pinna_settings *settings, const char *name, double number) {
    char value[SETTING_WORD_BYTES];
    text_format(value, sizeof value, "%.6f", number);

    /* Zeros at the end would only make the line longer. */
    size_t length = strlen(value);
    while (value[length - 1] == '0')
        length--;
    value[value[length - 1] == '.' ? length - 1 : length] = '\0';
    pinna_settings_set(settings, name, value, NULL);
}

/* A pose from a tracker is no fixed one, and a recording would turn within it. */
static void add_head(const desk *self, pinna_settings *settings) {
    rotation turned = tracker_pose(&self->tracker);
    bool is_tracked = self->tracker_state >= LIVE_TRACKER_HEARD;
    if (is_tracked || settings->head[0] || rotation_equal(turned, ROTATION_NONE))
        return;

    float angles_deg[3];
    rotation_angles_deg(rotation_product(self->mixer->head.fixed, turned), angles_deg);
    settings->yaw_deg = round_to(angles_deg[0], 1);
    settings->pitch_deg = round_to(angles_deg[1], 1);
    settings->roll_deg = round_to(angles_deg[2], 1);
}

void api_heard_settings(const desk *self, pinna_settings *heard) {
    *heard = self->switcher.playing;
    set_number(heard, "blend", self->heard_blend);
    heard->gain_db += round_to(self->trim_db, 2);
    for (size_t i = 0; i < self->track_count; i++) {
        heard->solo.has[i] = self->tracks[i].is_soloed;
        heard->mute.has[i] = self->tracks[i].is_muted;
    }
    add_head(self, heard);

    if (self->region.end > self->region.start) {
        double rate_hz = self->input->model.rate_hz;
        set_number(heard, "start", (double)self->region.start / rate_hz);
        set_number(heard, "duration", (double)(self->region.end - self->region.start) / rate_hz);
    }
}

/* The options with which "pinna render" gives what is heard, at full volume. */
static json_t *render_options(const desk *self) {
    if (!self->input)
        return json_null();

    pinna_settings heard;
    api_heard_settings(self, &heard);

    /* The record is whole, and what the listener has saved must not add to it. */
    text options = {0};
    if (heard.loaded_from[0])
        text_add(&options, " --settings none");
    record_write_options(&heard, &self->input->model, RECORD_WHOLE_PATHS, &options);

    json_t *line = NULL;
    if (!options.failed)
        line = report_string(options.data ? text_trim(options.data) : "");
    text_free(&options);
    return line;
}

json_t *api_sound(const desk *self) {
    const json_member members[] = {
        {"slots", json_pack("[oo]", slot_of(self, 0), slot_of(self, 1))},
        {"idle", idle_controls(self)},
        {"render_options", render_options(self)},
    };
    return api_object_of(members, COUNT_OF(members));
}
