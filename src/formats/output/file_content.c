#include "formats/output/file_content.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/audio/film/streams.h"
#include "formats/audio/output_mark.h"
#include "formats/audio/riff/riff.h"
#include "formats/file/bytes.h"
#include "formats/file/sniff.h"
#include "formats/scene/adm/dbmd.h"
#include "formats/tables/head_recording.h"

enum {
    EXCERPT_BYTES = 4096,
    WAVE_CHANNELS_OFFSET = 2, /* in the format chunk */
    FLAC_CHANNELS_OFFSET = 20 /* bits 1 to 3 of that byte are the count, less one */
};

/* Some bytes of a file, with a zero after them. */
typedef struct excerpt {
    size_t count;
    char bytes[EXCERPT_BYTES + 1];
} excerpt;

static excerpt read_excerpt(input_file *file, int64_t offset) {
    excerpt part = {0};
    int64_t got = input_file_read(file, offset, part.bytes, EXCERPT_BYTES);
    part.count = (size_t)MAX(got, 0);
    return part;
}

static bool holds(const excerpt *part, const char *words) {
    return bytes_find(part->bytes, part->count, words, strlen(words)) != NULL;
}

static bool starts_with(const excerpt *part, const char *words) {
    return strncmp(part->bytes, words, strlen(words)) == 0;
}

static file_content audio_content(const excerpt *head, size_t channels) {
    if (channels <= 2 || holds(head, OUTPUT_MARK_PREFIX))
        return CONTENT_AUDIO;
    return CONTENT_MULTICHANNEL;
}

static file_content wave_content(input_file *file, const excerpt *head, size_t *channels) {
    riff_map map;
    diag quiet = {0};
    if (!riff_scan(file, &map, &quiet))
        return CONTENT_AUDIO;

    if (map.chna.offset || map.axml.offset || map.bxml.offset) {
        /* The demo and the probe name their maker in Dolby's chunk, and can be made again. */
        excerpt dolby = read_excerpt(file, map.dbmd.offset);
        if (map.dbmd.offset && holds(&dolby, DBMD_MADE_BY_PINNA))
            return CONTENT_AUDIO;
        if (map.chna.offset)
            return CONTENT_MASTER;
    }

    uint8_t count[2] = {0};
    input_file_read(file, map.format.offset + WAVE_CHANNELS_OFFSET, count, sizeof count);
    *channels = bytes_little(count, sizeof count);
    return audio_content(head, *channels);
}

/* The tracks' names come before any picture or attachment, but after each codec's private data. */
static file_content film_content(input_file *file) {
    enum { SEARCHED_BYTES = 1 << 20, OVERLAP_BYTES = sizeof FILM_RENDER_TITLE };
    for (int64_t at = 0; at < MIN(file->size, SEARCHED_BYTES);
         at += EXCERPT_BYTES - OVERLAP_BYTES) {
        excerpt part = read_excerpt(file, at);
        if (holds(&part, FILM_RENDER_TITLE))
            return CONTENT_RENDERED_FILM;
    }
    return CONTENT_FILM;
}

/* The first line of each of Pinna's tables is a comment that names it, or bare column names. */
static bool is_pinna_table(const excerpt *head) {
    size_t line_length = strcspn(head->bytes, "\n");
    size_t names_length = strspn(head->bytes, "abcdefghijklmnopqrstuvwxyz0123456789_,");
    bool has_columns = names_length == line_length && memchr(head->bytes, ',', line_length);
    return has_columns || starts_with(head, HEAD_RECORDING_TITLE);
}

static file_content content_of(input_file *file, size_t *channels) {
    excerpt head = read_excerpt(file, 0);
    file_kind kind = sniff_kind(file);
    if (kind == FILE_WAVE)
        return wave_content(file, &head, channels);
    if (kind == FILE_SOFA)
        return CONTENT_SOFA;
    if (starts_with(&head, "fLaC")) {
        unsigned packed = (uint8_t)head.bytes[FLAC_CHANNELS_OFFSET];
        *channels = 1 + (packed >> 1 & 7U);
        return audio_content(&head, *channels);
    }
    if (starts_with(&head, "\x1A\x45\xDF\xA3"))
        return film_content(file);
    if (starts_with(&head, "pinna-hrtf-model "))
        return CONTENT_MODEL;

    bool is_text = strlen(head.bytes) == head.count;
    if (!is_text)
        return CONTENT_UNKNOWN;
    if (starts_with(&head, "<!DOCTYPE html>"))
        return CONTENT_PAGE;
    if (starts_with(&head, "{"))
        return CONTENT_JSON;
    return is_pinna_table(&head) ? CONTENT_TABLE : CONTENT_TEXT;
}

file_content file_content_of(const char *path, size_t *channels) {
    arena pool = {0};
    diag quiet = {0};
    input_file file;
    file_content content = CONTENT_UNKNOWN;
    if (input_file_open(&file, &pool, path, &quiet))
        content = content_of(&file, channels);
    input_file_close(&file);
    arena_free(&pool);
    return content;
}
