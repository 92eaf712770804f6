#include "formats/responses/sofa/sofa.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "formats/responses/sofa/directions.h"
#include "formats/responses/sofa/poses.h"
#include "formats/responses/sofa/responses.h"
#include "formats/responses/sofa/transfer.h"
#include "hrtf/checks/set_check.h"

#define LARGEST_DELAY_GAP_S 0.003

enum { MOST_SPEAKERS_IN_A_LAYOUT = 24 };

_Static_assert(sizeof((hrtf_set){0}.licence) == NETCDF_TEXT_BYTES, "it takes an attribute");

static bool check_convention(netcdf_file *file, const char *convention) {
    if (text_contains(convention, "Headphone"))
        return FAIL_INPUT(file->log,
                          "it is a headphone measurement (%s), not an HRTF: it belongs with "
                          "{headphone-eq}",
                          convention);
    if (text_contains(convention, "Room") || text_contains(convention, "BRIR"))
        return FAIL_INPUT(file->log, "it is a room measurement (%s), " HRTF_ROOM_ADVICE,
                          convention);
    return true;
}

/* In FreeFieldHRIR and FreeFieldHRTF each emitter is a direction. The general conventions hold
 * either that or a room's loudspeakers. */
static bool emitters_are_directions(const netcdf_file *file, const char *convention,
                                    size_t emitters) {
    if (text_contains(convention, "FreeField"))
        return true;

    char room[NETCDF_TEXT_BYTES];
    netcdf_text(file, NULL, "RoomType", room);
    bool is_free_field = text_contains(room, "free") || text_contains(room, "anechoic");
    return is_free_field && emitters > MOST_SPEAKERS_IN_A_LAYOUT;
}

static bool check_data(netcdf_file *file, const char *convention, const netcdf_variable *data) {
    if (data->count == 0)
        return FAIL_INPUT(
            file->log,
            "it has no Data.IR, Data.Real or Data.SOS with anything in it, so it is no SOFA HRTF");
    if (!sofa_refuse_harmonics(file))
        return false;
    if (data->rank < 3 || data->sizes[1] != 2)
        return FAIL_INPUT(
            file->log,
            "%s must be measurements by 2 ears by samples, and has %zu receivers in %d dimensions",
            data->name, data->sizes[1], data->rank);

    sofa_shape shape = sofa_shape_of(file, data);
    if (shape.emitters > 1 && !emitters_are_directions(file, convention, shape.emitters))
        return FAIL_INPUT(file->log, "it has several loudspeakers for each measurement, so it is a "
                                     "room, " HRTF_ROOM_ADVICE);
    if (data->count > LIMIT_RESPONSE_VALUES || sofa_pose_count(shape) > LIMIT_HRTF_DIRECTIONS)
        return FAIL_INPUT(
            file->log, "it has %zu measurements and %zu values; the limits are %d and %d",
            sofa_pose_count(shape), data->count, LIMIT_HRTF_DIRECTIONS, LIMIT_RESPONSE_VALUES);
    return true;
}

static bool check_is_hrtf(netcdf_file *file, const netcdf_variable *data) {
    char convention[NETCDF_TEXT_BYTES];
    netcdf_text(file, NULL, "SOFAConventions", convention);
    if (!check_convention(file, convention) || !check_data(file, convention, data))
        return false;

    if (!text_contains(convention, "FreeField") && !text_contains(convention, "General"))
        diag_warn(file->log, "its convention is \"%s\"; it is read as an HRTF", convention);
    return true;
}

/* Only the difference between the ears counts: every direction is heard at time zero. */
static bool read_delays(netcdf_file *file, sofa_shape shape, hrtf_set *set) {
    const float *frames = sofa_read_delays(file, shape, set->rate_hz);
    if (!frames)
        return false;

    for (size_t i = 0; i < set->count; i++) {
        float left_lead_frames = frames[2 * i + 1] - frames[2 * i];
        set->extra_itd_s[i] = (float)(left_lead_frames / set->rate_hz);
        if (fabsf(set->extra_itd_s[i]) > LARGEST_DELAY_GAP_S)
            return FAIL_INPUT(
                file->log,
                "Data.Delay puts the ears of measurement %zu %.1f ms apart, which no head does",
                i + 1, 1000 * fabsf(set->extra_itd_s[i]));
    }
    return true;
}

/* Once a set has its directions. */
static bool settle_set(netcdf_file *file, const netcdf_variable *data, hrtf_set *set) {
    if (strcmp(data->name, "Data.Real") == 0 && !sofa_settle_sign_of_time(file, set))
        return false;
    return hrtf_set_check(set, file->log);
}

/* A shell that is no HRTF is left out, since the file can be used without it. */
static bool settle_shells(netcdf_file *file, const netcdf_variable *data, hrtf_set *set) {
    diag *log = file->log;
    size_t kept = 0;
    for (size_t i = 0; i < set->shell_count; i++) {
        hrtf_set *other = &set->shells[i];
        diag trial = {0};
        file->log = &trial;
        bool is_usable = settle_set(file, data, other) && other->taps == set->taps;
        file->log = log;
        arena_adopt(&set->pool, &other->pool);
        if (trial.status == PINNA_ERROR_MEMORY)
            return FAIL_MEMORY(log);

        if (is_usable) {
            set->shells[kept] = *other;
            kept++;
        } else {
            diag_warn(log, "its measurements at %.3g m are silent or too long, and are left out",
                      other->distance_m);
        }
    }
    set->shell_count = kept;
    return true;
}

static bool take_hrtf(netcdf_file *file, bool keeps_shells, hrtf_set *set) {
    netcdf_variable data = sofa_data(file);
    if (!check_is_hrtf(file, &data) || !sofa_read_responses(file, set))
        return false;

    sofa_shape shape = sofa_shape_of(file, &data);
    if (!read_delays(file, shape, set) || !sofa_read_directions(file, shape, keeps_shells, set))
        return false;

    netcdf_text(file, NULL, "License", set->licence);
    return settle_set(file, &data, set) && settle_shells(file, &data, set);
}

bool sofa_take_hrtf(netcdf_file *file, hrtf_set *set) {
    return take_hrtf(file, false, set);
}

static bool read_hrtf(const char *path, bool keeps_shells, hrtf_set *set, diag *log) {
    netcdf_file file;
    bool is_read = netcdf_open(&file, path, log) && take_hrtf(&file, keeps_shells, set);
    netcdf_close(&file);
    return is_read;
}

bool sofa_read_hrtf(const char *path, hrtf_set *set, diag *log) {
    return read_hrtf(path, false, set, log);
}

bool sofa_read_hrtf_shells(const char *path, hrtf_set *set, diag *log) {
    return read_hrtf(path, true, set, log);
}
