#include "formats/audio/riff/bitstream.h"

#include "base/numeric.h"
#include "formats/file/bytes.h"

/* Such a stream has a sync word at least every 8 KiB. */
enum { SEARCHED_BYTES = 1 << 15, SYNC_BYTES = 4 };

/* As little-endian words: DTS in 14 and in 16 bits, and a burst of IEC 61937. */
static const char *const SYNC_WORDS[] = {"\xFF\x1F\x00\xE8", "\xFE\x7F\x01\x80",
                                         "\x72\xF8\x1F\x4E"};

/* Whether the word recurs a whole frame later, and not with each cycle of a loud test tone. */
static bool recurs(const uint8_t *bytes, size_t count, const char *word) {
    enum { SHORTEST_FRAME_BYTES = 1024, FRAME_MULTIPLE_BYTES = 512 };
    const uint8_t *first = bytes_find(bytes, count, word, SYNC_BYTES);
    if (!first)
        return false;

    const uint8_t *rest = first + SYNC_BYTES;
    const uint8_t *second = bytes_find(rest, count - (size_t)(rest - bytes), word, SYNC_BYTES);
    return second && second - first >= SHORTEST_FRAME_BYTES &&
           (second - first) % FRAME_MULTIPLE_BYTES == 0;
}

bool wave_holds_bitstream(const audio_input *audio) {
    if (audio->format != PCM_S16 || audio->channels != 2)
        return false;

    /* Of a pipe, only the head can be read twice. */
    const input_file *file = audio->file;
    if (input_file_is_pipe(file) && audio->data_offset + SEARCHED_BYTES > (int64_t)file->head_bytes)
        return false;

    uint8_t bytes[SEARCHED_BYTES];
    int64_t got = input_file_read(audio->file, audio->data_offset, bytes, sizeof bytes);
    for (size_t i = 0; got > 0 && i < COUNT_OF(SYNC_WORDS); i++)
        if (recurs(bytes, (size_t)got, SYNC_WORDS[i]))
            return true;
    return false;
}
