/* Which of a film's audio tracks is rendered. */
#ifndef PINNA_FORMATS_AUDIO_FILM_TRACK_CHOICE_H
#define PINNA_FORMATS_AUDIO_FILM_TRACK_CHOICE_H

#include "formats/audio/film/streams.h"

/* `wanted` is a track's number, a language, or empty for the track that has most channels. NULL on
 * failure. */
const film_stream *film_choose_track(const film_contents *contents, const char *wanted, diag *log);

#endif
