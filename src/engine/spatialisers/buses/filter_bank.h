/* Channels through a fixed set of short filters to the ears, by fast convolution. The channels are
 * summed as spectra, so each costs one FFT, and all of them together one inverse FFT for each ear:
 *
 *     channel 0 --> FFT --> x filters --+
 *     channel 1 --> FFT --> x filters --+--> sums --> ear_sum
 *
 * In each block, add the channels that have sound, flush, and then drain `output`. So `sums` is
 * zero between blocks. */
#ifndef PINNA_ENGINE_SPATIALISERS_BUSES_FILTER_BANK_H
#define PINNA_ENGINE_SPATIALISERS_BUSES_FILTER_BANK_H

#include "engine/spatialisers/buses/ear_sum.h"
#include "hrtf/filter_set.h"

/* Each spectrum has output.plan.size floats. */
typedef struct filter_bank {
    ear_sum output;
    const float *filters; /* spectra: [channel][left, right] */
    float *spectrum;      /* of the channel that is being added */
    float *sums;          /* spectra: [left, right] */
    bool has_sums;        /* if not, they are all zero */
} filter_bank;

/* The set is not needed afterwards. False when memory runs out. The rest are real-time safe. */
bool filter_bank_init(filter_bank *self, arena *pool, const stage *setup, const filter_set *set);

/* Adds one block of a channel to the sums. */
void filter_bank_add(filter_bank *self, size_t channel, const float *feed);

/* Passes all that has been added since the last flush through one more filter, of zero phase.
 * `gains` has a gain for each slot of output.plan. */
void filter_bank_shape(filter_bank *self, const float *gains);

/* Changes the sign, at the right ear, of all that has been added since the last flush. */
void filter_bank_invert_right(filter_bank *self);

/* Passes the sums on to `output`, and clears them. */
void filter_bank_flush(filter_bank *self, component_kind component);

/* Between blocks: forgets all the sound that it has had. */
void filter_bank_reset(filter_bank *self);

#endif
