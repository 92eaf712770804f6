#include "report/report_file.h"

#include <string.h>

#include "base/arguments.h"
#include "formats/output/output_file.h"
#include "report/report.h"
#include "settings/settings.h"

static const file_content CONTENTS[REPORT_FORMATS] = {[PINNA_REPORT_TEXT] = CONTENT_TEXT,
                                                      [PINNA_REPORT_JSON] = CONTENT_JSON,
                                                      [PINNA_REPORT_CSV] = CONTENT_TABLE,
                                                      [PINNA_REPORT_HTML] = CONTENT_PAGE};

pinna_status report_file_check(pinna_report_format format, const char *path,
                               const char *const *inputs, size_t input_count,
                               const pinna_settings *settings, pinna_error *error) {
    diag log = {.error = error};
    output_request request = {.path = path,
                              .content = CONTENTS[format],
                              .named = settings_files(settings),
                              .inputs = inputs,
                              .input_count = input_count};
    output_is_allowed(&request, &log);
    return log.status;
}

pinna_status pinna_report_save(const pinna_report *report, pinna_report_format format,
                               const char *path, pinna_error *error) {
    if (!IS_GIVEN(report, error) || !IS_GIVEN(path, error))
        return PINNA_ERROR_ARGUMENT;

    diag log = {.error = error, .file = path};
    if (!pinna_report_text(report, format)) {
        diag_fail(&log, PINNA_ERROR_ARGUMENT, "this report has no such form");
        return log.status;
    }

    const text *form = &report->forms[format];
    output_request request = {.path = path, .content = CONTENTS[format]};
    output_file_save(&request, form->data, form->length, &log);
    return log.status;
}

/* Checks each plot's file, or else writes it. */
static bool visit_plots(const text *files, const char *folder, output_request request, bool writes,
                        diag *log) {
    size_t at = 0;
    while (at < files->length) {
        const char *name = files->data + at;
        const char *csv = name + strlen(name) + 1;
        size_t csv_bytes = strlen(csv);
        at += strlen(name) + csv_bytes + 2;

        char path[FILE_PATH_BYTES];
        if (text_format(path, sizeof path, "%s/%s", folder, name) >= sizeof path)
            return FAIL(log, PINNA_ERROR_OUTPUT, "the name of the plots' folder is too long");

        request.path = path;
        log->file = path;
        bool is_done = writes ? output_file_save(&request, csv, csv_bytes, log)
                              : output_is_allowed(&request, log);
        log->file = NULL;
        if (!is_done)
            return false;
    }
    return true;
}

pinna_status report_file_save_plots(const pinna_report *report, const char *folder,
                                    const char *const *inputs, size_t input_count,
                                    const pinna_settings *settings, size_t *count,
                                    pinna_error *error) {
    diag log = {.error = error};
    output_request request = {.content = CONTENT_TABLE,
                              .named = settings_files(settings),
                              .inputs = inputs,
                              .input_count = input_count};
    *count = report->plot_count;
    if (visit_plots(&report->plot_files, folder, request, false, &log))
        visit_plots(&report->plot_files, folder, request, true, &log);
    return log.status;
}
