/* Measuring what a renderer does. Each call makes a report, which the caller destroys. */
#ifndef PINNA_ANALYSIS_H
#define PINNA_ANALYSIS_H

#include <stddef.h>

#include "pinna/report.h"
#include "pinna/settings.h"

/* `paths` holds `pairs` pairs of stereo files, A then B. They may differ in length, level, delay
 * and rate. Or it holds pairs of HRTFs, each a SOFA file, "default" or "sphere"; the report then
 * has their differences, and a model's prediction for someone with A's ears who hears B. */
PINNA_API pinna_status pinna_compare(const char *const *paths, size_t pairs,
                                     const pinna_settings *settings, pinna_report **report,
                                     pinna_error *error);

/* `paths` holds pairs of a master and another renderer's output for it. Finds the blend at which
 * a render with these settings comes closest. */
PINNA_API pinna_status pinna_fit(const char *const *paths, size_t pairs,
                                 const pinna_settings *settings, pinna_report **report,
                                 pinna_error *error);

/* Writes a master of four clicks, to be run through any renderer. Its objects take the setting
 * "binaural-mode". */
PINNA_API pinna_status pinna_probe_make(const char *path, const pinna_settings *settings,
                                        pinna_report **report, pinna_error *error);

/* Finds those clicks in the renderer's output, and measures them. */
PINNA_API pinna_status pinna_probe_analyse(const char *path, const pinna_settings *settings,
                                           pinna_report **report, pinna_error *error);

/* The statistics of a listening test, from `count` tables of its answers. Their columns tell the
 * design: MUSHRA, plausibility, SAQI or localisation. An answer that cannot be used is left out,
 * with a warning. */
PINNA_API pinna_status pinna_listen_analyse(const char *const *paths, size_t count,
                                            const pinna_settings *settings, pinna_report **report,
                                            pinna_error *error);

#endif
