#include "tools/info/sofa.h"

#include "base/numeric.h"
#include "formats/responses/sofa/sofa.h"
#include "hrtf/checks/set_check.h"
#include "tools/info/hrtf_plots.h"
#include "tools/info/summary.h"

static const struct {
    const char *name; /* in the file */
    const char *key;  /* in the JSON */
    const char *label;
} ATTRIBUTES[] = {{"SOFAConventions", "convention", "Convention"},
                  {"Title", "title", "Title"},
                  {"DatabaseName", "database", "Database"},
                  {"ListenerShortName", "listener", "Listener"},
                  {"License", "licence", "Licence"}};

static void add_attributes(const netcdf_file *file, pinna_report *draft) {
    for (size_t i = 0; i < COUNT_OF(ATTRIBUTES); i++) {
        char value[NETCDF_TEXT_BYTES];
        netcdf_text(file, NULL, ATTRIBUTES[i].name, value);
        report_set(draft, draft->figures, ATTRIBUTES[i].key, report_string(value));
        if (value[0] != '\0')
            summary_add_line(draft, ATTRIBUTES[i].label, value);
    }
}

static void add_grid(const hrtf_set *set, pinna_report *draft) {
    float lowest_deg = 90;
    float highest_deg = -90;
    for (size_t i = 0; i < set->count; i++) {
        float elevation_deg = elevation_deg_of(set->directions[i]);
        lowest_deg = fminf(lowest_deg, elevation_deg);
        highest_deg = fmaxf(highest_deg, elevation_deg);
    }

    report_set(draft, draft->figures, "directions", json_integer((json_int_t)set->count));
    report_set(draft, draft->figures, "lowest_elevation_deg", report_real(lowest_deg, 2));
    report_set(draft, draft->figures, "highest_elevation_deg", report_real(highest_deg, 2));

    summary_add_label(draft, "As an HRTF");
    text_add(&draft->forms[PINNA_REPORT_TEXT],
             "%zu directions, at elevations from %ld to %ld degrees\n", set->count,
             lroundf(lowest_deg), lroundf(highest_deg));
}

/* `rate_hz` is NaN if it is unknown. */
static void add_data(const netcdf_file *file, double rate_hz, pinna_report *draft) {
    netcdf_variable data = sofa_data(file);
    size_t measurements = 0;
    size_t receivers = 0;
    size_t values = 0;
    if (data.count > 0) {
        measurements = data.sizes[0];
        receivers = data.sizes[1];
        values = data.count / measurements / receivers;
    }

    report_set(draft, draft->figures, "sample_rate", report_real(rate_hz, 3));
    report_set(draft, draft->figures, "measurements", json_integer((json_int_t)measurements));
    report_set(draft, draft->figures, "receivers", json_integer((json_int_t)receivers));
    report_set(draft, draft->figures, "samples", json_integer((json_int_t)values));

    text *out = &draft->forms[PINNA_REPORT_TEXT];
    summary_add_label(draft, "Data");
    text_add(out, "%zu measurements, %zu receivers, %zu values each", measurements, receivers,
             values);
    if (!isnan(rate_hz))
        text_add(out, ", %g Hz", rate_hz);
    text_add(out, "\n");
}

/* A log that passes warnings on and keeps a failure to itself, since a file that cannot be used
 * can still be described. */
static diag trial_of(const diag *log, pinna_error *why) {
    return (diag){.error = why,
                  .warnings = log->warnings,
                  .on_warning = log->on_warning,
                  .user = log->user,
                  .dialect = log->dialect};
}

static const char *plural_of(size_t count) {
    return count == 1 ? "" : "s";
}

/* Reads it as the "room" setting would, so that the same faults are reported. Returns whether that
 * can use it. */
