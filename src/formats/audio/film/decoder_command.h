/* The command line by which ffmpeg decodes a track for decoder.c. */
#ifndef PINNA_FORMATS_AUDIO_FILM_DECODER_COMMAND_H
#define PINNA_FORMATS_AUDIO_FILM_DECODER_COMMAND_H

#include "formats/audio/film/ffmpeg.h"
#include "formats/audio/film/film_track.h"

/* Begins `run` so that it writes the track to its pipe, as a WAV file of floats. If `seek_s` is not
 * 0, ffmpeg seeks to that timestamp, and logs how far from it the first packet is. With
 * `keeps_to_copy` it closes jumps in the timestamps as a copy of the whole film would. */
void decoder_command_write(ffmpeg_run *run, const film_track *track, int64_t seek_s,
                           bool keeps_to_copy);

#endif
