/* Tables of level over frequency: a headphone's raw measurement, or a target. */
#ifndef PINNA_FORMATS_RESPONSES_EQ_LEVELS_H
#define PINNA_FORMATS_RESPONSES_EQ_LEVELS_H

#include "base/diag.h"
#include "hrtf/headphones.h"

/* Whether the text is a measurement, by its headings or its levels, and so no correction. */
bool levels_are_measurement(const char *utf8);

/* Whether a heading says that a table is a correction. */
bool levels_are_headed_as_correction(const char *utf8);

/* Both ears get the one curve. */
bool levels_parse_measurement(headphone_measurement *out, const char *utf8, diag *log);

bool levels_read_target(level_curve *out, const char *path, diag *log);

#endif
