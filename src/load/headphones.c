/* The ear should get the HRTF divided by the headphone. The HRTF's equaliser has divided the
 * diffuse field out, so a measured headphone is equalised *to* that field, which puts it back.
 *
 * That holds if the HRTF and the headphone were measured at the same place in the ear. No file
 * says where it was, so the place is judged by the ear canal's resonance (hrtf/ear_gain.h), and
 * curves that do not seem to belong together get a warning. */
#include "load/headphones.h"

#include "base/numeric.h"
#include "formats/responses/eq/eq_file.h"
#include "formats/responses/eq/levels.h"
#include "hrtf/ear_gain.h"
#include "load/hrtf.h"
#include "platform/files.h"
#include "settings/scene_conditions.h"

/* From these rises in the canal's band, a curve is taken to be an eardrum's. A blocked ear's
 * diffuse field rises by about 4 dB there, and an eardrum's by 12 or more. Most headphones rise
 * less than the field does. Published tables are nearly all from eardrums, and SOFA files from
 * blocked ears, so each is given the benefit of the doubt. */
#define EARDRUM_TABLE_DB 4.5
#define EARDRUM_SEATINGS_DB 7.0
#define EARDRUM_TARGET_DB 6.5
#define EARDRUM_FIELD_DB 10.0

/* A curve that rises by less than this has nothing of an ear in it. */
#define LEAST_EAR_GAIN_DB 2.5

#define TRUSTED_RATE_FRACTION 0.45

/* The ears through which the scene is heard. */
typedef struct heard_ears {
    level_curve owed; /* what they leave to the headphones: the target "auto" */
    const char *name; /* for a message */
    bool has_canal;   /* what they keep and what they owe come to an eardrum's response */
    bool keeps_gain;  /* their own diffuse field is still in the sound */
    bool lacks_gain;  /* their maker took that field out, so that it cannot be put back */
} heard_ears;

typedef struct headphone_loader {
    const pinna_settings *settings;
    eq_file file;
    level_curve target;
    heard_ears ears;
} headphone_loader;

/* The default set may be named by its path, too. */
static bool is_own_set(const pinna_settings *settings) {
    const char *path = load_hrtf_path(settings);
    const char *usual_path = load_hrtf_path(settings_or_defaults(NULL));
    if (!path || !usual_path)
        return path != NULL;

    file_status named;
    file_status usual;
    file_status_of_path(path, &named);
    file_status_of_path(usual_path, &usual);
    return !file_is_same(&named, &usual);
}

static void describe_hrtf(heard_ears *out, const pinna_settings *settings, const hrtf_table *hrtf) {
    bool is_sphere = !load_hrtf_path(settings);
    bool is_equalised = settings->hrtf_eq == HRTF_EQ_AUTO;
    out->name = "HRTF";

    /* The sphere has no pinna, and KEMAR's canal is no part of a listener's blocked ear. */
    if (is_sphere || (is_equalised && !is_own_set(settings))) {
        ear_gain_of_blocked_ear(&out->owed);
        return;
    }
    if (!hrtf)
        return;

    bool has_gain = ear_gain_concha_db(&hrtf->diffuse_field) >= LEAST_EAR_GAIN_DB;
    out->has_canal = ear_gain_canal_db(&hrtf->diffuse_field) >= EARDRUM_FIELD_DB;
    out->keeps_gain = has_gain && !is_equalised;
    out->lacks_gain = !has_gain && is_equalised;
    if (is_equalised)
        out->owed = hrtf->diffuse_field;
}

