/* A few seconds that stand for all that is being listened to, so that its loudness through any
 * sound can be measured in a moment.
 *
 * A stretch that fits is taken whole. Of a longer one, short passages are drawn at even steps of
 * its cumulative energy, and each is scaled to one power (importance sampling). Loud parts then
 * count as they do in the whole, and a track that seldom sounds is not missed. Where nothing can be
 * read ahead, as with live inputs, pink noise stands in. */
#ifndef PINNA_LIVE_ANALYSIS_MONTAGE_H
#define PINNA_LIVE_ANALYSIS_MONTAGE_H

#include <stdatomic.h>

#include "base/limits.h"
#include "engine/engine.h"
#include "live/analysis/survey.h"

enum { MONTAGE_BLOCK_FRAMES = 1024, MONTAGE_MOST_PASSAGES = 32 };

/* What a montage is made of. It does not change while a session plays. */
typedef struct montage_origin {
    pinna_scene *input; /* NULL for noise */
    const scene *model; /* at `rate_hz`, unless nothing in it moves */
    size_t source_count;
    int rate_hz;
} montage_origin;

typedef struct montage_passage {
    int64_t start;
    float gain;
} montage_passage;

typedef struct montage_source {
    bool is_heard;
    bool is_steered; /* `where` replaces its timeline */
    place where;
} montage_source;

typedef struct montage_plan {
    size_t passage_count;
    size_t passage_blocks; /* of each */
    montage_passage passages[MONTAGE_MOST_PASSAGES];
    int64_t end; /* a passage is silent from here */
    montage_source sources[LIMIT_SOURCES];
} montage_plan;

/* In montage_plan.c. */

/* What is being listened to, in the scene's frames. */
typedef struct montage_stretch {
    int64_t start;
    int64_t end;
    const survey *overview;   /* NULL unless it has finished; the passages are then evenly spaced */
    const bool *heard_tracks; /* for the survey */
} montage_stretch;

/* Fills in all of the plan but its sources. */
void montage_choose_passages(montage_plan *plan, const montage_origin *origin,
                             const montage_stretch *stretch);

bool montage_plans_agree(const montage_plan *a, const montage_plan *b, size_t source_count);

/* In montage.c. A zeroed montage is empty. */

typedef struct montage {
    arena pool;
    montage_origin origin;
    const montage_plan *plan;
    size_t row_count;
    size_t *rows_of_sources;
    float *samples;       /* [block][row][frame] */
    const float **inputs; /* [source], for the block at hand */
} montage;

/* Replaces what it held. The plan must last. It is noise if the file cannot be read a second time.
 * False if memory runs out, or if it is cancelled. */
bool montage_load(montage *self, const montage_origin *origin, const montage_plan *plan,
                  const atomic_bool *is_cancelled);
void montage_free(montage *self);

size_t montage_blocks(const montage *self);

/* Gives the engine a block. Those past the end are silent. */
void montage_supply(const montage *self, size_t index, engine_block *block);

#endif
