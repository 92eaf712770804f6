#include "formats/audio/riff/format.h"

#include "base/numeric.h"
#include "formats/audio/channels/ambisonic.h"

typedef enum format_tag { TAG_PCM = 1, TAG_FLOAT = 3, TAG_EXTENSIBLE = 0xFFFE } format_tag;

/* The fields of a fmt chunk. WAVE_FORMAT_EXTENSIBLE adds a mask, and a GUID that starts with the
 * true tag. */
enum {
    TAG_AT = 0,
    CHANNELS_AT = 2,
    RATE_AT = 4,
    FRAME_BYTES_AT = 12,
    BITS_AT = 14,
    PLAIN_FORMAT_BYTES = 16,
    MASK_AT = 20,
    GUID_AT = 24,
    GUID_FAMILY_AT = 28,
    EXTENSIBLE_FORMAT_BYTES = 40
};

/* With an empty table. */
enum { DS64_BYTES = 28 };

static void read_extension_hints(const uint8_t *fields, const hint_reader *reader) {
    /* The GUID of an .amb file. */
    static const uint8_t b_format[] = {0x21, 0x07, 0xD3, 0x11, 0x86, 0x44, 0xC8, 0xC1, 0xCA};
    channel_map *maps = reader->hints->maps;

    uint32_t mask = (uint32_t)bytes_little(fields + MASK_AT, 4);
    if (memcmp(fields + GUID_FAMILY_AT, b_format, sizeof b_format) == 0)
        maps[HINT_FORMAT] = ambisonic_fuma_map("its B-format mark", reader->channels, reader->pool);
    else
        maps[HINT_MASK] = channel_map_of_mask(mask, reader->pool);
}

static bool read_sample_format(audio_input *audio, const uint8_t *fields, bool is_float,
                               diag *log) {
    size_t frame_bytes = bytes_little(fields + FRAME_BYTES_AT, 2);
    size_t bits = bytes_little(fields + BITS_AT, 2);

    /* 24-bit samples may sit in 32-bit words, and then only the frame's size says so. */
    size_t sample_bytes = (bits + 7) / 8;
    if (!is_float && sample_bytes == 3 && frame_bytes == 4 * audio->channels)
        sample_bytes = 4;

    if (!pcm_find_format(sample_bytes, is_float, false, &audio->format))
        return FAIL_INPUT(log, "its fmt chunk gives %zu-bit %s samples, which do not exist in WAV",
                          bits, is_float ? "float" : "integer");
    if (frame_bytes != audio_input_frame_bytes(audio))
        diag_warn(log,
                  "its fmt chunk gives frames of %zu bytes; %zu channels of %zu bits take %zu, "
                  "which is used",
                  frame_bytes, audio->channels, bits, audio_input_frame_bytes(audio));
    return true;
}

static const char *container_name(const riff_map *map) {
    if (strcmp(map->form, "RIFF") == 0)
        return "WAV";
    return strcmp(map->form, "RF64") == 0 ? "RF64" : "BW64";
}

bool wave_read_format(audio_input *audio, const riff_map *map, arena *pool, diag *log) {
    if (map->format.size < PLAIN_FORMAT_BYTES)
        return FAIL_INPUT(log, "its fmt chunk has %lld bytes, and needs %d",
                          (long long)map->format.size, PLAIN_FORMAT_BYTES);

    uint8_t fields[EXTENSIBLE_FORMAT_BYTES] = {0};
    size_t count = MIN(sizeof fields, (size_t)map->format.size);
    if (!input_file_read_all(audio->file, map->format.offset, fields, count, log))
        return false;

    audio->channels = bytes_little(fields + CHANNELS_AT, 2);
    audio->rate_hz = (int)(uint32_t)bytes_little(fields + RATE_AT, 4);
    if (!audio_input_check(audio, log))
        return false;

    format_tag tag = (format_tag)bytes_little(fields + TAG_AT, 2);
    if (tag == TAG_EXTENSIBLE) {
        hint_reader reader = audio_input_hint_reader(audio, pool, log);
        read_extension_hints(fields, &reader);
        tag = (format_tag)bytes_little(fields + GUID_AT, 2);
    }
    if (tag != TAG_PCM && tag != TAG_FLOAT)
        return true;
    if (!read_sample_format(audio, fields, tag == TAG_FLOAT, log))
        return false;

    int64_t frame_bytes = (int64_t)audio_input_frame_bytes(audio);
    audio->encoding = audio_input_pcm_name(audio->format);
    audio->container = container_name(map);
    audio->data_offset = map->data.offset;
    audio->frames = map->data.size < 0 ? -1 : map->data.size / frame_bytes;
    return true;
}

