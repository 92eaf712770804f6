/* A .atmos set, in the Dolby Atmos Master Format (DAMF). It is three files:
 *
 *     NAME.atmos            the manifest: what each track is, and the names of the other two
 *     NAME.atmos.audio      a CAF file, with a channel for each bed channel and each object
 *     NAME.atmos.metadata   the events: timed changes to each track
 *
 * Dolby has published no specification. docs/atmos-sets.md says what this reading rests on. */
#ifndef PINNA_FORMATS_SCENE_DAMF_DAMF_H
#define PINNA_FORMATS_SCENE_DAMF_DAMF_H

#include "formats/audio/audio_input.h"
#include "formats/scene/scene_choices.h"
#include "scene/scene.h"

/* Any file of the set will do. The audio file then takes the place of `audio->file`. */
bool damf_open_audio(audio_input *audio, arena *pool, diag *log);

bool damf_fill_scene(scene *out, audio_input *audio, arena *pool, const scene_choices *choices,
                     diag *log);

#endif
