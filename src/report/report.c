#include "report/report.h"

#include <stdlib.h>

#include "base/numeric.h"

pinna_report report_begin(void) {
    return (pinna_report){.figures = json_object()};
}

bool report_has_failed(const pinna_report *draft) {
    for (size_t i = 0; i < REPORT_FORMATS; i++)
        if (draft->forms[i].failed)
            return true;
    return draft->failed || draft->plot_files.failed || draft->line_names.failed;
}

void report_set(pinna_report *draft, json_t *object, const char *key, json_t *value) {
    if (json_object_set_new(object, key, value) != 0)
        draft->failed = true;
}

void report_append(pinna_report *draft, json_t *array, json_t *value) {
    if (json_array_append_new(array, value) != 0)
        draft->failed = true;
}

json_t *report_real(double value, int decimals) {
    return isfinite(value) ? json_real(round_to(value, decimals)) : json_null();
}

json_t *report_string(const char *foreign) {
    json_t *value = json_string(foreign);
    if (value)
        return value;

    /* JSON holds only UTF-8, so other bytes are replaced. */
    text clean = {0};
    text_add_printable(&clean, foreign, 0);
    if (!clean.failed)
        value = json_string(clean.data);
    text_free(&clean);
    return value;
}

static void free_contents(pinna_report *report) {
    json_decref(report->figures);
    for (size_t i = 0; i < REPORT_FORMATS; i++)
        text_free(&report->forms[i]);
    text_free(&report->plot_files);
    text_free(&report->line_names);
}

static int add_json(const char *bytes, size_t count, void *form) {
    text_add_bytes(form, bytes, count);
    return 0;
}

json_t *report_string_or_null(const char *foreign) {
    return foreign && foreign[0] ? report_string(foreign) : json_null();
}

void report_add_json(text *out, const json_t *value, size_t flags) {
    if (json_dump_callback(value, add_json, out, flags) != 0)
        out->failed = true;
    text_add(out, "\n");
}

/* Adds the warnings and writes the JSON. False if memory ran out here or at any earlier step. */
static bool complete(pinna_report *draft, const warning_list *warnings) {
    json_t *lines = json_array();
    size_t warning_count = warnings ? warnings->count : 0;
    for (size_t i = 0; i < warning_count; i++)
        report_append(draft, lines, report_string(warnings->lines[i]));
    report_set(draft, draft->figures, "warnings", lines);

    /* The JSON is ASCII, so that it is as harmless on a terminal as the text is. */
    report_add_json(&draft->forms[PINNA_REPORT_JSON], draft->figures,
                    JSON_INDENT(2) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(12));

    return !report_has_failed(draft);
}

bool report_seal(pinna_report *draft, pinna_report **out, diag *log) {
    if (!out || log->status != PINNA_OK) {
        free_contents(draft);
        return log->status == PINNA_OK;
    }

    *out = NULL;
    if (complete(draft, log->warnings))
        *out = malloc(sizeof **out);
    if (!*out) {
        free_contents(draft);
        return FAIL_MEMORY(log);
    }
    **out = *draft;
    return true;
}

const char *pinna_report_text(const pinna_report *report, pinna_report_format format) {
    if (!report || (size_t)format >= REPORT_FORMATS)
        return NULL;
    return report->forms[format].data;
}

double pinna_report_number(const pinna_report *report, const char *key) {
    if (!report || !key)
        return NAN;
    const json_t *value = json_object_get(report->figures, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

void pinna_report_destroy(pinna_report *report) {
    if (report)
        free_contents(report);
    free(report);
}
