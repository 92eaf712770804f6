/* The box is that of Google's Spatial Audio RFC. ffmpeg 5 reads it, but its AAC decoder then calls
 * the four channels "4.0". It lies at the end of a track's sample entry:
 *
 *     moov > trak > mdia > minf > stbl > stsd > mp4a, or any other entry > SA3D */
#include "formats/audio/film/sa3d.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "formats/audio/channels/ambisonic.h"
#include "formats/file/bytes.h"
#include "formats/file/chunk.h"

static const char ORIGIN[] = "its SA3D box";

enum { BOX_HEADER_BYTES = 8, LONG_BOX_HEADER_BYTES = 16, MOST_BOXES = 10000 };
enum { SIZE_RUNS_TO_END = 0, SIZE_IS_LONG = 1, LARGEST_DESCRIPTIONS_BYTES = 1 << 16 };

/* The fields of the box, from the end of its header. */
enum { VERSION_AT = 0, TYPE_AT = 1, ORDERING_AT = 6, SCALE_AT = 7, COUNT_AT = 8, MAP_AT = 12 };
enum { TYPE_HAS_LOCKED_PAIR = 0x80 };

/* Takes boxes off the front of `rest` up to the first of this type, and gives that one's content.
 */
static bool next_box(input_file *file, chunk *rest, const char *type, chunk *found) {
    for (int count = 0; count < MOST_BOXES && rest->size >= BOX_HEADER_BYTES; count++) {
        uint8_t header[LONG_BOX_HEADER_BYTES] = {0};
        input_file_read(file, rest->offset, header, sizeof header);

        int64_t header_bytes = BOX_HEADER_BYTES;
        uint64_t size = bytes_big(header, 4);
        if (size == SIZE_IS_LONG) {
            size = bytes_big(header + BOX_HEADER_BYTES, 8);
            header_bytes = LONG_BOX_HEADER_BYTES;
        } else if (size == SIZE_RUNS_TO_END) {
            size = (uint64_t)rest->size;
        }
        if (size < (uint64_t)header_bytes || size > (uint64_t)rest->size)
            return false;

        *found =
            (chunk){.offset = rest->offset + header_bytes, .size = (int64_t)size - header_bytes};
        rest->offset += (int64_t)size;
        rest->size -= (int64_t)size;
        if (bytes_start_with(header + 4, type))
            return true;
    }
    return false;
}

/* From a box's content to that of its first child of this type. */
static bool descend(input_file *file, chunk *box, const char *type) {
    chunk rest = *box;
    return next_box(file, &rest, type, box);
}

static uint32_t id_of_track(input_file *file, chunk track) {
    enum { ID_AT = 12, ID_AFTER_LONG_TIMES_AT = 20 };
    uint8_t header[ID_AFTER_LONG_TIMES_AT + 4] = {0};
    if (descend(file, &track, "tkhd"))
        input_file_read(file, track.offset, header, sizeof header);

    bool has_long_times = header[0] == 1;
    return (uint32_t)bytes_big(header + (has_long_times ? ID_AFTER_LONG_TIMES_AT : ID_AT), 4);
}

static bool find_descriptions(input_file *file, uint32_t track_id, chunk *found) {
    chunk movie = {.size = file->size};
    if (!descend(file, &movie, "moov"))
        return false;

    while (next_box(file, &movie, "trak", found))
        if (id_of_track(file, *found) == track_id)
            return descend(file, found, "mdia") && descend(file, found, "minf") &&
                   descend(file, found, "stbl") && descend(file, found, "stsd");
    return false;
}

/* Entry n of the box's map is the channel that holds what channel n of `ordered` does. Returns what
 * is wrong with it, or NULL. */
static const char *reorder(const channel_map *ordered, const uint8_t *entries, channel_map *out) {
    bool is_taken[LIMIT_TRACKS] = {false};
    for (size_t i = 0; i < out->count; i++) {
        uint64_t channel = bytes_big(entries + 4 * i, 4);
        if (channel >= out->count || is_taken[channel])
            return "its SA3D box does not name each channel once";

        is_taken[channel] = true;
        out->channels[channel] = ordered->channels[i];
    }
    return NULL;
}

/* Returns what is wrong with it, or NULL. */
static const char *read_box(const hint_reader *reader, const uint8_t *fields, size_t size,
                            channel_map *out) {
    if (size < MAP_AT || size < MAP_AT + 4 * bytes_big(fields + COUNT_AT, 4))
        return "its SA3D box is cut short";
    if (fields[VERSION_AT] != 0 || (fields[TYPE_AT] & ~TYPE_HAS_LOCKED_PAIR) != 0 ||
        fields[ORDERING_AT] != 0 || fields[SCALE_AT] != 0)
        return "its SA3D box has a version, an ordering or a normalisation that is not defined";
    if (bytes_big(fields + COUNT_AT, 4) != reader->channels)
        return "its SA3D box is for another count of channels";

    channel_map ordered =
        ambisonic_acn_map(ORIGIN, reader->channels, NORMALISATION_SN3D, reader->pool);
    if (ordered.obstacle || ordered.count == 0)
        return ordered.obstacle;

    *out = channel_map_new(ORIGIN, ordered.count, reader->pool);
    return reorder(&ordered, fields + MAP_AT, out);
}

void sa3d_read(const hint_reader *reader, input_file *file, uint32_t track_id) {
    chunk descriptions;
    loaded_chunk loaded;
    if (!find_descriptions(file, track_id, &descriptions) ||
        !chunk_load(file, descriptions, LARGEST_DESCRIPTIONS_BYTES, reader->pool, &loaded,
                    reader->log))
        return;

    /* The fields before an entry's boxes differ with its codec and with QuickTime's versions, so
     * the box is sought by its type. */
    const uint8_t *type = bytes_find(loaded.bytes, loaded.size, "SA3D", 4);
    if (type) {
        const uint8_t *fields = type + 4;
        size_t size = loaded.size - (size_t)(fields - loaded.bytes);
        channel_map *map = &reader->hints->maps[HINT_FORMAT];
        const char *fault = read_box(reader, fields, size, map);
        if (fault)
            *map = channel_map_of_obstacle(ORIGIN, reader->channels, fault, reader->pool);
    }
    arena_release(reader->pool, loaded.bytes);
}
