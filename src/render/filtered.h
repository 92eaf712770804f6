/* What spatialisers share that give each source filters of its own. Grains are summed as spectra,
 * so a block needs one inverse FFT for each ear however many sources there are. */
#ifndef PINNA_RENDER_FILTERED_H
#define PINNA_RENDER_FILTERED_H

#include "render/ear_sum.h"

/* The first member of its owner. */
typedef struct filtered {
    spatialiser base;
    ear_sum output;
} filtered;

/* What the owner's `aim` fills in. */
typedef struct filtered_aim {
    float gains[WAYS];
    _Alignas(64) float filters[]; /* [left, right][output.plan.size] */
} filtered_aim;

static inline void filtered_set_gains(filtered_aim *aim, float gain, float diffuse) {
    aim->gains[WAY_PLAIN] = gain * sqrtf(1 - diffuse);
    aim->gains[WAY_DIFFUSE] = gain * sqrtf(diffuse);
}

/* It uses the first `output.plan.size` of the scratch; the owner may ask for more. */
bool filtered_init(filtered *self, arena *pool, const stage *setup, size_t taps, size_t lead_frames,
                   spatialiser_aim aim);

#endif