static bool add_room(netcdf_file *file, pinna_report *draft) {
    diag *log = file->log;
    pinna_error why = {.message = ""};
    diag trial = trial_of(log, &why);
    brir_set room = {0};

    file->log = &trial;
    bool is_usable = sofa_take_room(file, &room);
    file->log = log;

    if (is_usable) {
        report_set(draft, draft->figures, "speakers", json_integer((json_int_t)room.speakers));
        report_set(draft, draft->figures, "yaws", json_integer((json_int_t)room.yaws));
        summary_add_label(draft, "As a room");
        text_add(&draft->forms[PINNA_REPORT_TEXT],
                 "%zu speaker%s, at %zu yaw%s of the head, %.2f s long\n", room.speakers,
                 plural_of(room.speakers), room.yaws, plural_of(room.yaws),
                 (double)room.taps / room.rate_hz);
    } else {
        diag_warn(log, "{room} cannot use it: %s", why.message);
    }
    arena_free(&room.pool);
    return is_usable;
}

/* Returns whether it is a headphone measurement that can be read. */
static bool add_headphones(netcdf_file *file, pinna_report *draft) {
    diag *log = file->log;
    diag trial = trial_of(log, NULL);
    hrtf_set seatings = {0};

    file->log = &trial;
    bool is_usable = sofa_take_headphones(file, &seatings);
    file->log = log;

    if (is_usable) {
        report_set(draft, draft->figures, "seatings", json_integer((json_int_t)seatings.count));
        summary_add_label(draft, "Headphones");
        text_add(&draft->forms[PINNA_REPORT_TEXT], "%zu seating%s\n", seatings.count,
                 plural_of(seatings.count));
    }
    arena_free(&seatings.pool);
    return is_usable;
}

/* Whether an HRTF was refused for being a room. */
static bool names_a_room(const pinna_error *why, const diag *log) {
    char advice[sizeof why->message];
    dialect_format(log->dialect, advice, sizeof advice, HRTF_ROOM_ADVICE);
    return text_contains(why->message, advice);
}

/* NaN if the file states none. */
static double read_stated_rate_hz(netcdf_file *file) {
    netcdf_variable rate = netcdf_find(file, "Data.SamplingRate");
    if (rate.count == 0)
        return NAN;
    const float *values = netcdf_read(file, &rate);
    return values ? values[0] : NAN;
}

/* Reads it into `set` as the "hrtf" setting would, and describes what comes of that. */
static bool add_contents(netcdf_file *file, hrtf_set *set, pinna_report *draft) {
    diag *log = file->log;
    pinna_error why = {.message = ""};
    diag trial = trial_of(log, &why);

    file->log = &trial;
    double rate_hz = read_stated_rate_hz(file);
    bool is_usable = trial.status == PINNA_OK && sofa_take_hrtf(file, set);
    file->log = log;
    if (trial.status == PINNA_ERROR_MEMORY)
        return FAIL_MEMORY(log);

    if (is_usable && isnan(rate_hz))
        rate_hz = set->rate_hz;
    add_data(file, rate_hz, draft);
    report_set(draft, draft->figures, "usable_as_hrtf", json_boolean(is_usable));

    if (is_usable) {
        add_grid(set, draft);
        summary_begin_page(draft);
        return hrtf_plots_add(set, draft, log);
    }

    /* A good room or headphone measurement is no HRTF, and that is no fault. */
    bool has_other_use =
        names_a_room(&why, log) ? add_room(file, draft) : add_headphones(file, draft);
    if (!has_other_use)
        diag_warn(log, "{hrtf} cannot use it: %s", why.message);
    summary_begin_page(draft);
    return true;
}

bool describe_sofa(const char *path, pinna_report *draft, diag *log) {
    netcdf_file file;
    hrtf_set set = {0};
    bool is_described = false;
    if (netcdf_open(&file, path, log)) {
        summary_add_line(draft, "File", path);
        add_attributes(&file, draft);
        is_described = add_contents(&file, &set, draft);
    }

    arena_free(&set.pool);
    netcdf_close(&file);
    return is_described;
}
