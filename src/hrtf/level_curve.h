/* A level in dB over log frequency, on one fixed grid, so that curves of any origin can be added
 * and compared: a headphone's response, a target, or a head's diffuse field. */
#ifndef PINNA_HRTF_LEVEL_CURVE_H
#define PINNA_HRTF_LEVEL_CURVE_H

#include "dsp/band_mean.h"
#include "dsp/eq.h"
#include "hrtf/table/equaliser.h"

/* Ten octaves, from 20 Hz. */
enum { LEVEL_POINTS_PER_OCTAVE = 48, LEVEL_POINTS = 10 * LEVEL_POINTS_PER_OCTAVE + 1 };

/* A zeroed one is flat. */
typedef struct level_curve {
    double db[LEVEL_POINTS];
} level_curve;

double level_curve_hz(size_t point);

/* From [count][Hz, dB], rising: straight between them, and level beyond their ends. */
void level_curve_of_points(level_curve *out, const double *points, size_t count);

/* From a power spectrum, smoothed by a sixth of an octave, and level above `highest_hz`. */
void level_curve_of_spectrum(level_curve *out, const band_means *powers, double highest_hz);

/* The diffuse field that an equaliser takes out. It is level beyond the band in which the equaliser
 * trusts the measurements. */
void level_curve_of_equaliser(level_curve *out, const hrtf_equaliser *equaliser, double rate_hz);

/* The mean power between two frequencies, with each hertz weighing the same. */
double level_curve_mean_db(const level_curve *self, double low_hz, double high_hz);

/* Averages the power over a sixth of an octave, widening from 8 kHz to an octave at 16 kHz. Up
 * there an ear simulator's peaks and notches are its own, and no listener's. */
void level_curve_smooth(level_curve *self);

#endif
