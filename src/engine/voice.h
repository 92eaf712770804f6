/* One source inside the engine. It gathers the ramps of its trajectory into grains, and hands those
 * to the spatialisers. motion/trajectory.h explains the terms.
 *
 * To *aim* a spatialiser is to have it work out its filters or gains for a viewpoint, and the
 * result is its *aim*. That is the costly part of motion, so a voice keeps the aims of its last two
 * viewpoints, which are the two ends of a step. A still source is aimed once, and a moving one once
 * in each step. */
#ifndef PINNA_ENGINE_VOICE_H
#define PINNA_ENGINE_VOICE_H

#include "base/limits.h"
#include "engine/motion/trajectory.h"
#include "engine/spatialisers/spatialiser.h"

/* Two for the method, four for the room, a ring and the panner; and two for each order of field. */
enum { MOST_SPATIALISERS = 8 + 2 * LIMIT_AMBISONIC_ORDER };

/* The spatialisers of an engine, and the rules that route sources to them. */
typedef struct spatialiser_chain {
    stage setup;
    routing_rules rules;
    size_t count;
    spatialiser *spatialisers[MOST_SPATIALISERS];
} spatialiser_chain;

/* Takes the result of a spatialiser's creation, which is NULL if memory ran out or if `log` has
 * another cause already. */
bool chain_append(spatialiser_chain *chain, spatialiser *made, diag *log);

/* A viewpoint for which every spatialiser of the chain has been aimed. */
typedef struct aimed_view {
    viewpoint view;
    bool is_valid;
    bool takes_part[MOST_SPATIALISERS]; /* whether that spatialiser renders any of it */
    size_t slot;                        /* of its aims, in the voice's `aims` */
} aimed_view;

typedef struct voice {
    timeline line;
    pinna_binaural_mode forced_mode; /* if it is set, it replaces that of the chain's rules */
    bool is_muted;
    trajectory_memory memory;
    aimed_view views[2];
    size_t latest;     /* the view that had the last ramp */
    char *const *aims; /* [spatialiser][slot]; all voices have the same arrays */
    uint64_t damaged_samples;
} voice;

/* One thread's working memory. */
typedef struct workbench {
    float *repaired; /* a block of input, with its damaged samples silenced */
    float *scratch[MOST_SPATIALISERS];
} workbench;

/* Their timelines are empty. NULL when memory runs out. */
voice *voices_create(arena *pool, const spatialiser_chain *chain, size_t count);

/* Makes the voices forget their motion and their aims, as if they were new. Each keeps its timeline
 * and its count of damaged samples. Real-time safe. */
void voices_reset(voice *voices, size_t count);

/* The pool tells whether memory ran out. */
void workbench_init(workbench *self, arena *pool, const spatialiser_chain *chain);

/* Adds a block to `buses`, which has a set for each spatialiser. Silence costs one look at the
 * samples. A sample that is NaN or past LIMIT_SAMPLE is *damaged*, and is silenced and counted;
 * `is_finite` promises that there is none. Real-time safe. */
void voice_render(voice *self, const spatialiser_chain *chain, const trajectory_block *block,
                  const float *input, bool is_finite, bus_set *buses, workbench *bench);

#endif
