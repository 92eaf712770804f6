/* Films and compressed audio, which the programs ffprobe and ffmpeg read for Pinna. */
#ifndef PINNA_FORMATS_AUDIO_FILM_FILM_H
#define PINNA_FORMATS_AUDIO_FILM_FILM_H

#include "formats/audio/audio_input.h"
#include "formats/audio/film/film_track.h"

/* Whether its first bytes are those of a format that only ffmpeg reads. */
bool film_recognises(input_file *file);

/* Opens the track that `audio->wanted_track` names. */
bool film_open_audio(audio_input *audio, arena *pool, diag *log);

/* The same for a file that another reader has refused. If ffmpeg does not know it either, the
 * message is `refusal`. */
bool film_open_refused(audio_input *audio, const char *refusal, arena *pool, diag *log);

/* An open input as ffmpeg sees it, whichever reader has opened it. Its audio is then read as
 * it lies in a copy of the whole film. NULL on failure. */
const film_track *film_prepare_copy(audio_input *audio, arena *pool, diag *log);

#endif
