/* A spectrum as the cochlea resolves it: levels in gammatone bands one ERB apart. */
#ifndef PINNA_TOOLS_PREDICT_AUDITORY_H
#define PINNA_TOOLS_PREDICT_AUDITORY_H

#include "tools/measure/bands.h"

/* From 0.7 kHz, as many as have their centres under 16 kHz. */
enum { AUDITORY_BANDS = 27 };

double auditory_band_hz(size_t band);

/* A band that the sample rate does not hold is NaN. */
typedef struct auditory_levels {
    float db[2][AUDITORY_BANDS]; /* [ear][band] */
} auditory_levels;

typedef struct auditory_filter {
    size_t first_bin;
    size_t bins;
    double *gains; /* of power */
} auditory_filter;

typedef struct auditory_filters {
    size_t bands; /* that the sample rate holds */
    auditory_filter filters[AUDITORY_BANDS];
} auditory_filters;

/* For spectra with the bins of `grid`. False when memory runs out. */
bool auditory_filters_init(auditory_filters *self, arena *pool, const ear_spectra *grid);

auditory_levels auditory_levels_of(const auditory_filters *self, const ear_spectra *ears);

#endif
