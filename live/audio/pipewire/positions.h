/* PipeWire's names for the speakers of a layout. A player's channels find their ports by these. */
#ifndef PINNA_LIVE_AUDIO_PIPEWIRE_POSITIONS_H
#define PINNA_LIVE_AUDIO_PIPEWIRE_POSITIONS_H

#include <spa/param/audio/raw.h>

#include "base/diag.h"

/* Sets the format's channels and positions. `labels` are those of a `layout`. */
bool positions_fill(struct spa_audio_info_raw *format, const char *labels, diag *log);

#endif
