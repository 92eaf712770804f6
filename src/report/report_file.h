/* Saving a report. pinna_report_save() is the public half. */
#ifndef PINNA_REPORT_REPORT_FILE_H
#define PINNA_REPORT_REPORT_FILE_H

#include "pinna/report.h"
#include "pinna/settings.h"

/* Asks, before the work is done, whether a report on these inputs may be saved at `path`. */
pinna_status report_file_check(pinna_report_format format, const char *path,
                               const char *const *inputs, size_t input_count,
                               const pinna_settings *settings, pinna_error *error);

/* Saves the numbers of each plot as a CSV file in a folder that exists. None is written if any
 * would replace an input. `*count` is set to the number of plots. */
pinna_status report_file_save_plots(const pinna_report *report, const char *folder,
                                    const char *const *inputs, size_t input_count,
                                    const pinna_settings *settings, size_t *count,
                                    pinna_error *error);

#endif
