#include "formats/audio/audio_input.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"

/* Up to this much after the stated audio may be chunks, and is not taken for more audio. */
enum { OVERRUN_BYTES = 4096 };

int64_t audio_input_likely_frames(const audio_input *audio) {
    bool has_estimate = audio->frames < 0 && audio->decoder && audio->decoder->likely_frames > 0;
    return has_estimate ? audio->decoder->likely_frames : audio->frames;
}

const char *audio_input_pcm_name(pcm_format format) {
    static const char *const integers[] = {
        [1] = "8-bit", [2] = "16-bit", [3] = "24-bit", [4] = "32-bit"};
    if (!pcm_is_float(format))
        return integers[pcm_bytes(format)];
    return pcm_bytes(format) == sizeof(float) ? "32-bit float" : "64-bit float";
}

bool audio_input_check(const audio_input *audio, diag *log) {
    if (audio->channels == 0 || audio->channels > LIMIT_TRACKS)
        return FAIL_INPUT(log, "its header gives %zu channels; the limit is 1 to %d",
                          audio->channels, LIMIT_TRACKS);
    if (audio->rate_hz < LIMIT_LOWEST_RATE_HZ || audio->rate_hz > LIMIT_HIGHEST_RATE_HZ)
        return FAIL_INPUT(log, "its header gives a sample rate of %u Hz; the limit is %d to %d",
                          (unsigned)audio->rate_hz, LIMIT_LOWEST_RATE_HZ, LIMIT_HIGHEST_RATE_HZ);
    return true;
}

bool audio_input_adopt_decoder(audio_input *audio, audio_decoder *decoder, const char *container,
                               diag *log) {
    audio->decoder = decoder;
    audio->container = container;
    audio->encoding = decoder->encoding;
    audio->rate_hz = decoder->rate_hz;
    audio->channels = decoder->channels;
    audio->frames = decoder->frames;
    audio->format = PCM_F32;
    return audio_input_check(audio, log);
}

void audio_input_close(audio_input *audio) {
    if (audio->decoder)
        audio->decoder->close(audio->decoder);
    audio->decoder = NULL;
}

void audio_input_warn_cut_short(diag *log) {
    diag_warn_of_damage(
        log, "it is cut short, or its header was never finished; it plays as far as it goes");
}

hint_reader audio_input_hint_reader(audio_input *audio, arena *pool, diag *log) {
    return (hint_reader){
        .hints = &audio->hints, .channels = audio->channels, .pool = pool, .log = log};
}

bool audio_input_is_random_access(const audio_input *audio) {
    return !audio->decoder && !input_file_is_pipe(audio->file);
}

/* Most of a master's tracks are silent at any moment. A silent track's row need not be written if
 * it held only zeros before. */
static void unpack_sounding(const audio_input *audio, const kernels *cpu, const uint8_t *in,
                            size_t frames, float *out, size_t stride, const bool *were_blank,
                            bool *blanks) {
    static const uint8_t zero_sample[sizeof(double)] = {0};
    size_t sample_bytes = pcm_bytes(audio->format);

    /* One frame that has each bit that is set in any of the frames. */
    uint8_t set_bits[LIMIT_TRACKS * sizeof(double) + KERNEL_OVERREAD];
    cpu->gather_bits(set_bits, in, audio->channels * sample_bytes, frames);

    /* In unsigned 8-bit audio, a byte of 0 is full scale. */
    bool zero_is_silence = audio->format != PCM_U8;
    bool skips[LIMIT_TRACKS];
    for (size_t track = 0; track < audio->channels; track++) {
        const uint8_t *sample = set_bits + track * sample_bytes;
        bool is_silent = zero_is_silence && memcmp(sample, zero_sample, sample_bytes) == 0;
        skips[track] = is_silent && were_blank[track];
        if (!is_silent)
            blanks[track] = false;
    }
    cpu->unpack(out, stride, in, audio->format, audio->channels, frames, skips);
}

/* Returns the whole frames that were read, or a negative number. */
static int64_t read_interleaved(audio_input *audio, int64_t first, size_t frames,
                                size_t frame_bytes, void *out) {
    if (audio->decoder)
        return audio->decoder->read(audio->decoder, first, frames, out);

    int64_t offset = audio->data_offset + first * (int64_t)frame_bytes;
    int64_t got_bytes = input_file_read(audio->file, offset, out, frames * frame_bytes);
    return got_bytes < 0 ? got_bytes : got_bytes / (int64_t)frame_bytes;
}

/* Audio is read in pieces that stay in the cache until they are unpacked, in whole vectors. */
static size_t piece_frames_of(size_t frame_bytes) {
    size_t fitting = (AUDIO_INPUT_SCRATCH_BYTES - KERNEL_OVERREAD) / frame_bytes;
    return fitting / KERNEL_WIDEST * KERNEL_WIDEST;
}

int64_t audio_input_read(audio_input *audio, const kernels *cpu, int64_t first, size_t frames,
                         float *out, size_t stride, bool *blanks, void *scratch) {
    if (audio->frames >= 0) {
        int64_t frames_left = MAX(audio->frames - first, 0);
        frames = MIN(frames, (size_t)frames_left);
    }

    size_t frame_bytes = audio_input_frame_bytes(audio);
    size_t piece_frames = piece_frames_of(frame_bytes);

    bool were_blank[LIMIT_TRACKS] = {false};
    if (blanks) {
        for (size_t track = 0; track < audio->channels; track++) {
            were_blank[track] = blanks[track];
            blanks[track] = true;
        }
    }

    size_t done = 0;
    while (done < frames) {
        size_t wanted = MIN(piece_frames, frames - done);
        int64_t result =
            read_interleaved(audio, first + (int64_t)done, wanted, frame_bytes, scratch);
        if (result < 0)
            return result;

        size_t got = (size_t)result;
        if (blanks)
            unpack_sounding(audio, cpu, scratch, got, out + done, stride, were_blank, blanks);
        else
            cpu->unpack(out + done, stride, scratch, audio->format, audio->channels, got, NULL);

        done += got;
        if (got < wanted)
            break;
    }
    return (int64_t)done;
}

void audio_input_warn_of_faults(const audio_input *audio, unsigned *told, diag *log) {
    if (audio->decoder && audio->decoder->warn)
        audio->decoder->warn(audio->decoder, told, log);
}

bool audio_input_overruns(audio_input *audio) {
    if (!input_file_is_pipe(audio->file))
        return false;

    char rest[OVERRUN_BYTES];
    int64_t end = audio->data_offset + audio->frames * (int64_t)audio_input_frame_bytes(audio);
    return input_file_read(audio->file, end, rest, sizeof rest) == sizeof rest;
}

bool audio_input_explain(const audio_input *audio, int64_t result, int64_t near_frame, diag *log) {
    if (audio->decoder && audio->decoder->is_a_program)
        return FAIL_INPUT(log, "decoding stopped near %.2f s: %s",
                          (double)near_frame / audio->rate_hz, audio->decoder->failure);
    if (audio->decoder)
        return FAIL_INPUT(log, "the audio is damaged or cut short near %.2f s (%s)",
                          (double)near_frame / audio->rate_hz, audio->decoder->failure);
    return FAIL_SYSTEM(log, PINNA_ERROR_INPUT, "read the audio", (int)-result);
}
