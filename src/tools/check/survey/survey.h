/* Everything that is learnt of a master's tracks as they pass, before any rendering. */
#ifndef PINNA_TOOLS_CHECK_SURVEY_SURVEY_H
#define PINNA_TOOLS_CHECK_SURVEY_SURVEY_H

#include "tools/check/meter/history.h"
#include "tools/check/survey/clips.h"
#include "tools/check/survey/dropouts.h"
#include "tools/check/survey/fingerprint.h"
#include "tools/check/survey/lfe_treble.h"
#include "tools/check/survey/unheard.h"

#define SURVEY_LONG_GAP_S 2.0

typedef struct track_survey {
    float peak;
    occurrences active;
    occurrences damaged; /* samples that are no numbers, or absurdly large */
    clip_finder clips;
    dropout_finder dropouts;
    unheard_finder unheard;
    lfe_treble *treble; /* NULL unless it is an LFE */
    fingerprint *print;

    /* survey_finish() sets these. */
    double treble_share; /* as lfe_treble_finish() gives it */
    double print_length;
} track_survey;

typedef struct survey {
    const scene *model;
    const kernels *cpu;
    track_survey *tracks;
    history activity; /* each track's peaks */
    fingerprint_step print_step;

    /* Of the rendered tracks together. */
    occurrences active;
    occurrences gaps; /* long or abrupt silences between sounds */
    float last_peak;  /* of the latest active piece */
} survey;

/* False when memory runs out. */
bool survey_init(survey *self, arena *pool, const kernels *cpu, const scene *model);

/* For each piece: begin it, add every track, and end it with the peak of each. */
void survey_begin_piece(survey *self, int64_t first, size_t frames);
void survey_add(survey *self, size_t index, const track_piece *piece);
void survey_end_piece(survey *self, const float *peaks, int64_t first, size_t frames);

void survey_finish(survey *self);

#endif
