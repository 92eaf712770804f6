/* The spatialisers that the settings ask for. */
#ifndef PINNA_RENDER_CHAIN_H
#define PINNA_RENDER_CHAIN_H

#include "hrtf/table.h"
#include "render/voice.h"

/* The measured room's file; NULL for any other room. */
const char *chain_room_path(const pinna_settings *settings);

/* `hrtf` is NULL if the blend is 0 for good. */
bool chain_build(chain *path, arena *pool, const pinna_settings *settings, int rate_hz,
                 size_t block_frames, const hrtf_table *hrtf, diag *log);

#endif
