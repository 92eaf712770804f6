/* The size in a data chunk's header is wrong in four usual ways:
 *
 *   wrapped      The writer went past 4 GiB and kept the low 32 bits.
 *   placeholder  The writer could not seek back, and left 0 or a very large number.
 *   stale        A recorder crashed, and more audio follows the size of its last update.
 *   too large    The file was cut short.
 *
 * In the last three, the audio is taken to run up to the chunks that end the file, if any do. */
#include "formats/audio/riff/data_size.h"

#include "formats/audio/riff/recover.h"

#define FOUR_GIB (INT64_C(1) << 32)

/* Streaming writers put sizes from here up, often just under 2 GiB. */
#define LEAST_PLACEHOLDER INT64_C(0x7FFF0000)

/* This little after the audio is taken for a writer's padding, and not for more audio. */
enum { MOST_PADDING_BYTES = 4096 };

void riff_measure_piped_data(const riff_scanner *self, chunk *data) {
    int64_t bytes_after = self->declared_end - data->offset - data->size;

    /* In a plain RIFF past 4 GiB both sizes have wrapped, and their difference wraps with them. */
    if (!self->has_ds64 && self->declared_end != 0)
        bytes_after &= FOUR_GIB - 1;

    bool has_trailer =
        data->size != 0 && bytes_after >= RIFF_HEADER_BYTES && bytes_after < LEAST_PLACEHOLDER;
    self->map->needs_seeking = has_trailer;

    bool is_open = data->size == 0 || (!self->has_ds64 && data->size >= LEAST_PLACEHOLDER);
    if (is_open && !has_trailer)
        data->size = -1;
}

/* The bytes from the start of the audio to the end of the file. */
static int64_t room_of(const riff_scanner *self, chunk data) {
    return self->file->size - data.offset;
}

/* Whether the file's end, or a chunk, comes after this much audio. */
static bool could_end_after(const riff_scanner *self, chunk data, int64_t size) {
    if (room_of(self, data) - size < RIFF_HEADER_BYTES)
        return true;

    int64_t end = data.offset + size;
    return riff_chunk_is_at(self->file, end) || riff_chunk_is_at(self->file, end + 1);
}

/* The largest size that has the stated low 32 bits and fits what follows; or the stated size. */
static int64_t unwrapped_size(const riff_scanner *self, chunk data) {
    if (self->has_ds64)
        return data.size;

    int64_t most_wraps = (room_of(self, data) - data.size) / FOUR_GIB;
    for (int64_t wraps = most_wraps; wraps > 0; wraps--) {
        int64_t size = data.size + wraps * FOUR_GIB;
        if (could_end_after(self, data, size))
            return size;
    }
    return data.size;
}

static bool is_truly_empty(const riff_scanner *self, chunk data) {
    if (data.size != 0)
        return false;
    return room_of(self, data) < RIFF_HEADER_BYTES || riff_chunk_is_at(self->file, data.offset);
}

static bool is_placeholder(const riff_scanner *self, chunk data) {
    if (data.size == 0 || data.size == RIFF_SIZE_DEFERRED)
        return true;

    bool is_near_2_gib = data.size >= LEAST_PLACEHOLDER && data.size <= INT32_MAX;
    return is_near_2_gib && !self->has_ds64 && data.size > room_of(self, data);
}

/* The header ends the file with the audio, and yet much follows that is no chunk. */
static bool is_stale(const riff_scanner *self, chunk data) {
    int64_t end = data.offset + data.size;
    bool is_declared_last = self->declared_end <= end + 1;
    if (!is_declared_last || self->file->size - end <= MOST_PADDING_BYTES)
        return false;
    return riff_next_chunk(self->file, end) < 0;
}

bool riff_measure_data(const riff_scanner *self, chunk *data) {
    const chunk stated = *data;
    data->size = unwrapped_size(self, stated);
    if (data->size != stated.size) {
        diag_warn(self->log,
                  "it is past 4 GiB but not RF64, so its sizes have wrapped; read as %lld "
                  "bytes of audio",
                  (long long)data->size);
        return false;
    }

    if (is_truly_empty(self, stated))
        return true;

    int64_t room = room_of(self, stated);
    bool is_unstated = is_placeholder(self, stated);
    if (!is_unstated && stated.size <= room && !is_stale(self, stated))
        return true;

    data->size = riff_find_trailer(self->file, data->offset) - data->offset;
    bool is_cut_short = !is_unstated && stated.size > room && data->size == room;
    if (is_cut_short) {
        int64_t stated_end = stated.offset + stated.size;
        self->map->lacks_ending = self->declared_end >= stated_end + RIFF_LEAST_METADATA_BYTES;
        diag_warn_of_damage(self->log, "it is cut short: %lld of its %lld bytes of audio are there",
                            (long long)room, (long long)stated.size);
    } else {
        diag_warn(self->log, "its header %s; the audio is taken to be %lld bytes",
                  is_unstated ? "does not give the audio's size" : "gives a wrong size",
                  (long long)data->size);
    }
    return false;
}
