/* Dolby's dbmd chunk, for its binaural render modes and its frame rate. Its trims, downmixes and
 * warp mode are for loudspeakers and encoders, and have no part in a binaural render. */
#ifndef PINNA_FORMATS_SCENE_ADM_DBMD_H
#define PINNA_FORMATS_SCENE_ADM_DBMD_H

#include <stdint.h>

#include "base/diag.h"
#include "pinna/scene.h"
#include "scene/timecode.h"

/* How a chunk that Pinna wrote names its maker. */
#define DBMD_MADE_BY_PINNA "Created using Pinna"

/* Sets each track's mode. A damaged chunk gets a warning and changes nothing. */
void dbmd_read_modes(const uint8_t *bytes, size_t size, pinna_track *tracks, size_t track_count,
                     diag *log);

/* FRAME_RATE_UNSTATED if the chunk is damaged, or has none. */
frame_rate dbmd_read_frame_rate(const uint8_t *bytes, size_t size);

/* Appends the payload for up to 128 tracks. */
void dbmd_write(text *out, const pinna_binaural_mode *modes, size_t track_count);

#endif
