/* Two HRTF sets, A and B, measured against each other. */
#ifndef PINNA_TOOLS_COMPARE_HRTFS_PAIR_H
#define PINNA_TOOLS_COMPARE_HRTFS_PAIR_H

#include "tools/compare_hrtfs/difference.h"
#include "tools/predict/prediction.h"

typedef struct set_facts {
    const char *name; /* as it was given */
    size_t directions;
    double rate_hz;
    double distance_m; /* NaN if the set does not say */
} set_facts;

typedef struct hrtf_pair {
    set_facts facts[COMPARED_SETS];
    hrtf_survey sets[COMPARED_SETS];
    hrtf_difference difference;
    prediction predicted; /* for a listener whose ears are A and who hears B */
} hrtf_pair;

/* Whether it is "default" or "sphere", which need no file. */
bool hrtf_pair_is_built_in(const char *name);

/* Each name is a SOFA file's or a built-in one. The result keeps them, and lives in `pool`. */
bool hrtf_pair_measure(hrtf_pair *self, arena *pool, const char *const names[COMPARED_SETS],
                       diag *log);

#endif
