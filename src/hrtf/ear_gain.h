/* What an average ear adds to a diffuse field, and how much of that a curve shows.
 *
 * At the entrance of a blocked canal, the concha gives some 9 dB round 4 kHz. At the eardrum, the
 * canal's quarter-wave resonance adds about as much again, round 2.7 kHz. A headphone's measurement
 * and its target must be from the same one of those two places. */
#ifndef PINNA_HRTF_EAR_GAIN_H
#define PINNA_HRTF_EAR_GAIN_H

#include "hrtf/level_curve.h"

/* The mean diffuse field at a blocked ear canal. */
void ear_gain_of_blocked_ear(level_curve *out);

/* Takes a curve from the blocked canal's entrance to an ear simulator's eardrum. */
void ear_gain_add_canal(level_curve *curve);

/* How far the curve stands above its low middle, in the canal's band and in the concha's. */
double ear_gain_canal_db(const level_curve *curve);
double ear_gain_concha_db(const level_curve *curve);

#endif
