/* What the player's worker and the others have in common. */
#include "live/browser/browser.h"

#include <stdlib.h>

#include "formats/scene/scene_file.h"

browser_instance browser;

static void pass_warning(void *user, const char *message) {
    (void)user;
    host_warn(message);
}

/* The page cancels a job by ending its worker. */
static bool pass_progress(void *user, double done_s, double total_s) {
    (void)user;
    host_progress(done_s, total_s);
    return true;
}

bool browser_begin(void) {
    diag log = {.error = &browser.error};
    browser.settings = pinna_settings_create();
    if (!browser.settings)
        return FAIL_MEMORY(&log);

    pinna_settings_set_callbacks(browser.settings, pass_warning, pass_progress, NULL);
    return true;
}

const char *browser_error(void) {
    return browser.error.message;
}

bool browser_set(const char *name, const char *value) {
    return pinna_settings_set(browser.settings, name, value, &browser.error) == PINNA_OK;
}

int browser_open(const char *path) {
    if (pinna_scene_open(path, browser.settings, &browser.input, &browser.error) != PINNA_OK)
        return 0;
    return browser.input->model.rate_hz;
}

browser_parcel *browser_parcel_at(void) {
    return &browser.parcel;
}

size_t browser_parcel_bytes(void) {
    return sizeof browser.parcel;
}

const char *browser_reply(json_t *value) {
    free(browser.reply);
    browser.reply = json_dumps(value, JSON_COMPACT);
    json_decref(value);

    diag log = {.error = &browser.error};
    if (!browser.reply)
        (void)FAIL_MEMORY(&log);
    return browser.reply;
}

const char *browser_describe_survey(void) {
    size_t count = 0;
    const float *figures = survey_figures(browser.survey, &count);
    size_t bytes = count * sizeof *figures;
    survey_progress progress = survey_progress_of(browser.survey);

    return browser_reply(json_pack("{s:I, s:I, s:[iII]}", "address", (json_int_t)(uintptr_t)figures,
                                   "bytes", (json_int_t)bytes, "progress", (int)progress.stage,
                                   (json_int_t)progress.sketched, (json_int_t)progress.exact));
}

void browser_set_survey(int stage, size_t sketched, size_t exact) {
    survey_progress progress = {.stage = (survey_stage)stage, .sketched = sketched, .exact = exact};
    survey_set_progress(browser.survey, progress);
}
