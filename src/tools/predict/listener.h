/* A model of a listener: how likely each answer is, round the ears' axis, for one sound. */
#ifndef PINNA_TOOLS_PREDICT_LISTENER_H
#define PINNA_TOOLS_PREDICT_LISTENER_H

#include "tools/directions/coverage.h"
#include "tools/predict/auditory.h"
#include "tools/statistics/localisation.h"

/* The circle round the ears' axis is taken in steps of 5 degrees. */
enum { POLAR_STEPS = 72, SLOPES = AUDITORY_BANDS - 1 };
#define POLAR_STEP_DEG (360.0 / POLAR_STEPS)

/* By how many dB each band stands above the one below it, or 0 if it does not. */
typedef struct rising_slopes {
    float db[2][SLOPES]; /* [ear][lower band] */
} rising_slopes;

/* `mean` is of all the directions of that set. A band that either lacks gives no slope. */
rising_slopes rising_slopes_of(const auditory_levels *levels, const auditory_levels *mean);

typedef struct model_listener {
    const coverage *ears;
    const rising_slopes *templates; /* what was learnt for each measurement of those ears */
    size_t slopes;                  /* that their sample rate holds */
} model_listener;

/* The directions that have a target's lateral angle. Step 0 is the target, and the polar angle
 * rises from there. */
typedef struct cone {
    interaural_angles target;
    bool is_covered[POLAR_STEPS]; /* by the listener's measurements */
    mesh_mix mixes[POLAR_STEPS];
    double scatter[POLAR_STEPS]; /* how much of a judgement of step 0 goes to each answer */
} cone;

vec3 direction_of_interaural(interaural_angles angles);

/* False if the listener has too little of the cone to choose from. */
bool cone_init(cone *self, const coverage *ears, vec3 target);

/* Answers lie halfway between the steps, so that none is just 90 degrees from the target, on the
 * limit of a quadrant error. */
static inline interaural_angles cone_answer(interaural_angles target, size_t step) {
    target.polar_deg += ((double)step + 0.5) * POLAR_STEP_DEG;
    return target;
}

/* The probability of each answer. With no `heard` slopes, the listener guesses. */
void listener_answer(const model_listener *self, const cone *choices, const rising_slopes *heard,
                     double probabilities[POLAR_STEPS]);

#endif
