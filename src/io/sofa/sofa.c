#include "io/sofa/sofa.h"

#include "base/limits.h"
#include "base/numeric.h"

#define ROOM_ADVICE "not an HRTF: it belongs with --room"
#define LONGEST_HEAD_S 0.05 /* after the peak; what comes later is a room */
#define ROOM_SHARE 1e-3
#define LARGEST_DELAY_GAP_S 0.003

_Static_assert(sizeof((hrtf_set){0}.licence) == NETCDF_TEXT_BYTES, "it takes an attribute");

netcdf_variable sofa_data(const netcdf_file *file) {
    static const char *const names[] = {"Data.SOS", "Data.Real"};
    netcdf_variable data = netcdf_find(file, "Data.IR");
    for (size_t i = 0; i < COUNT_OF(names) && !data.count; i++)
        data = netcdf_find(file, names[i]);
    return data;
}

static bool is_for_hrtf(netcdf_file *file, const netcdf_variable *data) {
    char convention[NETCDF_TEXT_BYTES], emitters[NETCDF_TEXT_BYTES];
    netcdf_variable emitter = netcdf_find(file, "EmitterPosition");
    netcdf_text(file, NULL, "SOFAConventions", convention);
    netcdf_text(file, &emitter, "Type", emitters);
    if (text_contains(convention, "Headphone"))
        return FAIL_INPUT(file->log,
                          "it is a headphone measurement (%s), not an HRTF: it belongs with "
                          "--headphone-eq",
                          convention);
    if (text_contains(convention, "Room") || text_contains(convention, "BRIR"))
        return FAIL_INPUT(file->log, "it is a room measurement (%s), " ROOM_ADVICE, convention);
    if (!data->count)
        return FAIL_INPUT(
            file->log,
            "it has no Data.IR, Data.Real or Data.SOS with anything in it, so it is no SOFA HRTF");
    if (emitter.count && text_contains(emitters, "harmonics"))
        return FAIL_INPUT(file->log,
                          "it holds spherical harmonics; export it as SimpleFreeFieldHRIR");
    if (data->rank < 3 || data->sizes[1] != 2)
        return FAIL_INPUT(
            file->log,
            "%s must be measurements by 2 ears by samples, and has %zu receivers in %d dimensions",
            data->name, data->sizes[1], data->rank);
    if (data->sizes[2] > 1 && data->sizes[3] > 1)
        return FAIL_INPUT(
            file->log,
            "it has several loudspeakers for each measurement, so it is a room, " ROOM_ADVICE);
    if (data->sizes[0] > LIMIT_HRTF_DIRECTIONS || data->count > LIMIT_HRTF_VALUES)
        return FAIL_INPUT(file->log,
                          "it has %zu measurements and %zu values; the limits are %d and %d",
                          data->sizes[0], data->count, LIMIT_HRTF_DIRECTIONS, LIMIT_HRTF_VALUES);
    if (!text_contains(convention, "FreeField") && !text_contains(convention, "General"))
        diag_warn(file->log, "its convention is \"%s\"; it is read as an HRTF", convention);
    return true;
}

static bool read_delays(netcdf_file *file, hrtf_set *set) {
    netcdf_variable delay = netcdf_find(file, "Data.Delay");
    if (delay.count < 2)
        return true;
    if (delay.count != 2 && delay.count != 2 * set->count)
        return FAIL_INPUT(file->log, "Data.Delay has %zu values for %zu measurements of 2 ears",
                          delay.count, set->count);
    const float *frames = netcdf_read(file, &delay);
    for (size_t i = 0; frames && i < set->count; i++) {
        const float *pair = frames + (delay.count == 2 ? 0 : 2 * i);
        set->extra_itd_s[i] = (float)((pair[1] - pair[0]) / set->rate_hz);
        if (fabsf(set->extra_itd_s[i]) > LARGEST_DELAY_GAP_S)
            return FAIL_INPUT(
                file->log,
                "Data.Delay puts the ears of measurement %zu %.1f ms apart, which no head does",
                i + 1, 1000 * fabsf(set->extra_itd_s[i]));
    }
    return frames != NULL;
}

