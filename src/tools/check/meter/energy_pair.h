/* The energy of two signals, each after two biquads of its own.
 *
 * A biquad must wait for its last sample, so two of them side by side cost no more than one. */
#ifndef PINNA_TOOLS_CHECK_METER_ENERGY_PAIR_H
#define PINNA_TOOLS_CHECK_METER_ENERGY_PAIR_H

#include "dsp/biquad.h"

/* Every array is [signal]. */
typedef struct section_pair {
    double b0[2];
    double b1[2];
    double b2[2];
    double a1[2];
    double a2[2];
} section_pair;

/* The last two samples at one point of the chain. */
typedef struct sample_memory {
    double last[2];
    double before[2];
} sample_memory;

typedef struct energy_pair {
    section_pair sections[2];
    sample_memory in;
    sample_memory middle;
    sample_memory out;
    double sums[2]; /* of squares; the caller reads and clears them */
} energy_pair;

void energy_pair_set_filter(energy_pair *self, size_t signal, biquad first, biquad second);
void energy_pair_add(energy_pair *self, const float *first, const float *second, size_t frames);

#endif
