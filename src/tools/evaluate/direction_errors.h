/* How far the engine's spectra lie from a set's, for one direction. */
#ifndef PINNA_TOOLS_EVALUATE_DIRECTION_ERRORS_H
#define PINNA_TOOLS_EVALUATE_DIRECTION_ERRORS_H

#include "tools/evaluate/bands.h"

/* An error is the engine's value less the set's. */
typedef enum band_error {
    BAND_DISTORTION_DB, /* the RMS error in level, over the band's bins and both ears */
    BAND_ILD_DB,
    BAND_ILD_ABSOLUTE_DB,
    BAND_ITD_ABSOLUTE_US,
    BAND_ERRORS
} band_error;

typedef struct direction_errors {
    double bands[BAND_ERRORS][EVALUATE_BANDS];
    third_octave_levels thirds;
    double third_octave_db; /* the RMS of those, from 200 Hz to 16 kHz */
} direction_errors;

/* A band above half the sample rate has NaN. */
direction_errors direction_errors_of(const ear_spectra *wanted, const ear_spectra *got);

#endif
