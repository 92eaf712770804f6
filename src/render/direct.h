/* Each source through the HRTF of its own direction. Grains are summed as spectra, so a block
 * needs one inverse FFT for each ear however many sources there are. */
#ifndef PINNA_RENDER_DIRECT_H
#define PINNA_RENDER_DIRECT_H

#include "hrtf/table.h"
#include "render/spatialiser.h"

/* NULL when memory runs out. */
spatialiser *direct_create(arena *pool, const stage *setup, const hrtf_table *table);

/* The block that costs least for each frame of moving sources. */
size_t direct_fastest_block(const hrtf_table *table);

#endif
