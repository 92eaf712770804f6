/* The keys may come in any order, and an old version has other ones. So the whole manifest is read
 * first, and its tracks are judged only once its version is known. Unknown keys are skipped, since
 * each tool adds its own. */
#include "formats/scene/damf/manifest.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/number.h"
#include "base/numeric.h"
#include "formats/file/text_file.h"
#include "formats/scene/damf/bare_names.h"
#include "formats/scene/damf/bed.h"
#include "formats/scene/damf/yaml_stream.h"

enum { LARGEST_MANIFEST_BYTES = 1 << 22 };

/* Dolby's own tools keep their IDs under this. */
enum { DOLBY_ID_LIMIT = 128 };

#define LATEST_OFFSET_S 1e8

/* A bed channel or an object, as it is declared. */
typedef struct declaration {
    size_t line;
    size_t bed; /* counted from 1; 0 for an object */
    double id;  /* NaN if it is not stated */
    const char *label;
    const char *description;
    const char *group;
} declaration;

typedef struct manifest_reader {
    yaml_stream yaml;
    damf_manifest *out;
    arena *pool;

    const char *version;
    size_t presentations;
    size_t beds;
    declaration declarations[LIMIT_TRACKS];
    size_t count;
} manifest_reader;

/* Such texts only describe, so one that is no scalar is passed over. */
static const char *read_text(manifest_reader *self) {
    const char *copy = arena_copy_text(self->pool, self->yaml.text);
    yaml_skip(&self->yaml);
    return copy ? copy : "";
}

static double read_id(yaml_stream *yaml) {
    double id = NAN;
    bool is_number = number_parse(yaml->text, &id);
    if (!is_number || id < 0 || id > UINT32_MAX || id != floor(id))
        yaml_fail(yaml, "the ID \"%.40s\" is no whole number", yaml->text);
    return id;
}

static void read_declaration(manifest_reader *self, size_t bed) {
    yaml_stream *yaml = &self->yaml;
    if (self->count == LIMIT_TRACKS) {
        yaml_fail(yaml, "it has more tracks than the limit of %d", LIMIT_TRACKS);
        return;
    }

    declaration *entry = &self->declarations[self->count];
    self->count++;
    *entry = (declaration){
        .line = yaml->line, .bed = bed, .id = NAN, .label = "", .description = "", .group = ""};

    while (yaml_next_key(yaml)) {
        if (yaml_key_is(yaml, "ID"))
            entry->id = read_id(yaml);
        else if (yaml_key_is(yaml, "channel"))
            entry->label = read_text(self);
        else if (yaml_key_is(yaml, "description"))
            entry->description = read_text(self);
        else if (yaml_key_is(yaml, "groupName"))
            entry->group = read_text(self);
        else
            yaml_skip(yaml);
    }
}

static void read_declarations(manifest_reader *self, size_t bed) {
    if (!yaml_expect(&self->yaml, NODE_LIST))
        return;
    while (yaml_next_item(&self->yaml))
        if (yaml_expect(&self->yaml, NODE_MAP))
            read_declaration(self, bed);
}

static void read_bed(manifest_reader *self) {
    yaml_stream *yaml = &self->yaml;
    size_t first = self->count;
    const char *description = "";
    self->beds++;

    while (yaml_next_key(yaml)) {
        if (yaml_key_is(yaml, "channels"))
            read_declarations(self, self->beds);
        else if (yaml_key_is(yaml, "description"))
            description = read_text(self);
        else
            yaml_skip(yaml);
    }

    for (size_t i = first; i < self->count; i++)
        self->declarations[i].description = description;
}

/* Calls `read_item` on each map of the present list. */
static void read_list(manifest_reader *self, void (*read_item)(manifest_reader *self)) {
    if (!yaml_expect(&self->yaml, NODE_LIST))
        return;
    while (yaml_next_item(&self->yaml))
        if (yaml_expect(&self->yaml, NODE_MAP))
            read_item(self);
}

/* It is only a label, so one that cannot be read is no reason to refuse a set. */
static double read_offset_s(manifest_reader *self) {
    double offset_s = 0;
    bool is_number = number_parse(read_text(self), &offset_s);
    return is_number && offset_s > 0 && offset_s <= LATEST_OFFSET_S ? offset_s : 0;
}

static void read_presentation(manifest_reader *self) {
    yaml_stream *yaml = &self->yaml;
    damf_manifest *out = self->out;
    self->presentations++;

    while (yaml_next_key(yaml)) {
        if (yaml_key_is(yaml, "bedInstances"))
            read_list(self, read_bed);
        else if (yaml_key_is(yaml, "objects"))
            read_declarations(self, 0);
        else if (yaml_key_is(yaml, "audio"))
            out->part_names[DAMF_AUDIO] = read_text(self);
        else if (yaml_key_is(yaml, "metadata"))
            out->part_names[DAMF_METADATA] = read_text(self);
        else if (yaml_key_is(yaml, "offset"))
            out->timecode.start_s = read_offset_s(self);
        else if (yaml_key_is(yaml, "fps"))
            out->timecode.rate = frame_rate_named(read_text(self));
        else if (yaml_key_is(yaml, "type"))
            out->type = read_text(self);
        else if (yaml_key_is(yaml, "creationTool"))
            out->tool = read_text(self);
        else if (yaml_key_is(yaml, "creationToolVersion"))
            out->tool_version = read_text(self);
        else if (yaml_key_is(yaml, "sourceCodec"))
            out->source_codec = read_text(self);
        else if (yaml_key_is(yaml, "audioCipherIV") || yaml_key_is(yaml, "metadataCipherIV"))
            out->names_cipher = read_text(self)[0] != '\0';
        else
            yaml_skip(yaml);
    }
}

