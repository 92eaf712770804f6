/* A master whose ADM cannot be read must not pass for plain audio, since its objects would then be
 * heard from speakers. But many plain files carry XML of other kinds. So damaged metadata is an
 * error only where the file looks like a master and the user has not said what its channels are. */
#include "formats/scene/wave_scene.h"

#include "formats/audio/riff/side_chunks.h"
#include "formats/scene/adm/adm.h"
#include "formats/scene/adm/dbmd.h"
#include "formats/scene/plain_layout.h"

typedef struct wave_reader {
    adm_document document;
    const audio_input *audio;
    const riff_map *map;
    const scene_choices *choices;
    scene *out;
} wave_reader;

/* Whether the user has said what the channels are. */
static bool is_told(const scene_choices *choices) {
    return choices->layout[0] || choices->has_position;
}

static bool has_xml(const riff_map *map) {
    return map->axml.size > 0 || map->bxml.size > 0;
}

static bool load_chunk(wave_reader *self, chunk where, loaded_chunk *out, diag *log) {
    return chunk_load(self->audio->file, where, RIFF_LARGEST_SIDE_CHUNK, &self->document.pool, out,
                      log);
}

static bool read_dolby_chunk(wave_reader *self, diag *log) {
    if (!self->map->dbmd.offset)
        return true;

    loaded_chunk dbmd;
    if (!load_chunk(self, self->map->dbmd, &dbmd, log))
        return false;
    dbmd_read_modes(dbmd.bytes, dbmd.size, self->out->tracks, self->out->track_count, log);
    self->out->timecode.rate = dbmd_read_frame_rate(dbmd.bytes, dbmd.size);
    return true;
}

static bool read_adm(wave_reader *self, diag *log) {
    const riff_map *map = self->map;
    loaded_chunk chna;
    if (!load_chunk(self, map->chna, &chna, log))
        return false;
    if (!adm_read_chna(&self->document, chna.bytes, chna.size, self->out->track_count, log))
        return false;
    if (!has_xml(map))
        return true;

    bool is_bxml = map->axml.size == 0;
    chunk xml = is_bxml ? map->bxml : map->axml;
    return adm_read_xml(&self->document, self->audio->file, xml, is_bxml, self->choices->threads,
                        log);
}

static bool can_do_without_adm(const wave_reader *self) {
    if (is_told(self->choices))
        return true;

    /* With no chna the XML may be anything: broadcast files keep an ISRC there. */
    if (self->map->chna.size == 0)
        return true;

    /* A lone channel with no XML to place it is mono, whatever chna says. */
    return self->out->track_count == 1 && !has_xml(self->map);
}

/* Damage is only a warning, and leaves the document with no rows. */
static bool try_to_read_adm(wave_reader *self, diag *log) {
    adm_document *document = &self->document;
    warning_list *warnings = ARENA_NEW(&document->pool, warning_list, 1);
    if (!warnings)
        return FAIL_MEMORY(log);

    pinna_error why = {.message = ""};
    diag trial = {.error = &why, .warnings = warnings, .dialect = log->dialect};
    if (!read_adm(self, &trial)) {
        document->row_count = 0;
        diag_warn(log, "its metadata is ignored: %s", why.message);
        if (trial.status == PINNA_ERROR_MEMORY)
            return FAIL_MEMORY(log);
        return true;
    }

    /* Without chna the XML is not used, and its oddities do not matter. */
    if (document->row_count == 0)
        return true;
    for (size_t i = 0; i < warnings->count; i++)
        diag_warn(log, "%s", warnings->lines[i]);
    return true;
}

/* Whether the chunks that are there say what the channels are. */
static bool is_described(const wave_reader *self) {
    if (self->document.row_count > 0)
        return has_xml(self->map) || adm_rows_are_common(&self->document);

    const channel_map *maps = self->audio->hints.maps;
    return maps[HINT_MASK].count > 0 || maps[HINT_FORMAT].count > 0;
}

/* A file that ends early may have lost the ADM metadata of a master. */
static bool check_ending(const wave_reader *self, diag *log) {
    if (!self->map->lacks_ending)
        return true;
    if (!is_described(self) && !is_told(self->choices))
        return FAIL_INPUT(log, "it is cut short (truncated) before the end of the chunks that "
                               "follow its audio, where a master keeps its ADM metadata; copy it "
                               "again, or give {layout} if it is plain audio");

    diag_warn(log, "it ends before its header says it does");
    return true;
}

static bool fill_from_document(wave_reader *self, diag *log) {
    const scene_choices *choices = self->choices;
    scene *out = self->out;
    if (self->document.row_count == 0) {
        if (self->document.has_audio_elements && !is_told(choices))
            return FAIL_INPUT(log, "it has ADM metadata but no chna chunk to say which track is "
                                   "which; export it again, or give {layout}");
        return true;
    }

    if (!adm_fill_scene(&self->document, choices->programme, out, log))
        return false;
    if (is_told(choices) && out->source_count == 0) {
        out->programme = NULL;
        return true;
    }

    if (is_told(choices))
        diag_warn(log, "{%s} is ignored: the ADM metadata says what the tracks are",
                  choices->layout[0] ? "layout" : "position");
    out->layout = "ADM";
    out->layout_reason = "by its metadata";
    return true;
}

/* Leaves the scene's `layout` NULL if the file is to be taken as plain audio. */
static bool fill_from_adm(wave_reader *self, diag *log) {
    if (!read_dolby_chunk(self, log))
        return false;

    bool is_read = can_do_without_adm(self) ? try_to_read_adm(self, log) : read_adm(self, log);
    if (!is_read)
        return false;
    if (!check_ending(self, log))
        return false;
    return fill_from_document(self, log);
}

bool wave_scene_fill(scene *out, audio_input *audio, arena *pool, const scene_choices *choices,
                     diag *log) {
    wave_reader self = {.audio = audio, .map = audio->chunks, .choices = choices, .out = out};

    /* A programme that states a start replaces this one. */
    out->timecode.start_s = side_chunks_timecode_s(audio->file, self.map, audio->rate_hz);
    bool is_read = fill_from_adm(&self, log);
    arena_free(&self.document.pool);
    if (!is_read)
        return false;
    if (out->layout)
        return true;

    hint_reader reader = audio_input_hint_reader(audio, pool, log);
    if (!side_chunks_read(&reader, audio->file, audio->chunks))
        return false;
    return plain_layout_fill(out, &audio->hints, choices, log);
}
