/* A WAV file is a header and then chunks, each padded to an even size:
 *
 *     "RIFF" size "WAVE" | ID size payload | ID size payload | ...
 *
 * RF64 and BW64 (EBU Tech 3306, ITU-R BS.2088) keep sizes past 4 GiB in a first chunk, ds64.
 *
 * The walk goes from each chunk to the next by its size. Where that leads to no chunk, it searches
 * for one (recover.c), and the audio's own size is checked first (data_size.c). In a pipe, the walk
 * stops at the audio, and the map says whether anything was missed by that. */
#include "formats/audio/riff/riff.h"

#include "base/numeric.h"
#include "formats/audio/riff/data_size.h"
#include "formats/audio/riff/recover.h"

enum { FIRST_CHUNK_AT = 12, MOST_CHUNKS = 10000, SEARCH_BYTES = 1 << 16 };

/* The walk stays this far inside a pipe's head, so that it can read a chunk's start again. */
enum { HEAD_MARGIN_BYTES = 4096 };

/* ds64 holds the sizes of the file and of the audio, and then a table of other chunks' sizes. */
enum {
    DS64_SIZE_BYTES = 8,
    DS64_DATA_SIZE_AT = 8,
    DS64_TABLE_AT = 28,
    DS64_ENTRY_BYTES = RIFF_ID_BYTES + DS64_SIZE_BYTES,
    DS64_ENTRIES_READ = 16
};

/* A larger size is damage, and sums with it could overflow. */
#define LARGEST_SIZE (UINT64_C(1) << 60)

typedef struct chunk_walk {
    riff_scanner scanner;
    uint8_t ds64[DS64_TABLE_AT + DS64_ENTRIES_READ * DS64_ENTRY_BYTES];
    int64_t last_start; /* of the latest chunk's header; 0 before the first */
    int64_t end;        /* of the latest chunk; the walk goes on from here */
    bool audio_is_as_stated;
} chunk_walk;

/* 0 for an impossible size. */
static int64_t ds64_size(const uint8_t *at) {
    uint64_t size = bytes_little(at, DS64_SIZE_BYTES);
    return size < LARGEST_SIZE ? (int64_t)size : 0;
}

static int64_t size_from_ds64(const chunk_walk *self, const uint8_t *id) {
    if (bytes_start_with(id, "data"))
        return ds64_size(self->ds64 + DS64_DATA_SIZE_AT);

    for (size_t i = 0; i < DS64_ENTRIES_READ; i++) {
        const uint8_t *entry = self->ds64 + DS64_TABLE_AT + i * DS64_ENTRY_BYTES;
        if (memcmp(entry, id, RIFF_ID_BYTES) == 0)
            return ds64_size(entry + RIFF_ID_BYTES);
    }
    return RIFF_SIZE_DEFERRED;
}

static bool read_ds64(chunk_walk *self, chunk found) {
    riff_scanner *scanner = &self->scanner;
    scanner->has_ds64 = true;

    size_t count = MIN((size_t)found.size, sizeof self->ds64);
    if (!input_file_read_all(scanner->file, found.offset, self->ds64, count, scanner->log))
        return false;

    int64_t size = ds64_size(self->ds64);
    scanner->declared_end = size == 0 ? 0 : RIFF_HEADER_BYTES + size;
    return true;
}

/* Where the map keeps a chunk that the sound depends on; NULL for any other. */
static chunk *slot_for(riff_map *map, const uint8_t *id) {
    const struct {
        const char *id;
        chunk *slot;
    } slots[] = {{"fmt ", &map->format}, {"data", &map->data}, {"axml", &map->axml},
                 {"bxml", &map->bxml},   {"chna", &map->chna}, {"dbmd", &map->dbmd}};

    for (size_t i = 0; i < COUNT_OF(slots); i++)
        if (memcmp(id, slots[i].id, RIFF_ID_BYTES) == 0)
            return slots[i].slot;
    return NULL;
}

/* The first chunk of a kind is kept, but an empty one that is not the audio yields to a later. */
static bool is_vacant(const riff_map *map, const chunk *slot) {
    return slot->offset == 0 || (slot->size == 0 && slot != &map->data);
}

