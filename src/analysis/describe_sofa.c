#include "analysis/describe.h"

#include "base/numeric.h"
#include "io/sofa/sofa.h"

static void add_attributes(const netcdf_file *file, pinna_report *draft) {
    static const char *const attributes[][3] = {{"SOFAConventions", "convention", "Convention"},
                                                {"Title", "title", "Title"},
                                                {"DatabaseName", "database", "Database"},
                                                {"ListenerShortName", "listener", "Listener"},
                                                {"License", "licence", "Licence"}};
    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        char value[NETCDF_TEXT_BYTES];
        netcdf_text(file, NULL, attributes[i][0], value);
        report_set(draft, draft->figures, attributes[i][1], report_string(value));
        if (*value)
            describe_line(&draft->forms[PINNA_REPORT_TEXT], attributes[i][2], value);
    }
}

static void add_grid(const hrtf_set *set, pinna_report *draft) {
    float lowest_deg = 90, highest_deg = -90;
    for (size_t i = 0; i < set->count; i++) {
        lowest_deg = fminf(lowest_deg, elevation_deg_of(set->directions[i]));
        highest_deg = fmaxf(highest_deg, elevation_deg_of(set->directions[i]));
    }
    report_set(draft, draft->figures, "directions", json_integer((json_int_t)set->count));
    report_set(draft, draft->figures, "lowest_elevation_deg", report_real(lowest_deg, 2));
    report_set(draft, draft->figures, "highest_elevation_deg", report_real(highest_deg, 2));
    text_add(&draft->forms[PINNA_REPORT_TEXT],
             "%-12s%zu directions, at elevations from %ld to %ld degrees\n", "As an HRTF",
             set->count, lroundf(lowest_deg), lroundf(highest_deg));
}

static void add_contents(netcdf_file *file, pinna_report *draft) {
    diag *log = file->log;
    pinna_error why = {""};
    diag trial = {
        .error = &why, .warnings = log->warnings, .on_warning = log->on_warning, .user = log->user};
    hrtf_set set = {0};
    netcdf_variable data = sofa_data(file), rate = netcdf_find(file, "Data.SamplingRate");
    /* A file that is no HRTF can still be described, with the reason as a warning. */
    file->log = &trial;
    const float *rate_hz = rate.count ? netcdf_read(file, &rate) : NULL;
    bool usable = trial.status == PINNA_OK && sofa_take_hrtf(file, &set);
    file->log = log;

    size_t measurements = data.count ? data.sizes[0] : 0,
           receivers = data.count ? data.sizes[1] : 0;
    size_t values = data.count ? data.count / measurements / receivers : 0;
    double hz = rate_hz ? *rate_hz : (usable ? set.rate_hz : NAN);
    report_set(draft, draft->figures, "sample_rate", report_real(hz, 3));
    report_set(draft, draft->figures, "measurements", json_integer((json_int_t)measurements));
    report_set(draft, draft->figures, "receivers", json_integer((json_int_t)receivers));
    report_set(draft, draft->figures, "samples", json_integer((json_int_t)values));
    report_set(draft, draft->figures, "usable_as_hrtf", json_boolean(usable));
    text *out = &draft->forms[PINNA_REPORT_TEXT];
    text_add(out, "%-12s%zu measurements, %zu receivers, %zu values each", "Data", measurements,
             receivers, values);
    text_add(out, isnan(hz) ? "\n" : ", %g Hz\n", hz);
    if (usable)
        add_grid(&set, draft);
    describe_begin_page(draft);
    if (usable ? !describe_plots(&set, draft) : trial.status == PINNA_ERROR_MEMORY)
        (void)FAIL_MEMORY(log);
    else if (!usable)
        diag_warn(log, "--hrtf cannot use it: %s", why.message);
    arena_free(&set.pool);
}

bool describe_sofa(const char *path, pinna_report *draft, diag *log) {
    netcdf_file file;
    if (netcdf_open(&file, path, log)) {
        describe_line(&draft->forms[PINNA_REPORT_TEXT], "File", path);
        add_attributes(&file, draft);
        add_contents(&file, draft);
    }
    netcdf_close(&file);
    return log->status == PINNA_OK;
}
