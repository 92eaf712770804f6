/* The one pass over a master, in which everything is measured. */
#ifndef PINNA_TOOLS_CHECK_PASS_H
#define PINNA_TOOLS_CHECK_PASS_H

#include "formats/scene/scene_file.h"
#include "settings/settings.h"
#include "tools/check/meter/meter.h"
#include "tools/check/survey/survey.h"

typedef struct master_measures {
    const pinna_scene *input;
    int64_t frames; /* that were read */
    survey tracks;
    meter_reading binaural;

    /* Of the 5.1 render. A ring of microphones has none, and its binaural render stands in. */
    meter_reading judged;
    bool has_surround;
    size_t peak_track; /* the loudest track where the 5.1 render has its true peak */
} master_measures;

/* The binaural render follows `settings`. Peaks over `ceiling_dbtp` are counted. The result is in
 * `pool`, and points to `input`. */
bool pass_measure(master_measures *out, arena *pool, pinna_scene *input,
                  const pinna_settings *settings, double ceiling_dbtp, diag *log);

#endif
