/* A listening test's table of answers, from its bytes to every form of its report. */
#include <math.h>

#include "pinna/analysis.h"
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = fuzz_file(data, size);
    pinna_report *report = NULL;
    pinna_error error;
    if (pinna_listen_analyse(&path, 1, NULL, &report, &error) != PINNA_OK) {
        REQUIRE(!strstr(error.message, "gave no reason"));
        return 0;
    }

    for (pinna_report_format format = PINNA_REPORT_TEXT; format <= PINNA_REPORT_HTML; format++)
        REQUIRE(pinna_report_text(report, format));
    REQUIRE(!strchr(pinna_report_text(report, PINNA_REPORT_TEXT), '\x1B'));
    REQUIRE(!strstr(pinna_report_text(report, PINNA_REPORT_HTML), "<script"));

    /* These are NaN in other designs, and with too few listeners. */
    REQUIRE(!(pinna_report_number(report, "low") > pinna_report_number(report, "high")));
    REQUIRE(!(fabs(pinna_report_number(report, "correct") - 0.5) > 0.5));

    pinna_report_destroy(report);
    return 0;
}
