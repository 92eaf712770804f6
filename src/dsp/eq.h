/* An equaliser for two ears, from biquads and curves to one finite filter each. */
#ifndef PINNA_DSP_EQ_H
#define PINNA_DSP_EQ_H

#include "dsp/convolver.h"

enum { EQ_MOST_BANDS = 256, EQ_MOST_CURVES = 16 };

/* Bits, so that they can be joined. */
typedef enum eq_ears { EQ_LEFT = 1, EQ_RIGHT = 2, EQ_BOTH = EQ_LEFT | EQ_RIGHT } eq_ears;

typedef enum eq_shape {
    EQ_PEAK,
    EQ_LOW_SHELF,
    EQ_HIGH_SHELF,
    EQ_LOW_PASS,
    EQ_HIGH_PASS,
    EQ_BAND_PASS,
    EQ_NOTCH,
    EQ_ALL_PASS
} eq_shape;

/* A biquad of Bristow-Johnson's cookbook. A shelf's `hz` is its midpoint. */
typedef struct eq_band {
    eq_shape shape;
    unsigned ears; /* bits of eq_ears */
    double hz;
    double gain_db;
    double q;
    double octaves; /* the width, if `q` is 0 */
} eq_band;

/* Straight lines in dB over log frequency, level beyond its ends, and minimum-phase. */
typedef struct eq_curve {
    unsigned ears; /* bits of eq_ears */
    size_t count;
    const double *points; /* [count][Hz, dB], rising */
} eq_curve;

/* For a run of rising frequencies. `*below` starts at 0, and keeps the place in the curve. */
double eq_curve_level_db(const eq_curve *curve, size_t *below, double hz);

typedef struct eq_recipe {
    double gain_db[2]; /* [ear] */
    size_t band_count;
    size_t curve_count;
    eq_band bands[EQ_MOST_BANDS];
    eq_curve curves[EQ_MOST_CURVES];
} eq_recipe;

/* The filters end where the rest of their energy is 100 dB down. False when memory runs out. */
bool eq_design(filter_pair *out, arena *pool, const eq_recipe *recipe, int rate_hz);

#endif