/* The next chunk that has a slot, when the bytes at `from` make no sense; or the file's size. */
static int64_t resynchronise(const riff_scanner *scanner, int64_t from) {
    if (scanner->map->data.offset)
        return riff_find_trailer(scanner->file, from);

    uint8_t bytes[SEARCH_BYTES];
    int64_t got = input_file_read(scanner->file, from, bytes, sizeof bytes);
    for (int64_t i = 0; i + RIFF_HEADER_BYTES <= got; i++)
        if (slot_for(scanner->map, bytes + i))
            return from + i;
    return scanner->file->size;
}

static bool is_cut_short(const input_file *file, chunk found) {
    return !input_file_is_pipe(file) && found.offset + found.size > file->size;
}

/* These only hint at what the channels are, so a second one is no fault. The last is kept, since an
 * editor appends its own. */
static void note_side_chunk(const riff_scanner *scanner, const uint8_t *id, chunk found) {
    char list_type[RIFF_ID_BYTES] = "";
    if (bytes_start_with(id, "LIST") && found.size >= RIFF_ID_BYTES)
        input_file_read(scanner->file, found.offset, list_type, sizeof list_type);

    if (bytes_start_with(id, "bext"))
        scanner->map->bext = found;
    else if (bytes_start_with(id, "iXML"))
        scanner->map->ixml = found;
    else if (bytes_start_with(list_type, "INFO"))
        scanner->map->info = found;
    else if (bytes_start_with(id, "sxml"))
        diag_warn(scanner->log, "its sxml chunk holds serial ADM, which is not read");
}

static void take_audio(chunk_walk *self, chunk data) {
    if (input_file_is_pipe(self->scanner.file))
        riff_measure_piped_data(&self->scanner, &data);
    else
        self->audio_is_as_stated = riff_measure_data(&self->scanner, &data);

    self->scanner.map->data = data;
    self->end = data.offset + MAX(data.size, 0);
}

/* Fails if the file cannot be rendered without the chunk. */
static bool pass_cut_chunk(chunk_walk *self, const uint8_t *id, chunk found) {
    const riff_scanner *scanner = &self->scanner;
    const chunk *slot = slot_for(scanner->map, id);
    bool is_needed = slot && is_vacant(scanner->map, slot) && slot != &scanner->map->dbmd;
    if (is_needed)
        return FAIL_INPUT(
            scanner->log,
            "it is cut short (truncated) inside its %.4s chunk, which starts at byte %lld",
            (const char *)id, (long long)self->last_start);

    diag_warn_of_damage(scanner->log, "its %.4s chunk at byte %lld is cut short, and is ignored",
                        (const char *)id, (long long)self->last_start);
    self->end = resynchronise(scanner, found.offset);
    return true;
}

static bool take_chunk(chunk_walk *self, int64_t at) {
    const riff_scanner *scanner = &self->scanner;
    uint8_t header[RIFF_HEADER_BYTES];
    if (!input_file_read_all(scanner->file, at, header, sizeof header, scanner->log))
        return false;
    self->last_start = at;

    chunk found = {.offset = at + RIFF_HEADER_BYTES, .size = riff_stated_size(header)};
    if (scanner->has_ds64 && found.size == RIFF_SIZE_DEFERRED)
        found.size = size_from_ds64(self, header);
    if (bytes_start_with(header, "ds64") && !read_ds64(self, found))
        return false;

    if (bytes_start_with(header, "data") && scanner->map->data.offset == 0) {
        take_audio(self, found);
        return true;
    }
    if (is_cut_short(scanner->file, found))
        return pass_cut_chunk(self, header, found);

    note_side_chunk(scanner, header, found);

    chunk *slot = slot_for(scanner->map, header);
    if (slot && is_vacant(scanner->map, slot))
        *slot = found;
    else if (slot)
        diag_warn(scanner->log, "a second %.4s chunk at byte %lld is ignored", (const char *)header,
                  (long long)at);
    self->end = found.offset + found.size;
    return true;
}

