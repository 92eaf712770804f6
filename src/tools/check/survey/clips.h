/* Finds where a track has been clipped: at full scale, or before it was turned down. */
#ifndef PINNA_TOOLS_CHECK_SURVEY_CLIPS_H
#define PINNA_TOOLS_CHECK_SURVEY_CLIPS_H

#include "tools/check/survey/piece.h"

/* A zeroed one is ready. */
typedef struct clip_finder {
    occurrences at_full_scale;
    bool is_certain;       /* one of those is flat, or lies beyond full scale */
    occurrences flat_tops; /* under full scale */
    float top_level;       /* of the first of those */

    float highest_peak;
    float last_peak;
    int64_t run_frames; /* of the latest samples in a row at full scale */
    int64_t run_end;
    float run_sample;
} clip_finder;

void clips_add(clip_finder *self, const track_piece *piece);

/* Whether there are too many of each kind to be chance. */
bool clips_reach_full_scale(const clip_finder *self);
bool clips_have_flat_tops(const clip_finder *self);

#endif
