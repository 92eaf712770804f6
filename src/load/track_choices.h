/* From the settings "solo", "mute" and "track-mode" to what becomes of each source. */
#ifndef PINNA_LOAD_TRACK_CHOICES_H
#define PINNA_LOAD_TRACK_CHOICES_H

#include "load/sound.h"

/* Adds them to a sound that has been loaded for this many sources. A source that the model does not
 * describe is the track of its own number. It fails if a track that is named is not there. */
bool load_track_choices(loaded_sound *sound, const pinna_settings *settings, const scene *model,
                        size_t source_count, diag *log);

#endif
