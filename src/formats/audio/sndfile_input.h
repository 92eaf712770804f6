/* FLAC, CAF, AIFF and whatever else libsndfile decodes. */
#ifndef PINNA_FORMATS_AUDIO_SNDFILE_INPUT_H
#define PINNA_FORMATS_AUDIO_SNDFILE_INPUT_H

#include "formats/audio/audio_input.h"

/* Opens a decoder for `audio->file`, and reads what the file says about its channels. A file
 * that libsndfile refuses goes to libFLAC or to ffmpeg. */
bool sndfile_input_open(audio_input *audio, arena *pool, diag *log);

#endif
