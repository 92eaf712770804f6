/* FLAC, Ogg, CAF, AIFF and whatever else libsndfile reads. */
#ifndef PINNA_IO_SOUND_FILE_H
#define PINNA_IO_SOUND_FILE_H

#include "io/audio_input.h"

/* `audio->file` must be seekable. Close it even if this fails. */
bool sound_file_open(audio_input *audio, arena *pool, diag *log);
void sound_file_close(audio_input *audio);

/* Interleaved floats. Returns the frames read, or a negative number for sound_file_error(). */
int64_t sound_file_read(audio_input *audio, int64_t first, size_t frames, float *out);
const char *sound_file_error(int64_t result);

#endif