/* Only a measured room's level is corrected, so it owes nothing. */
static bool describe_room(heard_ears *out, const brir_set *room, arena *scratch, diag *log) {
    weighted_responses all = {.first = brir_response(room, brir_front_yaw(room), 0, 0),
                              .count = 2 * room->speakers,
                              .taps = room->taps,
                              .stride = room->taps};
    band_means powers;
    if (!band_means_of_responses(&powers, scratch, &all, room->rate_hz))
        return FAIL_MEMORY(log);
    level_curve field;
    level_curve_of_spectrum(&field, &powers, TRUSTED_RATE_FRACTION * room->rate_hz);

    out->name = "room";
    out->has_canal = ear_gain_canal_db(&field) >= EARDRUM_FIELD_DB;
    out->keeps_gain = ear_gain_concha_db(&field) >= LEAST_EAR_GAIN_DB;
    out->lacks_gain = !out->keeps_gain;
    return true;
}

static bool is_at_eardrum(const headphone_measurement *measured) {
    double rise_db =
        (ear_gain_canal_db(&measured->ears[0]) + ear_gain_canal_db(&measured->ears[1])) / 2;
    return rise_db >= (measured->is_table ? EARDRUM_TABLE_DB : EARDRUM_SEATINGS_DB);
}

/* A table's rig is unknown, so whichever way it is taken is a guess, and is named. */
static void suit_target_to_table(headphone_loader *self, diag *log) {
    if (!is_at_eardrum(&self->file.measurement)) {
        diag_warn(log, "it shows no ear canal, so it is taken as measured at a blocked ear; if it "
                       "is from an ear simulator or a flat plate, or is compensated already, give "
                       "its target with {headphone-target}");
        return;
    }

    if (!self->ears.has_canal)
        ear_gain_add_canal(&self->target);
    diag_warn(log, "it is taken as measured at an ear simulator's eardrum, so its target has an "
                   "average ear canal; rigs differ by some dB, so give that rig's diffuse field "
                   "with {headphone-target}");
}

static void choose_automatic_target(headphone_loader *self, diag *log) {
    const heard_ears *ears = &self->ears;
    bool has_canal = is_at_eardrum(&self->file.measurement);
    self->target = ears->owed;

    if (self->file.measurement.is_table)
        suit_target_to_table(self, log);
    else if (has_canal && !ears->has_canal)
        diag_warn(log,
                  "it seems to be measured at an eardrum, and the %s at a blocked ear, so the "
                  "sound will lack 2 to 4 kHz; give that eardrum's diffuse field with "
                  "{headphone-target}",
                  ears->name);

    if (ears->has_canal && !has_canal)
        diag_warn(log,
                  "it seems to be measured at a blocked ear, and the %s at an eardrum, so an ear "
                  "canal's resonance will be heard twice; {headphone-target} takes another target",
                  ears->name);
    if (ears->lacks_gain)
        diag_warn(log,
                  "the %s seems to have no diffuse field left in it, so the sound may lack 3 to "
                  "6 kHz; unless one dummy head measured both, give an ear's diffuse field with "
                  "{headphone-target}",
                  ears->name);
}

static void check_chosen_target(const headphone_loader *self, diag *log) {
    const heard_ears *ears = &self->ears;
    bool has_canal = is_at_eardrum(&self->file.measurement);
    double target_rise_db = ear_gain_canal_db(&self->target);
    bool is_canal_in_sound = ears->keeps_gain && ears->has_canal;

    if (has_canal && target_rise_db < LEAST_EAR_GAIN_DB && !is_canal_in_sound)
        diag_warn(log, "it seems to be measured at an eardrum, and {headphone-target} has no ear "
                       "canal, so the sound will lack 2 to 4 kHz");
    else if (!has_canal && target_rise_db >= EARDRUM_TARGET_DB)
        diag_warn(log, "it seems to be measured at a blocked ear, and {headphone-target} is for an "
                       "eardrum, so an ear canal's resonance will be heard twice");
    else if (ears->keeps_gain && ear_gain_concha_db(&self->target) >= EARDRUM_TABLE_DB)
        diag_warn(log,
                  "the %s keeps its ear's gain from 3 to 6 kHz, and {headphone-target} has that "
                  "too, so it will be heard twice",
                  ears->name);
}

