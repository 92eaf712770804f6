/* PipeWire's names for the speakers of a layout. A player's channels find their ports by these. */
#ifndef PINNA_LIVE_AUDIO_PIPEWIRE_POSITIONS_H
#define PINNA_LIVE_AUDIO_PIPEWIRE_POSITIONS_H

#include <spa/param/audio/raw.h>

#include "base/diag.h"

/* Sets the format's channels and positions. `labels` are those of a `layout`. */
bool positions_fill(struct spa_audio_info_raw *format, const char *labels, diag *log);

/* The count of channels if the format has no such position. */
size_t positions_find(const struct spa_audio_info_raw *format, uint32_t position);

/* How many of a player's channels lie above or below the ears, where the device has none. */
size_t positions_count_lost_heights(const struct spa_audio_info_raw *player,
                                    const struct spa_audio_info_raw *device);

#endif
