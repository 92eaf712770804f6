/* Measures the interaural cues of a pair of responses, to tell whether the pair makes sense.
 *
 * Only the direct sound is used, so that a room's reflections do not blur the cues. The ITD is the
 * extreme of the ears' cross-correlation from 200 to 1500 Hz, with every frequency given the same
 * weight (the phase transform). That extreme is a trough if one ear's polarity is inverted. */
#ifndef PINNA_HRTF_CHECKS_CUES_H
#define PINNA_HRTF_CHECKS_CUES_H

#include "dsp/itd.h"

/* Levels and times are positive for a source on the left. */
typedef struct ear_cues {
    bool is_silent[2]; /* by ear. If either is, nothing else is measured. */
    bool are_same;     /* the whole responses are one signal twice */
    bool is_inverted;  /* the ears have opposite polarity */
    float ild_db;
    float itd_s;        /* 0 where the ears are too unlike to have one */
    float coherence;    /* 1 if the ears' phases differ by that delay and polarity alone */
    float onset_gap_s;  /* cruder than the ITD, but it has no limit */
    float end_fraction; /* of the energy, in the responses' last sixteenth */
} ear_cues;

typedef struct cue_meter {
    double rate_hz;
    fft plan;
    itd_finder finder;
    float *scratch; /* [plan.size] */
    float *spectra; /* [left, right][plan.size] */
} cue_meter;

/* False when memory runs out. The meter must not move afterwards. */
bool cue_meter_init(cue_meter *meter, arena *pool, double rate_hz);

ear_cues cue_meter_measure(cue_meter *meter, const float *left, const float *right, size_t taps);

/* The direct sound's ITD as dsp/itd.h defines it, with each frequency weighed by its power. That
 * suits a response whose bass was poorly measured. NaN if the ears are too unlike to have one. */
float cue_meter_weighted_itd_s(cue_meter *meter, const float *left, const float *right,
                               size_t taps);

/* The top of the first rise that comes near the peak, in either ear; `taps` if both are silent. */
size_t cues_onset(const float *left, const float *right, size_t taps);

double cues_energy(const float *response, size_t taps);

#endif
