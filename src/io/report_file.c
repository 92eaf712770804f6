#include "base/report.h"
#include "io/output_file.h"

pinna_status pinna_report_save(const pinna_report *report, pinna_report_format format,
                               const char *path, pinna_error *error) {
    diag log = {.error = error, .file = path};
    if (pinna_report_text(report, format))
        output_file_save(path, report->forms[format].data, report->forms[format].length, &log);
    else
        diag_fail(&log, PINNA_ERROR_ARGUMENT, "this report has no such form");
    return log.status;
}
