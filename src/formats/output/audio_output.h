/* Audio to WAV, RF64 or FLAC through libsndfile, or to a pipe. */
#ifndef PINNA_FORMATS_OUTPUT_AUDIO_OUTPUT_H
#define PINNA_FORMATS_OUTPUT_AUDIO_OUTPUT_H

#include "base/arena.h"
#include "formats/audio/output_mark.h"
#include "formats/output/output_file.h"

enum { AUDIO_OUTPUT_SAMPLES = 8192 };

/* In the order of the setting "format". */
typedef enum sample_format { FORMAT_S24, FORMAT_S16, FORMAT_F32 } sample_format;

typedef struct audio_output {
    output_file file;
    struct sf_private_tag *encoder; /* an SNDFILE */
    sample_format format;
    output_mark mark; /* set by the caller */
    int64_t
        timecode_frames; /* likewise: of the first sample, after 00:00:00:00; 0 if there is none */
    size_t channels;
    int error;        /* the first errno */
    int64_t position; /* in bytes, as the encoder sees the file */
    int64_t length;
    int64_t frame; /* on the input's clock, for the dither */
    uint64_t clipped_samples;

    /* Interleaved samples on their way to the encoder. */
    union {
        int32_t words[AUDIO_OUTPUT_SAMPLES];
        float floats[AUDIO_OUTPUT_SAMPLES];
    } run;
} audio_output;

/* Each `format` below is a sample_format. */

/* Fails if the name asks for a container or a sample format that cannot be written. */
bool audio_output_check_name(const char *path, int format, diag *log);

/* `file` must be open. `frames` is negative if unknown. */
bool audio_output_begin(audio_output *self, const char *path, int format, size_t channels,
                        int rate_hz, int64_t frames, diag *log);

/* A failure is kept in `error`, so that this can run on any thread. */
void audio_output_write(audio_output *self, const float *const *channels, size_t frames);

/* Turns its `error` into a message. Returns false. */
bool audio_output_explain(const audio_output *self, diag *log);

/* Finishes the encoding. The file is still to be committed. */
bool audio_output_end(audio_output *self, diag *log);

/* A whole file's audio, in memory. */
typedef struct audio_clip {
    const float *const *channels;
    size_t channel_count;
    size_t frames;
    int rate_hz;
    mark_kind mark;
} audio_clip;

/* All at once: opens, writes, and puts the file in its place. */
bool audio_output_save(const output_request *request, int format, const audio_clip *clip,
                       diag *log);

void audio_output_close(audio_output *self);

#endif
