#include "hrtf/ear_gain.h"

#include <math.h>

#define FIRST_BAND_HZ 250.0

/* The bands by which a curve is judged. No part of the ear does much in the first. */
#define LOW_MIDDLE_LOW_HZ 300.0
#define LOW_MIDDLE_HIGH_HZ 800.0
#define CANAL_LOW_HZ 2000.0
#define CANAL_HIGH_HZ 3200.0
#define CONCHA_LOW_HZ 3000.0
#define CONCHA_HIGH_HZ 6000.0

/* Third octaves from 250 Hz to 16 kHz. */
enum { BANDS = 19, BANDS_PER_OCTAVE = 3 };

/* The mean in dB over 26 people of the CIPIC HRTF Database (Algazi, Duda, Thompson and Avendano,
 * 2001; copyright 2001 The Regents of the University of California). Each person's is the power of
 * both ears, averaged over the sphere by area and over a sixth of an octave.
 * tests/corpus/test_diffuse_field.c computes it again. */
static const double BLOCKED_EAR_DB[BANDS] = {0.0, 0.9, 1.5,  1.8, 2.3, 2.6, 2.5, 3.0, 3.7, 4.1,
                                             5.1, 7.8, 10.2, 9.4, 7.9, 5.8, 3.9, 3.4, 2.0};

/* A manikin's diffuse field at the eardrum, after ISO 11904-2, as AutoEq tabulates it. */
static const double EARDRUM_DB[BANDS] = {0.8,  1.1,  1.5,  2.1,  2.8, 3.3, 4.1, 5.5, 7.7, 11.0,
                                         15.3, 15.7, 12.9, 10.6, 9.4, 9.5, 6.8, 3.8, 0.7};

static void curve_of_bands(level_curve *out, const double levels_db[BANDS]) {
    double points[2 * BANDS];
    for (size_t band = 0; band < BANDS; band++) {
        points[2 * band] = FIRST_BAND_HZ * exp2((double)band / BANDS_PER_OCTAVE);
        points[2 * band + 1] = levels_db[band];
    }
    level_curve_of_points(out, points, BANDS);
}

void ear_gain_of_blocked_ear(level_curve *out) {
    curve_of_bands(out, BLOCKED_EAR_DB);
}

void ear_gain_add_canal(level_curve *curve) {
    level_curve blocked_ear;
    level_curve eardrum;
    curve_of_bands(&blocked_ear, BLOCKED_EAR_DB);
    curve_of_bands(&eardrum, EARDRUM_DB);

    for (size_t point = 0; point < LEVEL_POINTS; point++)
        curve->db[point] += eardrum.db[point] - blocked_ear.db[point];
}

static double rise_db(const level_curve *curve, double low_hz, double high_hz) {
    return level_curve_mean_db(curve, low_hz, high_hz) -
           level_curve_mean_db(curve, LOW_MIDDLE_LOW_HZ, LOW_MIDDLE_HIGH_HZ);
}

double ear_gain_canal_db(const level_curve *curve) {
    return rise_db(curve, CANAL_LOW_HZ, CANAL_HIGH_HZ);
}

double ear_gain_concha_db(const level_curve *curve) {
    return rise_db(curve, CONCHA_LOW_HZ, CONCHA_HIGH_HZ);
}
