/* A localisation test, taken by the model of listener.h. */
#ifndef PINNA_TOOLS_PREDICT_PREDICTION_H
#define PINNA_TOOLS_PREDICT_PREDICTION_H

#include "tools/predict/listener.h"

/* What the listener hears from each measured direction of their own ears. */
typedef struct trials {
    const coverage *ears;
    auditory_levels *own;
    auditory_levels *tested; /* through the set or the method that is tested */
    bool *is_tested;         /* false at first, and where there is nothing to hear */
} trials;

/* False when memory runs out. */
bool trials_init(trials *self, arena *pool, const coverage *ears);

typedef enum hearing { HEARING_TESTED, HEARING_OWN_EARS, HEARING_NOTHING, HEARINGS } hearing;

typedef enum prediction_outcome {
    PREDICTION_MADE,
    PREDICTION_LACKS_TEMPLATES, /* the own ears do not go round their axis */
    PREDICTION_LACKS_TARGETS    /* the tested directions do not */
} prediction_outcome;

/* On the median plane, the percentage of a target's answers in each step. A target that is not
 * tested has NaN. */
typedef struct answer_map {
    double percent[POLAR_STEPS * POLAR_STEPS]; /* [answer][target] */
} answer_map;

static inline double answer_map_target_deg(size_t step) {
    return -90 + (double)step * POLAR_STEP_DEG;
}

static inline double answer_map_answer_deg(size_t step) {
    return answer_map_target_deg(step) + POLAR_STEP_DEG / 2;
}

/* Every hearing has the same targets. The errors are NaN unless a prediction is made. */
typedef struct prediction {
    prediction_outcome outcome;
    size_t targets;
    double top_hz; /* the centre of the highest band that the own ears have */
    double quadrant_percent[HEARINGS];
    double polar_error_deg[HEARINGS];
    answer_map tested_answers;
    answer_map own_answers;
} prediction;

/* False when memory runs out. */
bool predict(const trials *test, prediction *out);

#endif
