/* The samples of an input, whatever holds them. */
#ifndef PINNA_FORMATS_AUDIO_AUDIO_INPUT_H
#define PINNA_FORMATS_AUDIO_AUDIO_INPUT_H

#include "dsp/kernels/kernels.h"
#include "formats/audio/audio_decoder.h"
#include "formats/audio/channels/hints.h"
#include "formats/file/input_file.h"

enum { AUDIO_INPUT_SCRATCH_BYTES = (1 << 18) + KERNEL_OVERREAD };

typedef struct audio_input {
    /* The caller sets these two before it is opened. */
    input_file *file;
    const char *wanted_track; /* of a film; NULL or empty for the one with most channels */

    const char *container; /* such as "WAV" */
    const char *encoding;  /* such as "24-bit" */
    int rate_hz;
    size_t channels;
    int64_t frames; /* negative if unknown */
    channel_hints hints;

    /* The samples are PCM from `data_offset` on, unless there is a decoder, which gives PCM_F32. */
    int64_t data_offset;
    pcm_format format;
    audio_decoder *decoder;

    /* Each is NULL unless the file is of that kind. */
    const struct riff_map *chunks; /* of a WAV file */
    const struct film_track *film;
    const struct damf_set *atmos_set;
} audio_input;

static inline size_t audio_input_frame_bytes(const audio_input *audio) {
    return audio->channels * pcm_bytes(audio->format);
}

/* Its length if that is known, and otherwise the one that its container suggests. Negative if there
 * is neither. It serves to show progress, and must not decide where the audio ends. */
int64_t audio_input_likely_frames(const audio_input *audio);

/* Such as "24-bit". */
const char *audio_input_pcm_name(pcm_format format);

/* Takes the audio's rate, channels and length from a decoder, and checks them. Even if this fails,
 * audio_input_close() closes the decoder. */
bool audio_input_adopt_decoder(audio_input *audio, audio_decoder *decoder, const char *container,
                               diag *log);
void audio_input_close(audio_input *audio);

/* For a file whose decoder has found that its end is missing. */
void audio_input_warn_cut_short(diag *log);

/* Checks the rate and the channel count against the limits. */
bool audio_input_check(const audio_input *audio, diag *log);

/* For filling its hints, once its channels are counted. */
hint_reader audio_input_hint_reader(audio_input *audio, arena *pool, diag *log);

/* Whether several threads may read at once, and in any order. */
bool audio_input_is_random_access(const audio_input *audio);

/* Reads to out[channel * stride + frame]. Returns the frames read, which are fewer only at the
 * end; or a negative number for audio_input_explain(). `scratch` is AUDIO_INPUT_SCRATCH_BYTES.
 *
 * `blanks` may be NULL. Otherwise it has a flag for each track: before the call, whether its row of
 * `out` holds only zeros; afterwards, whether the track was silent in these frames. */
int64_t audio_input_read(audio_input *audio, const kernels *cpu, int64_t first, size_t frames,
                         float *out, size_t stride, bool *blanks, void *scratch);

/* As the decoder's `warn`. */
void audio_input_warn_of_faults(const audio_input *audio, unsigned *told, diag *log);

/* After the last frame: whether a pipe holds much more than its header said. */
bool audio_input_overruns(audio_input *audio);

/* Turns a failed read into a message. Returns false. */
bool audio_input_explain(const audio_input *audio, int64_t result, int64_t near_frame, diag *log);

#endif
