/* The forms of a check's report. */
#ifndef PINNA_TOOLS_CHECK_RESULTS_H
#define PINNA_TOOLS_CHECK_RESULTS_H

#include "report/page.h"
#include "tools/check/findings/findings.h"

/* The terminal's text, and the page if `forms` has it. */
void check_write_page(const finding_list *found, page_forms forms, pinna_report *draft);

/* The plots of that page: loudness over time, each track's activity, and the objects' paths. */
void check_write_plots(const finding_list *found, pinna_report *draft);

/* The JSON and the CSV. */
void check_write_figures(const finding_list *found, pinna_report *draft);

/* As profile_gain_to_pass_db(), and NaN for a silent master. */
double check_gain_to_pass_db(const finding_list *found);

static inline double track_peak_dbfs(const track_survey *track) {
    return 20 * log10((double)track->peak);
}

static inline double check_seconds(const finding_list *found, int64_t frames) {
    return (double)frames / found->measures->input->model.rate_hz;
}

#endif
