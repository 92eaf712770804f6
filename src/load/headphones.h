/* From the settings "headphone-eq" and "headphone-target" to a filter for each ear. */
#ifndef PINNA_LOAD_HEADPHONES_H
#define PINNA_LOAD_HEADPHONES_H

#include "engine/sound.h"
#include "settings/settings.h"

/* Fills `sound->headphones`, which then lives in `pool`. The target follows the ears in `sound`,
 * whose HRTF and room must be loaded. `model` is what will be heard. */
bool load_headphones(sound_config *sound, arena *pool, const pinna_settings *settings,
                     const scene *model, int rate_hz, diag *log);

#endif
