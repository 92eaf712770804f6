/* The spatialisers that the settings ask for. */
#ifndef PINNA_RENDER_CHAIN_H
#define PINNA_RENDER_CHAIN_H

#include "render/engine.h"

bool chain_build(chain *path, arena *pool, const engine_config *config, diag *log);

/* The block that costs least for each frame of moving sources. */
size_t chain_fastest_block(const pinna_settings *settings, const hrtf_table *hrtf, int rate_hz);

#endif
