/* Two channels to WAV, RF64 or FLAC through libsndfile, or to a pipe. */
#ifndef PINNA_IO_AUDIO_OUTPUT_H
#define PINNA_IO_AUDIO_OUTPUT_H

#include "base/arena.h"
#include "io/output_file.h"
#include "io/settings.h"

enum { AUDIO_OUTPUT_RUN = 4096 };

typedef struct audio_output {
    output_file file;
    struct sf_private_tag *encoder;
    int format; /* FORMAT_... */
    int error;  /* the first errno */
    int64_t position, length;
    int64_t frame; /* on the input's clock, for the dither */
    uint64_t clipped_samples;
    union {
        int32_t words[2 * AUDIO_OUTPUT_RUN];
        float floats[2 * AUDIO_OUTPUT_RUN];
    } run;
} audio_output;

/* Fails if the name asks for a container or a sample format that cannot be written. */
bool audio_output_check_name(const char *path, int format, diag *log);

/* `file` must be open. `frames` is negative if unknown. */
bool audio_output_begin(audio_output *self, const char *path, int format, int rate_hz,
                        int64_t frames, diag *log);

/* A failure is kept in `error`, so that this can run on any thread. */
void audio_output_write(audio_output *self, const float *left, const float *right, size_t frames);

/* Finishes the encoding. The file is still to be committed. */
bool audio_output_end(audio_output *self, diag *log);

void audio_output_close(audio_output *self);

#endif
