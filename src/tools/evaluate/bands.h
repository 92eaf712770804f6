/* The frequency bands of an evaluation. */
#ifndef PINNA_TOOLS_EVALUATE_BANDS_H
#define PINNA_TOOLS_EVALUATE_BANDS_H

#include "base/numeric.h"
#include "tools/measure/bands.h"

enum {
    EVALUATE_BANDS = 6,
    EVALUATE_THIRDS = 23,           /* third octaves, from 100 Hz to 16 kHz */
    EVALUATE_FIRST_SUMMED_THIRD = 3 /* a single figure for all of them starts at 200 Hz */
};

/* The bands of Table 3 in Electronics 11, 1491 (2022). Its lowest starts at 0 Hz, but under 100 Hz
 * most sets hold only their loudspeaker's noise. */
static const double EVALUATE_EDGES_HZ[EVALUATE_BANDS + 1] = {100,  750,   1500, 3000,
                                                             6000, 12000, 18000};

typedef struct third_octave_levels {
    double db[2][EVALUATE_THIRDS]; /* [ear][band] */
} third_octave_levels;

/* The centre of a third octave. */
static inline double evaluate_third_hz(size_t band) {
    const size_t sixth_octave_at_100_hz = 12;
    return sixth_octave_hz(sixth_octave_at_100_hz + 2 * band);
}

static inline double evaluate_third_low_hz(size_t band) {
    return evaluate_third_hz(band) / exp2(1.0 / 6);
}

/* From 1.5 kHz up, where the head casts a shadow. It is the ILD of cues_between(), without
 * the search for an ITD that takes nearly all of that function's time. */
static inline double evaluate_treble_ild_db(const ear_spectra *ears) {
    const double low_hz = 1500;
    const double one_sided_db = 60;
    double high_hz = EVALUATE_EDGES_HZ[EVALUATE_BANDS];
    double left_db = db_of_power(creal(band_sum(ears, ears->left, low_hz, high_hz)));
    double right_db = db_of_power(creal(band_sum(ears, ears->right, low_hz, high_hz)));
    return fmin(fmax(left_db - right_db, -one_sided_db), one_sided_db);
}

#endif
