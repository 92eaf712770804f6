#include "tools/info/sofa.h"

#include "base/numeric.h"
#include "formats/responses/sofa/sofa.h"
#include "hrtf/checks/set_check.h"
#include "tools/info/headphones.h"
#include "tools/info/hrtf_plots.h"
#include "tools/info/room.h"
#include "tools/info/summary.h"

enum { WORDS_BYTES = 128 };

/* A file, and the one use that it has turned out to have, if any. */
typedef struct sofa_contents {
    const char *path;
    netcdf_file file;
    double rate_hz; /* NaN if it is unknown */

    bool is_hrtf;
    hrtf_set hrtf;
    float lowest_deg;
    float highest_deg;

    brir_set room_responses;
    const room_study *room;

    hrtf_set seatings;
    const headphone_study *headphones;
} sofa_contents;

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
            page_fact(draft, PAGE_BOTH, ATTRIBUTES[i].label, "%s", value);
    }
}

static void find_elevations(sofa_contents *self) {
    self->lowest_deg = 90;
    self->highest_deg = -90;
    for (size_t i = 0; i < self->hrtf.count; i++) {
        float elevation_deg = elevation_deg_of(self->hrtf.directions[i]);
        self->lowest_deg = fminf(self->lowest_deg, elevation_deg);
        self->highest_deg = fmaxf(self->highest_deg, elevation_deg);
    }
}

static void add_hrtf_answer(const sofa_contents *self, pinna_report *draft, const diag *log) {
    const hrtf_set *set = &self->hrtf;
    char words[WORDS_BYTES];
    text_format(words, sizeof words, "A usable HRTF of %zu direction%s", set->count,
                plural_of(set->count));
    summary_give_verdict(draft, log, self->path, TONE_GOOD, words);

    page_headline(draft, (headline){.label = "Directions", .value = (double)set->count});
    text_format(words, sizeof words, "%ld\xC2\xB0 to %ld\xC2\xB0", lroundf(self->lowest_deg),
                lroundf(self->highest_deg));
    page_headline(draft, (headline){.label = "Elevations", .words = words});
    text_format(words, sizeof words, "%g", set->rate_hz / 1000);
    page_headline(draft, (headline){.label = "Sample rate", .words = words, .unit = "kHz"});
    page_headline(draft, (headline){.label = "Length of a response",
                                    .value = 1000 * (double)set->taps / set->rate_hz,
                                    .decimals = 1,
                                    .unit = "ms"});
}

static void add_grid(const sofa_contents *self, pinna_report *draft) {
    json_t *figures = draft->figures;
    report_set(draft, figures, "directions", json_integer((json_int_t)self->hrtf.count));
    report_set(draft, figures, "lowest_elevation_deg", report_real(self->lowest_deg, 2));
    report_set(draft, figures, "highest_elevation_deg", report_real(self->highest_deg, 2));
    page_fact(draft, PAGE_TERMINAL, "As an HRTF",
              "%zu directions, at elevations from %ld to %ld degrees", self->hrtf.count,
              lroundf(self->lowest_deg), lroundf(self->highest_deg));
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

    char rate[WORDS_BYTES] = "";
    if (!isnan(rate_hz))
        text_format(rate, sizeof rate, ", %g Hz", rate_hz);
    page_fact(draft, PAGE_BOTH, "Data", "%zu measurements, %zu receivers, %zu values each%s",
              measurements, receivers, values, rate);
}

/* Its failure is quoted in a warning, which names the file itself. */
static diag trial_of(const diag *log, pinna_error *why) {
    diag trial = summary_trial(log, why);
    trial.file = NULL;
    return trial;
}

/* Reads it as the "room" setting would, so that the same faults are reported. This and the next
 * fail only if memory runs out. */
