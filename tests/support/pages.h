/* Reading a report's page, and the numbers of its plots. */
#ifndef PINNA_TESTS_SUPPORT_PAGES_H
#define PINNA_TESTS_SUPPORT_PAGES_H

#include "support/reports.h"

/* The terminal's text of the last report starts so. */
void assert_opens_with(const char *start);

/* The content of the first data URL of that type after `landmark`, such as a plot's title. */
blob embedded_file(const char *html, const char *landmark, const char *media_type);

/* The CSV of a plot of the last report. */
const char *plot_numbers(const char *title);

/* In the first row whose first cell is at least `key`. NaN if the cell is empty. Column 0 is the
 * key's own. */
double number_at(const char *csv, double key, size_t column);

#endif
