/* The layout is that of Apple's Core Audio Format Specification 1.0. The description is always the
 * first chunk, and all its fields are big-endian, whichever order the samples have. */
#include "formats/audio/caf/caf_pcm.h"

#include "base/numeric.h"
#include "formats/audio/caf/caf.h"
#include "formats/file/bytes.h"

enum {
    DESCRIPTION_ID_AT = 8,
    RATE_AT = 20,
    CODEC_AT = 28,
    FLAGS_AT = 32,
    FRAME_BYTES_AT = 36,
    CHANNELS_AT = 44,
    BITS_AT = 48,
    HEADER_BYTES = 52
};

enum { FLAG_FLOAT = 1, FLAG_LITTLE_ENDIAN = 2 };
enum { EDIT_COUNT_BYTES = 4 }; /* they start the data chunk */

/* False for samples that are not plain PCM, such as those of 8 bits or those with padding. */
static bool find_format(const uint8_t *header, pcm_format *out) {
    uint64_t flags = bytes_big(header + FLAGS_AT, 4);
    bool is_float = (flags & FLAG_FLOAT) != 0;
    bool is_big_endian = (flags & FLAG_LITTLE_ENDIAN) == 0;
    uint64_t sample_bytes = (bytes_big(header + BITS_AT, 4) + 7) / 8;
    uint64_t channels = bytes_big(header + CHANNELS_AT, 4);
    if (sample_bytes < 2 || bytes_big(header + FRAME_BYTES_AT, 4) != channels * sample_bytes)
        return false;

    return pcm_find_format(sample_bytes, is_float, is_big_endian, out);
}

static bool read_header(input_file *file, uint8_t header[HEADER_BYTES], pcm_format *format) {
    if (input_file_read(file, 0, header, HEADER_BYTES) != HEADER_BYTES)
        return false;

    return bytes_start_with(header, "caff") &&
           bytes_start_with(header + DESCRIPTION_ID_AT, "desc") &&
           bytes_start_with(header + CODEC_AT, "lpcm") && find_format(header, format);
}

bool caf_pcm_recognises(input_file *file) {
    uint8_t header[HEADER_BYTES];
    pcm_format format = PCM_S24;
    return read_header(file, header, &format);
}

/* 0 for one that is far outside the limits, or no number. */
static int rate_hz_of(const uint8_t *header) {
    uint64_t bits = bytes_big(header + RATE_AT, sizeof(double));
    double rate_hz = 0;
    memcpy(&rate_hz, &bits, sizeof rate_hz);
    return rate_hz > 0 && rate_hz < INT32_MAX / 2.0 ? (int)lround(rate_hz) : 0;
}

/* A writer that is stopped leaves the size that it began with: -1 as the format asks, or none. */
static int64_t count_sample_bytes(input_file *file, const caf_chunk_header *data, diag *log) {
    int64_t to_end = MAX(file->size - data->payload.offset - EDIT_COUNT_BYTES, 0);
    if (data->payload.size < 0)
        return to_end;

    int64_t stated = MAX(data->payload.size - EDIT_COUNT_BYTES, 0);
    bool is_unfinished = stated == 0 && to_end > 0;
    if (stated > to_end || is_unfinished) {
        audio_input_warn_cut_short(log);
        return to_end;
    }
    return stated;
}

bool caf_pcm_find_samples(audio_input *audio, diag *log) {
    input_file *file = audio->file;
    if (!input_file_make_seekable(file, log))
        return false;

    uint8_t header[HEADER_BYTES];
    if (!read_header(file, header, &audio->format))
        return FAIL_INPUT(log, "it does not start as a CAF file of PCM does");
    audio->rate_hz = rate_hz_of(header);
    audio->channels = bytes_big(header + CHANNELS_AT, 4);
    if (!audio_input_check(audio, log))
        return false;

    caf_chunk_header data = {0};
    while (caf_next_chunk(file, &data)) {
        if (!bytes_start_with(data.id, "data"))
            continue;

        audio->container = "CAF";
        audio->encoding = audio_input_pcm_name(audio->format);
        audio->data_offset = data.payload.offset + EDIT_COUNT_BYTES;
        audio->frames =
            count_sample_bytes(file, &data, log) / (int64_t)audio_input_frame_bytes(audio);
        return true;
    }
    return FAIL_INPUT(log, "it has no data chunk, so no audio; it may be cut short");
}

bool caf_pcm_open_audio(audio_input *audio, arena *pool, diag *log) {
    if (!caf_pcm_find_samples(audio, log))
        return false;

    hint_reader reader = audio_input_hint_reader(audio, pool, log);
    if (!caf_read_chunks(&reader, audio->file))
        return false;
    return pool->failed ? FAIL_MEMORY(log) : true;
}
