/* Working with HRTF sets. Each call makes a report, which the caller destroys. */
#ifndef PINNA_HRTF_H
#define PINNA_HRTF_H

#include <stddef.h>

#include "pinna/report.h"
#include "pinna/settings.h"

/* Plays noise through the engine from each direction of each SOFA file, dry and with no EQ, and
 * compares what comes out with that file's own responses. With no `paths`, it takes the setting
 * "hrtf". */
PINNA_API pinna_status pinna_hrtf_evaluate(const char *const *paths, size_t count,
                                           const pinna_settings *settings, pinna_report **report,
                                           pinna_error *error);

#endif
