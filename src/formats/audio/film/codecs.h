/* What people call the formats that ffmpeg has its own names for. */
#ifndef PINNA_FORMATS_AUDIO_FILM_CODECS_H
#define PINNA_FORMATS_AUDIO_FILM_CODECS_H

#include "formats/audio/film/streams.h"

/* In place of a container's name. */
#define BARE_STREAM_NAME "bare stream"

/* Such as "E-AC-3" or "DTS-HD MA". */
const char *codec_name_of(const film_stream *stream);

/* Such as "Matroska". */
const char *container_name_of(const film_contents *contents);

/* Whether it is AC-4, MPEG-H or IAMF, for which most builds of ffmpeg have no decoder. */
bool codec_is_newer(const film_stream *stream);

/* Whether ffmpeg calls its codec any of these, which have spaces between them. */
bool codec_is_among(const film_stream *stream, const char *names);

#endif
