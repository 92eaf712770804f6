/* A two-channel recording that can be read again and again, at any rate. */
#ifndef PINNA_TOOLS_MEASURE_STEREO_INPUT_H
#define PINNA_TOOLS_MEASURE_STEREO_INPUT_H

#include "formats/scene/scene_file.h"

typedef struct stereo_input {
    const char *name;
    int rate_hz; /* as it is read */
    int stored_rate_hz;
    int64_t frames;          /* at `rate_hz` */
    timecode_clock timecode; /* from a WAV file's time reference */

    /* The samples are in the file that was opened, or else in a temporary file. */
    pinna_scene *opened;
    input_file temporary_file;
    audio_input temporary_audio;

    arena pool;
    float *chunk; /* samples on their way from or to the file */
    void *scratch;
} stereo_input;

/* Refuses anything but two channels with some sound in them. A `rate_hz` of 0 keeps the file's own;
 * another resamples it into a temporary file. Close it even if this fails. */
bool stereo_open(stereo_input *self, const char *path, int rate_hz, diag *log);

/* Makes an empty recording in a temporary file, to append to. Close it even if this fails. */
bool stereo_create(stereo_input *self, const char *name, int rate_hz, diag *log);
bool stereo_append(stereo_input *self, const float *left, const float *right, size_t frames,
                   diag *log);

/* Frames outside the recording are silent, and so are samples that are not finite. */
bool stereo_read(stereo_input *self, int64_t first, size_t frames, float *const ears[2], diag *log);

/* A zeroed one may be closed too. */
void stereo_close(stereo_input *self);

#endif
