/* From settings, and the files that they name, to the sound_config that the engine takes. */
#ifndef PINNA_LOAD_SOUND_H
#define PINNA_LOAD_SOUND_H

#include "engine/sound.h"
#include "settings/settings.h"

/* It points into itself, so it must not be copied. */
typedef struct loaded_sound {
    sound_config config;
    brir_set measured_room;
    arena pool;
} loaded_sound;

/* `hrtf` is NULL if nothing will be heard through one. A `model` with no tracks stands for any
 * sources with a position. Free `out` even if this fails. */
bool load_sound(loaded_sound *out, const pinna_settings *settings, const hrtf_table *hrtf,
                const scene *model, int rate_hz, diag *log);

/* A renderer that has been made from it is not affected. It may be called twice. */
void loaded_sound_free(loaded_sound *self);

#endif
