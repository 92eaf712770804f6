/* What a line of ffmpeg's log says is wrong with a track. */
#ifndef PINNA_FORMATS_AUDIO_FILM_LOG_FAULTS_H
#define PINNA_FORMATS_AUDIO_FILM_LOG_FAULTS_H

#include "formats/audio/faults.h"
#include "formats/audio/film/film_track.h"

fault_kind fault_of_message(const ffmpeg_message *message, const film_track *track);

/* It does that once at the start, and again whenever the channels or the rate change. */
bool ffmpeg_builds_filters(const ffmpeg_message *message);

#endif
