/* Virtual loudspeakers: sources are panned onto a layout that turns with the head, and each
 * speaker is heard through the HRTF. */
#ifndef PINNA_RENDER_SPEAKERS_SPEAKERS_H
#define PINNA_RENDER_SPEAKERS_SPEAKERS_H

#include "hrtf/table.h"
#include "render/voice.h"

/* How much lead the settings' compensation needs beyond the HRTF's. */
size_t speakers_extra_lead_frames(const pinna_settings *settings, int rate_hz);

/* Adds one or two spatialisers to a chain that has none yet. */
bool speakers_add(chain *path, arena *pool, const pinna_settings *settings, const hrtf_table *table,
                  diag *log);

#endif
