/* What the command needs of a check, beyond pinna_check(). */
#ifndef PINNA_TOOLS_CHECK_CHECK_H
#define PINNA_TOOLS_CHECK_CHECK_H

#include <jansson.h>

#include "pinna/analysis.h"

/* pinna_check(), with a report that has no page. The paths of a hundred objects take as long to
 * draw as a second of them takes to measure. */
pinna_status check_without_page(const char *path, const pinna_settings *settings,
                                pinna_report **report, pinna_error *error);

/* A report whose CSV has a row for each of `files`: the JSON of a check, or an object with the
 * `input` and the `error` of a file that could not be read. Any other entry is passed over. */
pinna_status check_tabulate(const json_t *files, pinna_report **report, pinna_error *error);

#endif
