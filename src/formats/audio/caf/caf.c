/* An extended ambiX file stores any set of channels, and in a uuid chunk the matrix that makes a
 * whole order in ACN and SN3D from the first of them. The layout of that chunk is libambix's: the
 * UUID, the counts of rows and of columns, and then 32-bit floats, row by row. */
#include "formats/audio/caf/caf.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "formats/audio/caf/core_audio.h"
#include "formats/audio/channels/ambisonic.h"
#include "formats/audio/channels/notes.h"
#include "formats/file/bytes.h"

enum { FILE_HEADER_BYTES = 8, CHUNK_HEADER_BYTES = 12, MOST_CHUNKS = 10000 };
enum { UUID_BYTES = 16, MATRIX_HEADER_BYTES = 8, LARGEST_CHUNK_BYTES = 1 << 20 };

/* No conversion between conventions comes near +60 dB. */
#define LARGEST_GAIN 1000.0F

static const char ORIGIN[] = "its ambiX adaptor matrix";

typedef uint64_t number_reader(const uint8_t *at, size_t count);

static bool is_ambix_uuid(const uint8_t *uuid) {
    static const uint8_t current[UUID_BYTES] = {0x1A, 0xD3, 0x18, 0xC3, 0x00, 0xE5, 0x55, 0x76,
                                                0xBE, 0x2D, 0x0D, 0xCA, 0x24, 0x60, 0xBC, 0x89};
    return memcmp(uuid, current, UUID_BYTES) == 0 ||
           memcmp(uuid, "IEM.AT/AMBIX/XML", UUID_BYTES) == 0;
}

/* Returns what is wrong with the matrix, or NULL. */
static const char *read_matrix(const hint_reader *reader, const uint8_t *bytes, size_t size,
                               adaptor_matrix *matrix) {
    if (size < MATRIX_HEADER_BYTES)
        return "is cut short";

    /* It has the byte order of the samples, and only one order gives a small count of rows. */
    number_reader *read = bytes_big(bytes, 4) <= UINT16_MAX ? bytes_big : bytes_little;
    size_t rows = read(bytes, 4);
    size_t columns = read(bytes + 4, 4);
    if (rows != 1 && (rows > LIMIT_TRACKS || !ambisonic_is_whole_order(rows, NORMALISATION_SN3D)))
        return "has rows for no Ambisonic order that Pinna renders";
    if (columns == 0 || columns > reader->channels)
        return "has no columns, or more than the file has channels";
    if (size < MATRIX_HEADER_BYTES + rows * columns * sizeof(float))
        return "is cut short";

    size_t gain_count = rows * columns;
    float *gains = ARENA_NEW(reader->pool, float, gain_count);
    if (!gains)
        return "does not fit in memory";
    for (size_t i = 0; i < gain_count; i++) {
        gains[i] = bytes_as_float(read(bytes + MATRIX_HEADER_BYTES + i * sizeof(float), 4));
        if (!(fabsf(gains[i]) <= LARGEST_GAIN))
            return "has a gain that is no number, or is above +60 dB";
    }

    *matrix = (adaptor_matrix){.harmonics = rows, .inputs = columns, .gains = gains};
    return NULL;
}

static void read_uuid(const hint_reader *reader, const uint8_t *bytes, size_t size) {
    channel_map *map = &reader->hints->maps[HINT_FORMAT];
    if (size < UUID_BYTES || !is_ambix_uuid(bytes) || map->count > 0)
        return;

    adaptor_matrix matrix = {0};
    const char *fault = read_matrix(reader, bytes + UUID_BYTES, size - UUID_BYTES, &matrix);
    if (fault) {
        char obstacle[128];
        text_format(obstacle, sizeof obstacle, "%s %s", ORIGIN, fault);
        *map = channel_map_of_obstacle(ORIGIN, reader->channels, obstacle, reader->pool);
        return;
    }

    *map = channel_map_new(ORIGIN, reader->channels, reader->pool);
    if (!map->count)
        return;
    map->adaptor = matrix;
    for (size_t i = 0; i < matrix.inputs; i++)
        map->channels[i] = (channel_use){.kind = CHANNEL_MATRIXED};
    ambisonic_lock_the_rest(map, matrix.inputs);
    channel_map_settle(map);
}

/* The chunk is a count, and then keys and values by turns, each with a zero after it. */
static void read_information(const hint_reader *reader, const uint8_t *bytes, size_t size) {
    const char *end = (const char *)bytes + size;
    const char *key = (const char *)bytes + MIN(size, sizeof(uint32_t));

    while (key < end) {
        const char *value = key + strlen(key) + 1;
        if (value >= end)
            return;
        if (text_same(key, "comments") || text_same(key, "comment"))
            notes_read_comment(reader, value);
        key = value + MIN(strlen(value) + 1, (size_t)(end - value));
    }
}

static bool is_whole(const input_file *file, chunk payload) {
    return payload.size >= 0 && payload.size <= file->size - payload.offset;
}

bool caf_next_chunk(input_file *file, caf_chunk_header *header) {
    /* Audio of unstated length, or a chunk that is cut short, is the last. */
    if (header->number == MOST_CHUNKS || !is_whole(file, header->payload))
        return false;

    int64_t at = MAX(header->payload.offset + header->payload.size, FILE_HEADER_BYTES);
    uint8_t bytes[CHUNK_HEADER_BYTES];
    if (input_file_read(file, at, bytes, sizeof bytes) != sizeof bytes)
        return false;

    header->number++;
    memcpy(header->id, bytes, sizeof header->id);
    header->payload = (chunk){.offset = at + CHUNK_HEADER_BYTES,
                              .size = (int64_t)bytes_big(bytes + sizeof header->id, 8)};
    return true;
}

typedef void chunk_reader(const hint_reader *reader, const uint8_t *bytes, size_t size);

/* NULL for a chunk that says nothing of the channels. */
static chunk_reader *reader_of(const caf_chunk_header *header) {
    if (bytes_start_with(header->id, "chan"))
        return core_audio_read_layout;
    if (bytes_start_with(header->id, "uuid"))
        return read_uuid;
    return bytes_start_with(header->id, "info") ? read_information : NULL;
}

bool caf_read_chunks(const hint_reader *reader, input_file *file) {
    bool has_layout = false;
    caf_chunk_header header = {0};

    while (caf_next_chunk(file, &header) && is_whole(file, header.payload)) {
        chunk_reader *read = reader_of(&header);
        bool is_layout = read == core_audio_read_layout;
        if (!read || (is_layout && has_layout))
            continue;
        if (is_layout)
            has_layout = true;

        loaded_chunk loaded;
        if (!chunk_load(file, header.payload, LARGEST_CHUNK_BYTES, reader->pool, &loaded,
                        reader->log))
            return false;
        read(reader, loaded.bytes, loaded.size);
        arena_release(reader->pool, loaded.bytes);
    }
    return true;
}
