/* Keeps the decoded samples of a track in time with its timestamps. */
#ifndef PINNA_FORMATS_AUDIO_FILM_TIMESTAMPS_H
#define PINNA_FORMATS_AUDIO_FILM_TIMESTAMPS_H

#include "base/text.h"
#include "formats/audio/film/preview.h"

/* Adds ffmpeg's filters for that to a chain. The last of them converts the rate too. */
void film_add_timestamp_filters(text *filters, const track_preview *preview);

#endif
