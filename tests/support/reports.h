/* Reading a report's JSON. */
#ifndef PINNA_TESTS_SUPPORT_REPORTS_H
#define PINNA_TESTS_SUPPORT_REPORTS_H

#include "support/product.h"

typedef pinna_status (*measurement)(const char *const *paths, size_t pairs,
                                    const pinna_settings *settings, pinna_report **report,
                                    pinna_error *error);

/* `paths` has spaces between. Returns the error, or "" and keeps the report until the next call. */
const char *measure(measurement job, const char *paths, const char *options);

const char *report_form(pinna_report_format format);

/* By a path such as "dips/0/hz". Null is NaN, and true is 1. */
double figure(const char *path);

#endif
