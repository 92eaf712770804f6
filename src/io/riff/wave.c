#include "io/riff/wave.h"

#include "io/adm/adm.h"
#include "io/dbmd.h"
#include "io/plain_layout.h"
#include "io/sound_file.h"

#define LARGEST_SIDE_CHUNK (1 << 22) /* chna's own counts keep it under this */

static const uint8_t *load(input_file *file, chunk where, arena *pool, size_t *size, diag *log) {
    *size = (size_t)(where.size < LARGEST_SIDE_CHUNK ? where.size : LARGEST_SIDE_CHUNK);
    uint8_t *bytes = arena_alloc(pool, *size, 1);
    if (!bytes)
        (void)FAIL_MEMORY(log);
    return bytes && input_file_read_all(file, where.offset, bytes, *size, log) ? bytes : NULL;
}

static bool is_told(const pinna_settings *settings) {
    return settings->layout[0] || !isnan(settings->position[0]);
}

static bool read_adm(adm_document *document, input_file *file, const riff_map *map,
                     size_t track_count, size_t threads, diag *log) {
    size_t size = 0;
    const uint8_t *bytes = load(file, map->chna, &document->pool, &size, log);
    if (!bytes || !adm_read_chna(document, bytes, size, track_count, log))
        return false;
    chunk xml = map->axml.size ? map->axml : map->bxml;
    return !xml.size ||
           adm_read_xml(document, file, xml.offset, xml.size, !map->axml.size, threads, log);
}

static bool read_metadata(adm_document *document, input_file *file, const riff_map *map, scene *out,
                          const pinna_settings *settings, diag *log) {
    size_t size = 0;
    const uint8_t *bytes = load(file, map->dbmd, &document->pool, &size, log);
    if (!bytes)
        return false;
    if (map->dbmd.offset)
        dbmd_read_modes(bytes, size, out->tracks, out->track_count, log);

    /* Broken metadata can be done without if the user has given a layout; if there is no chna,
     * since the XML may then be anything (broadcast files keep an ISRC there); or if a lone channel
     * has no XML to place it. */
    bool optional = is_told(settings) || !map->chna.size ||
                    (out->track_count == 1 && !map->axml.size && !map->bxml.size);
    if (!optional)
        return read_adm(document, file, map, out->track_count, (size_t)settings->threads, log);
    pinna_error why = {""};
    diag trial = {.error = &why};
    if (read_adm(document, file, map, out->track_count, (size_t)settings->threads, &trial))
        return true;
    document->row_count = 0;
    diag_warn(log, "its metadata is ignored: %s", why.message);
    return trial.status != PINNA_ERROR_MEMORY || FAIL_MEMORY(log);
}

static bool fill_scene(adm_document *document, const audio_input *audio, const riff_map *map,
                       scene *out, const pinna_settings *settings, diag *log) {
    bool told = is_told(settings), has_xml = map->axml.size || map->bxml.size;
    bool complete = document->row_count ? has_xml || adm_rows_are_common(document)
                                        : audio->hints.mask || audio->hints.labels;
    if (map->lacks_ending && !complete && !told)
        return FAIL_INPUT(
            log,
            "it is cut short (truncated) before the end of the chunks that follow its audio, where "
            "a "
            "master keeps its ADM metadata; copy it again, or give --layout if it is plain audio");
    if (map->lacks_ending)
        diag_warn(log, "it ends before its header says it does");
    if (document->row_count) {
        if (!adm_fill_scene(document, settings->programme, out, log))
            return false;
        if (told && out->source_count)
            diag_warn(log, "%s is ignored: the ADM metadata says what the tracks are",
                      settings->layout[0] ? "--layout" : "--position");
        if (out->source_count || !told)
            return true;
    } else if (document->has_audio_elements && !told) {
        return FAIL_INPUT(log, "it has ADM metadata but no chna chunk to say which track is which; "
                               "export it again, or give --layout");
    }
    out->programme = NULL;
    return plain_layout_fill(out, &audio->hints, settings, log);
}

bool wave_open(audio_input *audio, scene *out, arena *pool, const pinna_settings *settings,
               diag *log) {
    riff_map map;
    input_file *file = audio->file;
    if (!riff_scan(file, &map, log))
        return false;
    if (map.needs_seeking && !(input_file_make_seekable(file, log) && riff_scan(file, &map, log)))
        return false;
    if (!wave_read_format(audio, &map, log))
        return false;
    if (!audio->encoding &&
        !(input_file_make_seekable(file, log) && sound_file_open(audio, pool, log)))
        return false;
    adm_document document = {0};
    bool filled = scene_init(out, audio->rate_hz, audio->frames, audio->channels, log) &&

                  read_metadata(&document, file, &map, out, settings, log) &&
                  fill_scene(&document, audio, &map, out, settings, log);
    arena_free(&document.pool);
    return filled;
}
