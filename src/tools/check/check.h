#ifndef PINNA_TOOLS_CHECK_CHECK_H
#define PINNA_TOOLS_CHECK_CHECK_H

#include "pinna/analysis.h"

/* pinna_check(), with a report that has no page. The paths of a hundred objects take as long to
 * draw as a second of them takes to measure. */
pinna_status check_without_page(const char *path, const pinna_settings *settings,
                                pinna_report **report, pinna_error *error);

#endif
