/* A near-uniform array of virtual speakers for an Ambisonic order, and its decoding matrix. */
#ifndef PINNA_HRTF_VIRTUAL_ARRAY_H
#define PINNA_HRTF_VIRTUAL_ARRAY_H

#include "base/diag.h"
#include "dsp/harmonics.h"

/* Fills a grid with the speakers. Their projectors are the mode-matching decoder: the least-energy
 * feeds that recreate the field. */
bool virtual_array_init(harmonics_grid *array, arena *pool, int order, diag *log);

#endif