static bool describe_ears(headphone_loader *self, const sound_config *sound, const scene *model,
                          arena *scratch, diag *log) {
    bool is_in_room = sound->room.kind == ROOM_MEASURED && settings_use_room(self->settings, model);
    if (!is_in_room) {
        describe_hrtf(&self->ears, self->settings, sound->hrtf);
        return true;
    }

    if (model->needs.field_orders != 0)
        diag_warn(log, "it is equalised for the measured {room}, so the sound field, which is "
                       "heard through {hrtf}, may have another colour");
    return describe_room(&self->ears, sound->room.measured, scratch, log);
}

static bool has_target_file(const pinna_settings *settings) {
    return settings->headphone_target[0] && strcmp(settings->headphone_target, "flat") != 0;
}

/* A saved target belongs to the saved headphones, so it is not missed when others are given. */
static bool expects_target(const pinna_settings *settings) {
    if (settings_was_given(settings, "headphone-target"))
        return true;
    return settings->headphone_target[0] && !settings_was_given(settings, "headphone-eq");
}

static void warn_of_idle_target(eq_file_kind kind, diag *log) {
    const char *advice = "";
    if (kind == EQ_FILE_GAINS)
        advice = "; if it is a measurement, give it just the columns \"frequency\" and \"raw\"";
    diag_warn(log,
              "{headphone-target} has no effect on a ready-made filter, which has its target in "
              "it%s",
              advice);
}

/* A measurement that was set to 0 dB in the middle, and has no heading, reads as a table of gains.
 * But few corrections rise as an ear canal does, and none comes with a target. */
static void judge_unheaded_table(headphone_loader *self, diag *log) {
    eq_file *file = &self->file;
    if (!file->may_be_measurement)
        return;
    double rise_db = ear_gain_canal_db(&file->measurement.ears[0]);

    if (expects_target(self->settings) && rise_db >= EARDRUM_TABLE_DB)
        file->kind = EQ_FILE_MEASUREMENT;
    else if (rise_db >= EARDRUM_TARGET_DB)
        diag_warn(log,
                  "it is applied as a table of gains, and boosts 2 to 4 kHz by %.0f dB; if it is a "
                  "measurement, give its target with {headphone-target}, and if not, head its "
                  "columns \"frequency\" and \"gain\"",
                  rise_db);
}

static bool load_filter(headphone_loader *self, sound_config *sound, arena *pool,
                        const scene *model, int rate_hz, diag *log) {
    const pinna_settings *settings = self->settings;
    if (has_target_file(settings) &&
        !levels_read_target(&self->target, settings->headphone_target, log))
        return false;
    if (!eq_file_load(&self->file, settings->headphone_eq, rate_hz, pool, log))
        return false;

    judge_unheaded_table(self, log);
    if (self->file.kind != EQ_FILE_MEASUREMENT) {
        if (expects_target(settings))
            warn_of_idle_target(self->file.kind, log);
        sound->headphones = self->file.filter;
        return true;
    }

    arena scratch = {0};
    bool is_described = describe_ears(self, sound, model, &scratch, log);
    arena_free(&scratch);
    if (!is_described)
        return false;

    if (settings->headphone_target[0])
        check_chosen_target(self, log);
    else
        choose_automatic_target(self, log);
    return headphones_correct(&sound->headphones, pool, &self->file.measurement, &self->target,
                              rate_hz, log);
}

bool load_headphones(sound_config *sound, arena *pool, const pinna_settings *settings,
                     const scene *model, int rate_hz, diag *log) {
    if (!settings->headphone_eq[0]) {
        if (expects_target(settings))
            diag_warn(log, "{headphone-target} has no effect without {headphone-eq}");
        return true;
    }

    headphone_loader *self = ARENA_NEW(pool, headphone_loader, 1);
    if (!self)
        return FAIL_MEMORY(log);
    self->settings = settings;

    const char *outer_file = log->file;
    log->file = settings->headphone_eq;
    bool is_loaded = load_filter(self, sound, pool, model, rate_hz, log);
    log->file = outer_file;
    return is_loaded;
}
