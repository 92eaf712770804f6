#include "formats/audio/flac/tags.h"

#include <string.h>

#include "formats/audio/channels/notes.h"
#include "formats/file/bytes.h"
#include "formats/file/chunk.h"

enum { BLOCK_HEADER_BYTES = 4, COMMENT_BLOCK = 4, LAST_BLOCK = 0x80, MOST_BLOCKS = 256 };
enum { ID3_SIZE_AT = 6, ID3_HEADER_BYTES = 10 };

/* Some taggers put an ID3v2 tag first. Its size has seven bits in each of four bytes. */
static int64_t end_of_id3(input_file *file) {
    uint8_t header[ID3_HEADER_BYTES] = {0};
    input_file_read(file, 0, header, sizeof header);
    if (memcmp(header, "ID3", 3) != 0)
        return 0;

    int64_t size = 0;
    for (size_t i = ID3_SIZE_AT; i < sizeof header; i++)
        size = size << 7 | (header[i] & 0x7F);
    return (int64_t)sizeof header + size;
}

bool flac_recognises(input_file *file) {
    char signature[sizeof "fLaC"] = "";
    input_file_read(file, end_of_id3(file), signature, strlen("fLaC"));
    return bytes_start_with(signature, "fLaC");
}

static chunk find_comments(input_file *file) {
    int64_t at = end_of_id3(file) + (int64_t)strlen("fLaC");
    for (int i = 0; i < MOST_BLOCKS; i++) {
        uint8_t header[BLOCK_HEADER_BYTES];
        if (input_file_read(file, at, header, sizeof header) != sizeof header)
            break;

        chunk block = {.offset = at + BLOCK_HEADER_BYTES,
                       .size = (int64_t)bytes_big(header + 1, 3)};
        at = block.offset + block.size;
        if ((header[0] & ~LAST_BLOCK) == COMMENT_BLOCK && at <= file->size)
            return block;
        if (header[0] & LAST_BLOCK)
            break;
    }
    return (chunk){0};
}

bool flac_read_tags(const hint_reader *reader, input_file *file) {
    chunk where = find_comments(file);
    loaded_chunk comments;
    if (!chunk_load(file, where, (size_t)where.size, reader->pool, &comments, reader->log))
        return false;

    uint32_t mask = 0;
    bool has_mask = notes_read_vorbis_comments(reader, comments.bytes, comments.size, &mask);
    arena_release(reader->pool, comments.bytes);

    /* A mask of 0 says that the channels are no speakers (RFC 9639, section 8.6.2). */
    reader->hints->order = has_mask && mask == 0 ? ORDER_NONE : ORDER_FLAC;
    reader->hints->maps[HINT_MASK] = channel_map_of_mask(mask, reader->pool);
    return true;
}
