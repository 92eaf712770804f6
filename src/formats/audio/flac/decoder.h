/* libFLAC as an audio_decoder. It is for the depths that libsndfile refuses, which are all but 8,
 * 16 and 24 bits. ffmpeg decodes 32 bits only from its version 6. */
#ifndef PINNA_FORMATS_AUDIO_FLAC_DECODER_H
#define PINNA_FORMATS_AUDIO_FLAC_DECODER_H

#include "formats/audio/audio_decoder.h"
#include "formats/file/input_file.h"

/* The file must be seekable. NULL if it cannot be decoded, or in a build without libFLAC. */
audio_decoder *flac_decoder_open(input_file *file, arena *pool);

#endif
