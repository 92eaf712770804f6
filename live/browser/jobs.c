/* The long jobs, each of which has a worker to itself. */
#include "live/browser/browser.h"

#include "formats/scene/tracks.h"
#include "load/engine.h"
#include "report/report.h"

enum { TRIAL_RATE_HZ = 48000, TRIAL_SOURCES = 1 };

static void pass_survey(survey *self) {
    (void)self;
    host_surveyed();
}

bool browser_survey(void) {
    diag log = {.error = &browser.error};
    int64_t frames = browser.input->model.frames;
    int64_t end = frames < 0 ? TIMELINE_FOREVER : frames;
    survey_plan plan = {.input = browser.input,
                        .end = end,
                        .likely_end = tracks_likely_end(&browser.input->audio, end)};

    browser.survey = survey_start(&plan);
    if (!browser.survey)
        return FAIL_MEMORY(&log);

    survey_read_here(browser.survey, pass_survey);
    return true;
}

/* An errand brings its own keys and its own reference, so the twin needs no choices. */
static matcher *make_twin_matcher(void) {
    static const choice_list no_choices[CHOICE_KINDS] = {0};
    const scene *model = &browser.input->model;
    montage_origin origin = {.input = browser.input,
                             .model = model,
                             .source_count = model->source_count,
                             .rate_hz = model->rate_hz};

    return matcher_create(&origin, browser.settings, no_choices);
}

bool browser_run_errand(void) {
    diag log = {.error = &browser.error};
    if (!browser.twin_matcher)
        browser.twin_matcher = make_twin_matcher();
    if (!browser.twin_matcher)
        return FAIL_MEMORY(&log);

    matcher_run_errand(browser.twin_matcher, &browser.parcel.errand);
    return true;
}

static json_t *form_of(const pinna_report *report, pinna_report_format format) {
    const char *form = pinna_report_text(report, format);
    return report_string(form ? form : "");
}

const char *browser_save(const char *path) {
    pinna_report *report = NULL;
    const pinna_settings *heard = &browser.parcel.settings;
    if (pinna_render(browser.input, path, heard, &report, &browser.error) != PINNA_OK)
        return NULL;

    json_t *reply = json_pack("{s:o}", "text", form_of(report, PINNA_REPORT_TEXT));
    pinna_report_destroy(report);
    return browser_reply(reply);
}

const char *browser_check(const char *path) {
    pinna_report *report = NULL;
    if (pinna_check(path, browser.settings, &report, &browser.error) != PINNA_OK)
        return NULL;

    json_t *reply =
        json_pack("{s:o, s:o, s:o}", "figures", form_of(report, PINNA_REPORT_JSON), "text",
                  form_of(report, PINNA_REPORT_TEXT), "page", form_of(report, PINNA_REPORT_HTML));
    pinna_report_destroy(report);
    return browser_reply(reply);
}

bool browser_try_sound(void) {
    warning_list warnings = {0};
    diag log = settings_diag(browser.settings, NULL, &warnings, &browser.error);
    pinna_engine *trial = load_plain_engine(TRIAL_RATE_HZ, TRIAL_SOURCES, browser.settings, &log);
    if (!trial)
        return false;

    pinna_engine_destroy(trial);
    return true;
}

bool browser_write_demo(const char *path) {
    return pinna_write_demo(path, &browser.error) == PINNA_OK;
}
