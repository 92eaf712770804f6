/* Any file that the setting "headphone-eq" takes: what was measured, and the filter that is
 * applied. */
#ifndef PINNA_TOOLS_INFO_HEADPHONES_H
#define PINNA_TOOLS_INFO_HEADPHONES_H

#include "formats/responses/eq/eq_file.h"
#include "report/report.h"

/* The rate at which a filter is made, if its file has none. */
enum { HEADPHONES_USUAL_RATE_HZ = 48000 };

typedef struct headphone_study headphone_study;

/* Reads it as a render with the default HRTF would, with the same warnings. The result lives in
 * `pool`. NULL on failure. */
headphone_study *headphones_study(const char *path, int rate_hz, arena *pool, diag *log);

/* Begins the page. */
void headphones_add_answer(const headphone_study *self, const char *name, pinna_report *draft,
                           const diag *log);

/* `seatings` are those of a SOFA file, and may be NULL. */
void headphones_add_details(const headphone_study *self, const hrtf_set *seatings,
                            pinna_report *draft);

#endif
