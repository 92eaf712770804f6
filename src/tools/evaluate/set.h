/* A method, through the real engine, against an HRTF set's own responses. */
#ifndef PINNA_TOOLS_EVALUATE_SET_H
#define PINNA_TOOLS_EVALUATE_SET_H

#include "settings/settings.h"
#include "tools/directions/circles.h"
#include "tools/evaluate/direction_errors.h"
#include "tools/predict/prediction.h"

typedef enum evaluated_side { SIDE_SET, SIDE_ENGINE, SIDES } evaluated_side;

typedef struct over_directions {
    double mean;
    double deviation; /* the standard one, of the directions themselves and not of their mean */
} over_directions;

/* NaN where no direction is tested. */
typedef struct circle_results {
    double itd_us[SIDES][CIRCLE_POINTS];
    double ild_db[SIDES][CIRCLE_POINTS];
    double left_error_db[EVALUATE_THIRDS * CIRCLE_POINTS]; /* of level; [third octave][point] */
} circle_results;

/* The errors are means over the directions, unless they are said to be RMS. */
typedef struct set_evaluation {
    const char *name;
    size_t directions;
    over_directions errors[BAND_ERRORS][EVALUATE_BANDS];
    over_directions third_octave_db;
    double itd_us; /* RMS, from 200 to 1500 Hz */

    /* By third octave. */
    double level_db[EVALUATE_THIRDS];
    double level_rms_db[EVALUATE_THIRDS];
    double ild_absolute_db[EVALUATE_THIRDS];

    circle_results circles[CIRCLES];
    prediction predicted; /* for a listener who has the set's ears and hears the engine */
} set_evaluation;

/* Evaluates the set that the "hrtf" setting names. */
bool evaluate_set(const pinna_settings *settings, set_evaluation *out, diag *log);

#endif