static bool check_version(const char *version, diag *log) {
    static const char *const known[] = {"0.5", "0.5.0", "0.5.1", "0.6", "0.6.0"};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strcmp(version, known[i]) == 0)
            return true;

    if (!version[0])
        return FAIL_INPUT(log, "it states no version, as the manifest of a .atmos set does");
    return FAIL_INPUT(log,
                      "it has the version %.40s, and Pinna reads .atmos sets of 0.5.0, 0.5.1 and "
                      "0.6.0; convert it, or export it as ADM-BWF",
                      version);
}

static bool read_document(manifest_reader *self, const char *document, diag *log) {
    yaml_stream *yaml = &self->yaml;
    if (!yaml_open_text(yaml, document, log))
        return false;

    while (yaml_next_key(yaml)) {
        if (yaml_key_is(yaml, "presentations")) {
            read_list(self, read_presentation);
        } else if (yaml_key_is(yaml, "version")) {
            /* It usually comes first, and explains what could not be read after it. */
            self->version = read_text(self);
            if (!check_version(self->version, log))
                return false;
        } else {
            yaml_skip(yaml);
        }
    }
    if (yaml->has_failed || !check_version(self->version, log))
        return false;

    if (self->presentations != 1)
        return FAIL_INPUT(log, "it has %zu presentations, and a set must have one",
                          self->presentations);
    if (self->count == 0)
        return FAIL_INPUT(log, "it declares no bed channel and no object");
    return true;
}

static bool bed_has_rears(const manifest_reader *self, size_t bed) {
    for (size_t i = 0; i < self->count; i++)
        if (self->declarations[i].bed == bed && damf_bed_is_rear(self->declarations[i].label))
            return true;
    return false;
}

static const char *name_of(const declaration *entry, arena *pool) {
    char name[256];
    if (entry->bed > 0)
        text_format(name, sizeof name, "%.200s %s", entry->description, entry->label);
    else if (entry->description[0])
        text_format(name, sizeof name, "%s", entry->description);
    else
        text_format(name, sizeof name, "%.200s ID %.0f", entry->group, entry->id);
    return arena_copy_text(pool, text_trim(name));
}

static bool add_track(manifest_reader *self, const declaration *entry, diag *log) {
    damf_manifest *out = self->out;
    if (isnan(entry->id))
        return FAIL_INPUT(log, "line %zu: that track has no ID", entry->line);

    damf_track track = {.id = (uint32_t)entry->id,
                        .home = {.kind = PINNA_SOURCE_OBJECT, .cartesian = true}};
    for (size_t i = 0; i < out->track_count; i++)
        if (out->tracks[i].id == track.id)
            return FAIL_INPUT(log, "line %zu: another track has the ID %u too", entry->line,
                              track.id);

    bool is_bed = entry->bed > 0;
    if (is_bed && !damf_bed_place(entry->label, bed_has_rears(self, entry->bed), &track.home))
        return FAIL_INPUT(log, "line %zu: \"%.40s\" is no bed channel that Pinna knows",
                          entry->line, entry->label);

    track.name = name_of(entry, self->pool);
    out->tracks[out->track_count] = track;
    out->track_count++;
    return true;
}

static int compare_ids(const void *first_track, const void *second_track) {
    const damf_track *first = first_track;
    const damf_track *second = second_track;
    return first->id < second->id ? -1 : 1;
}

/* The audio has the beds and then the objects, each as they are declared. But where Dolby's tools
 * give a later bed IDs above those of some objects, the audio follows the IDs. Decoders, whose IDs
 * reach higher, never do that. */
static bool add_tracks(manifest_reader *self, diag *log) {
    damf_manifest *out = self->out;
    out->tracks = ARENA_NEW(self->pool, damf_track, self->count);
    if (!out->tracks)
        return FAIL_MEMORY(log);

    for (size_t i = 0; i < self->count; i++)
        if (self->declarations[i].bed > 0 && !add_track(self, &self->declarations[i], log))
            return false;
    for (size_t i = 0; i < self->count; i++)
        if (self->declarations[i].bed == 0 && !add_track(self, &self->declarations[i], log))
            return false;

    bool follows_ids = self->beds > 1;
    for (size_t i = 0; i < out->track_count; i++)
        if (out->tracks[i].id >= DOLBY_ID_LIMIT)
            follows_ids = false;
    if (follows_ids)
        qsort(out->tracks, out->track_count, sizeof *out->tracks, compare_ids);
    return true;
}

bool damf_read_manifest(damf_manifest *out, input_file *file, arena *pool, diag *log) {
    if (file->size > LARGEST_MANIFEST_BYTES)
        return FAIL_INPUT(log, "it is larger than the limit of %d bytes for the manifest of a set",
                          LARGEST_MANIFEST_BYTES);
    char *written = text_file_read_opened(file, pool, log);
    if (!written)
        return false;

    *out = (damf_manifest){
        .part_names = {"", ""}, .type = "", .tool = "", .tool_version = "", .source_codec = ""};
    text document = {0};
    damf_quote_bare_names(written, &document);
    manifest_reader *self = ARENA_NEW(pool, manifest_reader, 1);

    bool is_read = false;
    if (self && !document.failed) {
        self->out = out;
        self->pool = pool;
        self->version = "";
        is_read = read_document(self, document.data, log) && add_tracks(self, log);
        yaml_close(&self->yaml);
    }

    bool lacks_memory = document.failed || pool->failed;
    text_free(&document);
    arena_release(pool, self);
    arena_release(pool, written);
    return lacks_memory ? FAIL_MEMORY(log) : is_read;
}