/* Each of these returns the address after what it has written. */

static uint8_t *put_id(uint8_t *at, const char *id) {
    memcpy(at, id, RIFF_ID_BYTES);
    return at + RIFF_ID_BYTES;
}

static uint8_t *put_chunk_header(uint8_t *at, const char *id, uint64_t size) {
    at = put_id(at, id);
    return bytes_put_little(at, size, RIFF_SIZE_BYTES);
}

/* `riff_bytes` is the size that the file's header would state without this chunk. */
static uint8_t *put_ds64(uint8_t *at, uint64_t riff_bytes, uint64_t data_bytes, int64_t frames) {
    const uint64_t table_entries = 0;
    at = put_chunk_header(at, "ds64", DS64_BYTES);
    at = bytes_put_little(at, riff_bytes + RIFF_HEADER_BYTES + DS64_BYTES, 8);
    at = bytes_put_little(at, data_bytes, 8);
    at = bytes_put_little(at, (uint64_t)frames, 8);
    return bytes_put_little(at, table_entries, 4);
}

static uint8_t *put_format(uint8_t *at, pcm_format format, size_t channels, int rate_hz) {
    uint64_t frame_bytes = channels * pcm_bytes(format);
    uint64_t bytes_per_second = (uint64_t)rate_hz * frame_bytes;
    uint64_t bits = 8 * pcm_bytes(format);

    at = put_chunk_header(at, "fmt ", PLAIN_FORMAT_BYTES);
    at = bytes_put_little(at, format >= PCM_F32 ? TAG_FLOAT : TAG_PCM, 2);
    at = bytes_put_little(at, channels, 2);
    at = bytes_put_little(at, (uint64_t)rate_hz, 4);
    at = bytes_put_little(at, bytes_per_second, 4);
    at = bytes_put_little(at, frame_bytes, 2);
    return bytes_put_little(at, bits, 2);
}

/* A comment ends with a zero, and with another if that makes its size even. */
static size_t padded_bytes(const char *comment) {
    return round_up_to(strlen(comment) + 1, 2);
}

/* The payload of the LIST chunk that holds a comment. */
static size_t list_bytes(const char *comment) {
    return RIFF_ID_BYTES + RIFF_HEADER_BYTES + padded_bytes(comment);
}

static uint8_t *put_comment(uint8_t *at, const char *comment) {
    size_t comment_bytes = padded_bytes(comment);
    at = put_chunk_header(at, "LIST", list_bytes(comment));
    at = put_id(at, "INFO");
    at = put_chunk_header(at, "ICMT", comment_bytes);
    strncpy((char *)at, comment, comment_bytes);
    return at + comment_bytes;
}

size_t wave_header(uint8_t out[WAVE_LONGEST_HEADER], pcm_format format, size_t channels,
                   int rate_hz, int64_t frames, const char *comment, int64_t trailer_bytes) {
    uint64_t data_bytes = (uint64_t)MAX(frames, 0) * channels * pcm_bytes(format);
    uint64_t riff_bytes = RIFF_ID_BYTES + RIFF_HEADER_BYTES + PLAIN_FORMAT_BYTES;
    if (*comment)
        riff_bytes += RIFF_HEADER_BYTES + list_bytes(comment);
    riff_bytes += RIFF_HEADER_BYTES + data_bytes + data_bytes % 2;
    riff_bytes += (uint64_t)trailer_bytes;

    bool is_rf64 = riff_bytes >= UINT32_MAX;
    bool states_sizes = !is_rf64 && frames >= 0;

    uint8_t *at = put_id(out, is_rf64 ? "RF64" : "RIFF");
    at = bytes_put_little(at, states_sizes ? riff_bytes : UINT32_MAX, RIFF_SIZE_BYTES);
    at = put_id(at, "WAVE");
    if (is_rf64)
        at = put_ds64(at, riff_bytes, data_bytes, frames);

    at = put_format(at, format, channels, rate_hz);
    if (*comment)
        at = put_comment(at, comment);
    at = put_chunk_header(at, "data", states_sizes ? data_bytes : UINT32_MAX);
    return (size_t)(at - out);
}