static bool try_room(sofa_contents *self, diag *log) {
    pinna_error why = {.message = ""};
    diag trial = trial_of(log, &why);
    self->file.log = &trial;
    bool is_usable = sofa_take_room(&self->file, &self->room_responses);
    self->file.log = log;
    if (trial.status == PINNA_ERROR_MEMORY)
        return FAIL_MEMORY(log);
    if (!is_usable) {
        diag_warn(log, "{room} cannot use it: %s", why.message);
        return true;
    }

    self->room = room_study_of(&self->room_responses);
    if (!self->room)
        return FAIL_MEMORY(log);
    return true;
}

static bool try_headphones(sofa_contents *self, diag *log) {
    diag trial = summary_trial(log, NULL);
    self->file.log = &trial;
    bool is_read = sofa_take_headphones(&self->file, &self->seatings);
    self->file.log = log;

    if (is_read) {
        pinna_error why = {.message = ""};
        trial.error = &why;
        self->headphones =
            headphones_study(self->path, HEADPHONES_USUAL_RATE_HZ, &self->seatings.pool, &trial);
        if (trial.status == PINNA_ERROR_INPUT)
            diag_warn(log, "{headphone-eq} cannot use it: %s", summary_cause(&why, self->path));
    }
    if (trial.status == PINNA_ERROR_MEMORY)
        return FAIL_MEMORY(log);
    return true;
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

/* Reads it as the "hrtf" setting would, and failing that as a room or as headphones. */
static bool find_use(sofa_contents *self, diag *log) {
    pinna_error why = {.message = ""};
    diag trial = trial_of(log, &why);
    self->file.log = &trial;
    self->rate_hz = read_stated_rate_hz(&self->file);
    self->is_hrtf = trial.status == PINNA_OK && sofa_take_hrtf(&self->file, &self->hrtf);
    self->file.log = log;
    if (trial.status == PINNA_ERROR_MEMORY)
        return FAIL_MEMORY(log);

    if (self->is_hrtf) {
        if (isnan(self->rate_hz))
            self->rate_hz = self->hrtf.rate_hz;
        find_elevations(self);
        return true;
    }

    /* A good room or headphone measurement is no HRTF, and that is no fault. */
    bool is_tried = names_a_room(&why, log) ? try_room(self, log) : try_headphones(self, log);
    if (is_tried && !self->room && !self->headphones)
        diag_warn(log, "{hrtf} cannot use it: %s", why.message);
    return is_tried;
}

static bool add_contents(sofa_contents *self, pinna_report *draft, diag *log) {
    if (self->is_hrtf)
        add_hrtf_answer(self, draft, log);
    else if (self->room)
        room_add_answer(self->room, self->path, draft, log);
    else if (self->headphones)
        headphones_add_answer(self->headphones, self->path, draft, log);
    else
        summary_give_verdict(draft, log, self->path, TONE_BAD,
                             "A SOFA file that Pinna cannot use as an HRTF, a room or headphones");

    summary_begin_facts(draft, log, self->path);
    add_attributes(&self->file, draft);
    add_data(&self->file, self->rate_hz, draft);
    report_set(draft, draft->figures, "usable_as_hrtf", json_boolean(self->is_hrtf));

    if (self->room)
        room_add_details(self->room, draft);
    if (self->headphones) {
        size_t count = self->seatings.count;
        report_set(draft, draft->figures, "seatings", json_integer((json_int_t)count));
        page_fact(draft, PAGE_BOTH, "Headphones", "%zu seating%s", count, plural_of(count));
        headphones_add_details(self->headphones, &self->seatings, draft);
    }
    if (!self->is_hrtf)
        return true;

    add_grid(self, draft);
    return hrtf_plots_add(&self->hrtf, draft, log);
}

bool describe_sofa(const char *path, pinna_report *draft, diag *log) {
    sofa_contents self = {.path = path};
    bool is_described = false;
    if (netcdf_open(&self.file, path, log) && find_use(&self, log))
        is_described = add_contents(&self, draft, log);

    arena_free(&self.hrtf.pool);
    arena_free(&self.room_responses.pool);
    arena_free(&self.seatings.pool);
    netcdf_close(&self.file);
    return is_described;
}