/* The next chunk of a file, or its size if there is none. */
static int64_t next_in_file(const chunk_walk *self) {
    const riff_scanner *scanner = &self->scanner;
    int64_t at = riff_next_chunk(scanner->file, self->end);
    if (at >= 0)
        return at;

    /* The latest chunk's size may be what is wrong, so the search starts inside that chunk. The
     * audio's size has been checked already. */
    int64_t last_payload = self->last_start + RIFF_HEADER_BYTES;
    bool doubts_last_size = self->last_start != 0 && last_payload != scanner->map->data.offset;

    diag_warn(scanner->log, "the bytes at %lld are no chunk, and are skipped",
              (long long)self->end);
    return resynchronise(scanner, doubts_last_size ? last_payload : self->end);
}

/* The next chunk of a pipe, or -1 if the walk can go no further. */
static int64_t next_in_pipe(const chunk_walk *self) {
    input_file *file = self->scanner.file;
    riff_map *map = self->scanner.map;
    if (map->data.offset) {
        if (!map->format.offset)
            map->needs_seeking = true;
        return -1;
    }

    bool is_in_head = self->end + HEAD_MARGIN_BYTES <= (int64_t)file->head_bytes;
    int64_t at = is_in_head ? riff_next_chunk(file, self->end) : -1;
    if (at < 0)
        map->needs_seeking = true;
    return at;
}

static bool walk_chunks(chunk_walk *self) {
    const input_file *file = self->scanner.file;
    for (int count = 0; count < MOST_CHUNKS; count++) {
        int64_t at = input_file_is_pipe(file) ? next_in_pipe(self) : next_in_file(self);
        if (at < 0 || at == file->size)
            return true;
        if (!take_chunk(self, at))
            return false;
    }
    return FAIL_INPUT(self->scanner.log, "it has more chunks than the limit of %d", MOST_CHUNKS);
}

/* Compares the chunks that were found with what the file's header promised. */
static bool check_against_header(const chunk_walk *self) {
    const riff_scanner *scanner = &self->scanner;
    riff_map *map = scanner->map;
    int64_t declared_end = scanner->declared_end;

    bool ends_early = !input_file_is_pipe(scanner->file) &&
                      declared_end >= scanner->file->size + RIFF_LEAST_METADATA_BYTES;
    if (!map->format.offset || !map->data.offset)
        return FAIL_INPUT(scanner->log, "the WAV file has no %s chunk%s",
                          map->format.offset ? "data" : "fmt",
                          ends_early ? ": it is cut short (truncated)" : "");

    /* Where the audio's size was wrong, its warning covers the file's size too. */
    bool ends_late = declared_end != 0 && declared_end + RIFF_HEADER_BYTES < self->end;
    if (self->audio_is_as_stated && ends_early)
        map->lacks_ending = true;
    else if (self->audio_is_as_stated && ends_late)
        diag_warn(scanner->log, "its header ends it at byte %lld, but chunks follow, and are read",
                  (long long)declared_end);

    if (!scanner->has_ds64 && strcmp(map->form, "RIFF") != 0)
        diag_warn(scanner->log, "it says that it is %s, but has no ds64 chunk", map->form);
    return true;
}

bool riff_scan(input_file *file, riff_map *map, diag *log) {
    *map = (riff_map){0};
    uint8_t header[RIFF_HEADER_BYTES];
    if (!input_file_read_all(file, 0, header, sizeof header, log))
        return false;
    memcpy(map->form, header, RIFF_ID_BYTES);

    chunk_walk walk = {.scanner = {.file = file, .map = map, .log = log}, .end = FIRST_CHUNK_AT};
    int64_t size = riff_stated_size(header);
    bool is_open = size == 0 || size == RIFF_SIZE_DEFERRED || size == INT32_MAX;
    if (!is_open)
        walk.scanner.declared_end = RIFF_HEADER_BYTES + size;

    if (!walk_chunks(&walk))
        return false;
    if (map->needs_seeking)
        return true;
    return check_against_header(&walk);
}
