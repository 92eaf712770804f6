/* A film, and the audio track of it that is rendered. */
#ifndef PINNA_FORMATS_AUDIO_FILM_FILM_TRACK_H
#define PINNA_FORMATS_AUDIO_FILM_FILM_TRACK_H

#include "formats/audio/film/preview.h"

typedef struct film_track {
    input_file *file;
    film_contents contents;
    const film_stream *stream;
    track_preview preview;
} film_track;

#endif
