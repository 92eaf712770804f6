/* Working with HRTF sets. Each call makes a report, which the caller destroys. */
#ifndef PINNA_HRTF_H
#define PINNA_HRTF_H

#include <stddef.h>

#include "pinna/report.h"
#include "pinna/settings.h"

/* Plays noise through the engine from each direction of each SOFA file, dry and with no EQ, and
 * compares what comes out with that file's own responses. With no `paths`, it takes the setting
 * "hrtf". With "layout" at "mtb", it measures a ring under a turning head, beside that set. */
PINNA_API pinna_status pinna_hrtf_evaluate(const char *const *paths, size_t count,
                                           const pinna_settings *settings, pinna_report **report,
                                           pinna_error *error);

/* The calls below write `output_path` whole or not at all, and never over an input. Their `report`
 * may be NULL. */

/* Learns a model from a table with a row for each person: a SOFA file, and measurements. */
PINNA_API pinna_status pinna_hrtf_train(const char *table_path, const char *output_path,
                                        const pinna_settings *settings, pinna_report **report,
                                        pinna_error *error);

/* Writes a personal SOFA file. With the setting "model", that predicts it from "measurements".
 * Otherwise the sets in `paths` (or, with none, "hrtf") are morphed, and scaled to the listener. */
PINNA_API pinna_status pinna_hrtf_fit(const char *const *paths, size_t count,
                                      const char *output_path, const pinna_settings *settings,
                                      pinna_report **report, pinna_error *error);

/* Writes an exponential sweep. */
PINNA_API pinna_status pinna_hrtf_sweep(const char *output_path, const pinna_settings *settings,
                                        pinna_report **report, pinna_error *error);

/* Turns a table of recordings of that sweep into what the setting "as" names: an HRTF, a room or
 * headphones as a SOFA file, or a ring's response as a WAV. It needs the setting "sweep", and an
 * HRTF should have "reference". */
PINNA_API pinna_status pinna_hrtf_measure(const char *table_path, const char *output_path,
                                          const pinna_settings *settings, pinna_report **report,
                                          pinna_error *error);

/* Simulates the HRTF of a scanned head, which is a mesh in PLY, STL or OBJ, and writes it as SOFA.
 * It takes the settings "cell", "left-ear", "right-ear", "nose", "threads" and "simd", and reports
 * progress. With NULL for `output_path` it only looks at the scan: the report then has its
 * pictures, and the memory that the solver would need. */
PINNA_API pinna_status pinna_hrtf_simulate(const char *mesh_path, const char *output_path,
                                           const pinna_settings *settings, pinna_report **report,
                                           pinna_error *error) PINNA_NONNULL(1) PINNA_MUST_CHECK;

#endif
