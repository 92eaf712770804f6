#include "formats/audio/riff/side_chunks.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/audio/channels/notes.h"
#include "formats/audio/riff/ixml.h"
#include "formats/file/bytes.h"

enum { BEXT_DESCRIPTION_BYTES = 256, BEXT_CODING_HISTORY_AT = 602, LONGEST_TEXT_BYTES = 8192 };

enum { BEXT_TIME_REFERENCE_AT = 338, BEXT_TIME_REFERENCE_BYTES = 8 };

/* A session may run past midnight, but a reference that is far beyond is rubbish. */
#define LATEST_TIMECODE_S (100 * 3600.0)

typedef void text_reader(const hint_reader *reader, const char *text);
typedef void chunk_reader(const hint_reader *reader, const uint8_t *bytes, size_t size);

/* A field that is full has no zero after it. */
static void read_text(const hint_reader *reader, const uint8_t *bytes, size_t size,
                      text_reader *read) {
    char terminated[LONGEST_TEXT_BYTES];
    text_format(terminated, sizeof terminated, "%.*s", (int)MIN(size, sizeof terminated),
                (const char *)bytes);
    read(reader, terminated);
}

void side_chunks_read_bext(const hint_reader *reader, const uint8_t *bytes, size_t size) {
    read_text(reader, bytes, MIN(size, BEXT_DESCRIPTION_BYTES), notes_read_comment);
    if (size > BEXT_CODING_HISTORY_AT)
        read_text(reader, bytes + BEXT_CODING_HISTORY_AT, size - BEXT_CODING_HISTORY_AT,
                  notes_read_recorder);
}

double side_chunks_timecode_s(input_file *file, const riff_map *map, int rate_hz) {
    uint8_t field[BEXT_TIME_REFERENCE_BYTES];
    if (!map->bext.offset || map->bext.size < BEXT_TIME_REFERENCE_AT + BEXT_TIME_REFERENCE_BYTES)
        return 0;
    if (input_file_read(file, map->bext.offset + BEXT_TIME_REFERENCE_AT, field, sizeof field) !=
        BEXT_TIME_REFERENCE_BYTES)
        return 0;

    /* It counts samples since midnight. */
    double start_s = (double)bytes_little(field, sizeof field) / rate_hz;
    return start_s < LATEST_TIMECODE_S ? start_s : 0;
}

void side_chunks_read_info(const hint_reader *reader, const uint8_t *bytes, size_t size) {
    size_t at = strlen("INFO");
    while (at + RIFF_HEADER_BYTES <= size) {
        const uint8_t *header = bytes + at;
        at += RIFF_HEADER_BYTES;
        size_t length = MIN((size_t)riff_stated_size(header), size - at);

        if (memcmp(header, "ICMT", 4) == 0) {
            read_text(reader, bytes + at, length, notes_read_comment);
            return;
        }
        at += length + length % 2;
    }
}

static bool read_chunk(const hint_reader *reader, input_file *file, chunk where,
                       chunk_reader *read) {
    if (!where.offset)
        return true;

    loaded_chunk loaded;
    if (!chunk_load(file, where, RIFF_LARGEST_SIDE_CHUNK, reader->pool, &loaded, reader->log))
        return false;
    read(reader, loaded.bytes, loaded.size);
    arena_release(reader->pool, loaded.bytes);
    return true;
}

bool side_chunks_read(const hint_reader *reader, input_file *file, const riff_map *map) {
    if (!read_chunk(reader, file, map->info, side_chunks_read_info))
        return false;
    if (!read_chunk(reader, file, map->ixml, ixml_read))
        return false;
    if (!read_chunk(reader, file, map->bext, side_chunks_read_bext))
        return false;

    if (reader->pool->failed)
        return FAIL_MEMORY(reader->log);
    return true;
}

void side_chunks_read_wave64(const hint_reader *reader, input_file *file) {
    /* The chunk's name starts its GUID. Its size follows, and then WAV's fmt fields. */
    static const char guid_start[] = "fmt \xF3\xAC\xD3\x11";
    enum { FORMAT_TAG_AT = 24, MASK_AT = 44, NEEDED_BYTES = 48, EXTENSIBLE = 0xFFFE };

    uint8_t head[4096] = {0};
    input_file_read(file, 0, head, sizeof head);
    const uint8_t *found =
        bytes_find(head, sizeof head - NEEDED_BYTES, guid_start, strlen(guid_start));
    if (!found || bytes_little(found + FORMAT_TAG_AT, 2) != EXTENSIBLE)
        return;

    uint32_t mask = (uint32_t)bytes_little(found + MASK_AT, 4);
    reader->hints->maps[HINT_MASK] = channel_map_of_mask(mask, reader->pool);
}
