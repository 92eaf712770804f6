#include "support/reports.h"

#include <jansson.h>

static pinna_report *report;
static json_t *figures;

const char *measure(measurement job, const char *paths, const char *options) {
    const char *list[16];
    size_t count = 0;
    pinna_error error;
    for (char *rest = arena_copy_text(&test_pool, paths);
         (list[count] = strtok_r(rest, " ", &rest));)
        count++;
    pinna_report_destroy(report);
    json_decref(figures);
    figures = NULL;
    if (job(list, (count + 1) / 2, settings_of(options), &report, &error) != PINNA_OK)
        return formatted("%s", error.message);
    figures = json_loads(report_form(PINNA_REPORT_JSON), 0, NULL);
    return "";
}

const char *report_form(pinna_report_format format) {
    return pinna_report_text(report, format);
}

double figure(const char *path) {
    const json_t *value = figures;
    char *rest = arena_copy_text(&test_pool, path);
    for (const char *step; (step = strtok_r(rest, "/", &rest));)
        value = json_is_array(value) ? json_array_get(value, strtoul(step, NULL, 10))
                                     : json_object_get(value, step);
    assert_non_null(value);
    return json_is_null(value) ? NAN : json_number_value(value) + json_is_true(value);
}
