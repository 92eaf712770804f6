/* The errors of localisation, for a listener's answers and for a model's predictions alike. The
 * quadrant and polar errors are those of Middlebrooks (1999). */
#ifndef PINNA_TOOLS_STATISTICS_LOCALISATION_H
#define PINNA_TOOLS_STATISTICS_LOCALISATION_H

#include "base/geometry.h"

/* A direction about the axis through the ears. */
typedef struct interaural_angles {
    /* From the median plane: -90 at the right ear, 90 at the left. */
    double lateral_deg;
    /* Round the axis, from -90 up to 270: 0 in front, 90 above, 180 behind. On the axis it is 0. */
    double polar_deg;
} interaural_angles;

/* The direction may have any length but 0. */
interaural_angles interaural_angles_of(vec3 direction);

/* How far round the axis an answer lies from its target, from 0 to 180. */
double polar_distance_deg(double target_polar_deg, double answer_polar_deg);

/* Whether a target is within 30 degrees of the median plane, where polar errors are counted. */
bool localisation_is_central(interaural_angles target);

/* Sums over answers. A zeroed one is empty and ready. */
typedef struct localisation_tally {
    double weight;
    double lateral_squares;
    double sided_weight;    /* of targets over 10 degrees from the plane between front and back */
    double reversed_weight; /* of their answers in the other half */
    double central_weight;  /* of targets within 30 degrees of the median plane */
    double local_weight;    /* of their answers within 90 degrees of polar angle */
    double polar_squares;   /* of those answers */
} localisation_tally;

/* A listener's answer has a weight of 1, and a model's has its probability. */
void localisation_add(localisation_tally *self, interaural_angles target, interaural_angles answer,
                      double weight);

/* Each is NaN if no answer counts towards it. */
typedef struct localisation_errors {
    double lateral_error_deg; /* RMS */
    double front_back_percent;
    double quadrant_percent;
    double polar_error_deg; /* RMS, without the quadrant errors */
} localisation_errors;

localisation_errors localisation_errors_of(const localisation_tally *self);

#endif