typedef struct energy {
    double total, late;
} energy;

static energy energy_of(const hrtf_set *set, const float *taps) {
    energy sums = {0, 0};
    size_t peak = 0, head_taps = (size_t)(LONGEST_HEAD_S * set->rate_hz);
    for (size_t i = 0; set->taps > head_taps && i < set->taps; i++)
        peak = fabsf(taps[i]) > fabsf(taps[peak]) ? i : peak;
    for (size_t i = 0; i < set->taps; i++)
        sums.total += (double)taps[i] * taps[i];
    for (size_t i = peak + head_taps; i < set->taps; i++)
        sums.late += (double)taps[i] * taps[i];
    return sums;
}

/* Drops silent measurements, refuses a room, and checks the ears by level: the receivers' stated
 * positions are wrong in many sets whose audio is right. */
static bool check_levels(netcdf_file *file, const hrtf_set *set, bool *keep) {
    energy all = {0, 0};
    double leaning_db = 0, sideways = 1e-9;
    size_t silent = 0;
    for (size_t i = 0; i < set->count; i++) {
        energy left = energy_of(set, hrtf_set_response(set, i, 0)),
               right = energy_of(set, hrtf_set_response(set, i, 1));
        all = (energy){all.total + left.total + right.total, all.late + left.late + right.late};
        if (left.total < 1e-24 || right.total < 1e-24) {
            keep[i] = false;
            silent++;
            continue;
        }
        leaning_db -= set->directions[i].x * db_of_power(left.total / right.total);
        sideways += fabsf(set->directions[i].x);
    }
    if (silent == set->count)
        return FAIL_INPUT(file->log, "its responses are silent (all zeros) in one or both ears");
    if (all.late > ROOM_SHARE * all.total || set->taps > LIMIT_HRTF_TAPS)
        return FAIL_INPUT(file->log, "its responses last %.2f s, so it is a room, " ROOM_ADVICE,
                          (double)set->taps / set->rate_hz);
    if (silent)
        diag_warn(file->log,
                  "%zu of its %zu measurements are silent, and are filled in from their neighbours",
                  silent, set->count);
    if (leaning_db / sideways < -1)
        diag_warn(file->log, "sources on the left are louder in its second (right) ear: its ears "
                             "or azimuths look swapped");
    return true;
}

/* Holes above and below are usual. One round the head cannot be filled from its rim. */
static void warn_of_missing_sides(const hrtf_set *set, diag *log) {
    static const char *const sides[] = {"in front", "on the left", "behind", "on the right"};
    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        float nearest = -1;
        for (size_t i = 0; i < set->count; i++)
            nearest =
                fmaxf(nearest, vec3_dot(set->directions[i], direction_of(90 * (float)side, 0)));
        if (nearest < 0.49F)
            diag_warn(log,
                      "it has no measurement within 60 degrees of a source %s, so such sources "
                      "will be misplaced",
                      sides[side]);
    }
}

bool sofa_take_hrtf(netcdf_file *file, hrtf_set *set) {
    netcdf_variable data = sofa_data(file);
    if (!is_for_hrtf(file, &data) || !sofa_read_responses(file, set) || !read_delays(file, set))
        return false;
    size_t measured = set->count;
    bool *keep = ARENA_NEW(&file->pool, bool, measured);
    if (!keep)
        return FAIL_MEMORY(file->log);
    if (!sofa_read_directions(file, set, keep) || !check_levels(file, set, keep) ||
        !hrtf_mark_repeats(set->directions, measured, keep, file->log))
        return false;
    hrtf_set_keep(set, keep);
    if (set->count < 2)
        return FAIL_INPUT(
            file->log,
            "its %zu measurements have only one direction in SourcePosition; an HRTF needs many",
            measured);
    warn_of_missing_sides(set, file->log);
    netcdf_text(file, NULL, "License", set->licence);
    return true;
}

bool sofa_read_hrtf(const char *path, hrtf_set *set, diag *log) {
    netcdf_file file;
    bool read = netcdf_open(&file, path, log) && sofa_take_hrtf(&file, set);
    netcdf_close(&file);
    return read;
}
