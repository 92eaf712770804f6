/* ffmpeg as an audio_decoder. */
#ifndef PINNA_FORMATS_AUDIO_FILM_DECODER_H
#define PINNA_FORMATS_AUDIO_FILM_DECODER_H

#include "formats/audio/audio_decoder.h"
#include "formats/audio/film/film_track.h"

/* ffmpeg is not started until the first read. `track` must outlast the decoder. NULL when memory
 * runs out. */
audio_decoder *film_decoder_create(const film_track *track, arena *pool);

/* From its next read on, it closes the jumps of a broadcast just as a copy of the whole film does.
 * That costs the reading of the picture. */
void film_decoder_keep_to_copy(audio_decoder *base);

#endif
