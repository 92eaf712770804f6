/* A CAF file of plain PCM, which is read as directly as a WAV file is. */
#ifndef PINNA_FORMATS_AUDIO_CAF_CAF_PCM_H
#define PINNA_FORMATS_AUDIO_CAF_CAF_PCM_H

#include "formats/audio/audio_input.h"

bool caf_pcm_recognises(input_file *file);

/* Fills in the format, the place and the count of the samples, and no hints. */
bool caf_pcm_find_samples(audio_input *audio, diag *log);

/* The same, with what the file says of its channels. */
bool caf_pcm_open_audio(audio_input *audio, arena *pool, diag *log);

#endif
