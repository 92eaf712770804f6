#include "formats/scene/damf/damf.h"

#include <string.h>

#include "formats/audio/caf/caf_pcm.h"
#include "formats/scene/damf/metadata.h"

/* What opening the audio leaves for filling the scene. */
typedef struct damf_set {
    damf_manifest manifest;
    const char *named_path; /* the file that the user gave */
    const char *manifest_path;
} damf_set;

/* Another file of the set takes the place of the open one, and messages then name that. */
static bool turn_to(input_file *file, const char *path, arena *pool, diag *log) {
    input_file_close(file);
    log->file = path;
    return input_file_open(file, pool, path, log);
}

static const char *find_part(const damf_set *set, damf_part part, arena *pool, diag *log) {
    if (strcmp(set->manifest_path, "-") != 0)
        log->file = set->manifest_path;
    return damf_find_part(part, set->manifest.part_names[part], set->manifest_path, set->named_path,
                          pool, log);
}

static bool open_samples(const damf_set *set, audio_input *audio, arena *pool, diag *log) {
    const char *path = find_part(set, DAMF_AUDIO, pool, log);
    if (!path || !turn_to(audio->file, path, pool, log))
        return false;

    if (!caf_pcm_recognises(audio->file))
        return FAIL_INPUT(log, "it is not a CAF file of PCM, as the audio of a .atmos set is%s",
                          set->manifest.names_cipher ? "; the set may be encrypted" : "");
    if (!caf_pcm_find_samples(audio, log))
        return false;

    if (audio->channels != set->manifest.track_count)
        return FAIL_INPUT(log, "it has %zu channels, and its manifest declares %zu",
                          audio->channels, set->manifest.track_count);
    audio->container = "DAMF";
    return true;
}

static bool open_set(damf_set *set, audio_input *audio, arena *pool, diag *log) {
    set->named_path = audio->file->path;
    set->manifest_path = damf_find_manifest(set->named_path, pool, log);
    if (!set->manifest_path)
        return false;

    bool is_manifest_open = set->manifest_path == set->named_path;
    if (!is_manifest_open && !turn_to(audio->file, set->manifest_path, pool, log))
        return false;
    if (!damf_read_manifest(&set->manifest, audio->file, pool, log))
        return false;
    return open_samples(set, audio, pool, log);
}

bool damf_open_audio(audio_input *audio, arena *pool, diag *log) {
    damf_set *set = ARENA_NEW(pool, damf_set, 1);
    if (!set)
        return FAIL_MEMORY(log);
    audio->atmos_set = set;

    const char *outer_file = log->file;
    bool is_open = open_set(set, audio, pool, log);
    log->file = outer_file;
    return is_open;
}

static bool read_events(const damf_set *set, scene *out, damf_automation *tracks, arena *pool,
                        diag *log) {
    const char *path = find_part(set, DAMF_METADATA, pool, log);
    if (!path)
        return false;

    for (size_t i = 0; i < out->track_count; i++)
        damf_automation_init(&tracks[i], &set->manifest.tracks[i], out);

    input_file file = {.fd = NO_FILE};
    bool is_read = turn_to(&file, path, pool, log) && damf_read_metadata(&file, out, tracks, log);
    input_file_close(&file);

    for (size_t i = 0; i < out->track_count; i++)
        damf_automation_finish(&tracks[i]);
    return is_read;
}

/* How many of the tracks of one kind there are, and how many of those keep to one mode. */
typedef struct mode_census {
    size_t tracks;
    size_t in_mode;
} mode_census;

static mode_census count_modes(const damf_automation *tracks, size_t count, pinna_source_kind kind,
                               pinna_binaural_mode mode) {
    mode_census census = {0};
    for (size_t i = 0; i < count; i++) {
        if (tracks[i].track->home.kind != kind)
            continue;

        bool keeps_mode = true;
        for (size_t k = 0; k < tracks[i].line.count; k++)
            if (tracks[i].line.waypoints[k].place.mode != mode)
                keeps_mode = false;
        census.tracks++;
        if (keeps_mode)
            census.in_mode++;
    }
    return census;
}

/* A film's stream has no binaural modes. Its decoders write "off" for every bed channel and
 * "undefined" for every object, and obeying that would leave the whole bed with no HRTF. */
static bool has_decoder_modes(const damf_manifest *manifest, const damf_automation *tracks) {
    size_t count = manifest->track_count;
    mode_census beds = count_modes(tracks, count, PINNA_SOURCE_BED, PINNA_MODE_OFF);
    if (beds.tracks == 0 || beds.in_mode < beds.tracks)
        return false;

    bool is_by_decoder = text_contains(manifest->tool, "truehdd") ||
                         text_contains(manifest->tool, "Cavern") || manifest->source_codec[0];
    mode_census objects = count_modes(tracks, count, PINNA_SOURCE_OBJECT, PINNA_MODE_UNSET);
    return is_by_decoder || (objects.tracks > 0 && objects.in_mode == objects.tracks);
}

static void unset_modes_of_beds(damf_automation *tracks, size_t count, diag *log) {
    for (size_t i = 0; i < count; i++)
        if (tracks[i].track->home.kind == PINNA_SOURCE_BED)
            for (size_t k = 0; k < tracks[i].line.count; k++)
                tracks[i].line.waypoints[k].place.mode = PINNA_MODE_UNSET;

    diag_warn(log, "every bed channel has the binaural mode off, which decoders write whatever the "
                   "mix had, so that is ignored; {beds panned} obeys it");
}

static pinna_track_type type_of(const damf_track *track) {
    if (track->home.kind == PINNA_SOURCE_OBJECT)
        return PINNA_TRACK_OBJECT;
    return track->home.kind == PINNA_SOURCE_LFE ? PINNA_TRACK_LFE : PINNA_TRACK_BED;
}

static bool add_source(scene *out, uint32_t index, const damf_automation *automation, diag *log) {
    pinna_track *track = &out->tracks[index];
    track->blocks = automation->event_count;

    /* An object that is out of use from first to last is silent on purpose. */
    bool is_left_inactive = automation->values.of[FIELD_IS_ACTIVE] == 0;
    if (automation->line.count == 0 || (!automation->was_placed && !is_left_inactive)) {
        track->note = "no event gives it a position before the audio ends";
        return true;
    }

    track->binaural_mode = (pinna_binaural_mode)automation->line.waypoints[0].place.mode;
    scene_use_track(out, index, automation->track->name, type_of(automation->track));
    return scene_add_source(out, &(feed){.track = index, .gain = 1}, 1, automation->line, log);
}

static const char *describe(const damf_manifest *manifest, arena *pool) {
    char words[256];
    text_format(words, sizeof words, "%.80s %.40s", manifest->tool, manifest->tool_version);
    const char *tool = text_trim(words);

    char line[512];
    text_format(line, sizeof line, "a %.20s%s.atmos set%s%s%s%.40s", manifest->type,
                manifest->type[0] ? " " : "", tool[0] ? " by " : "", tool,
                manifest->source_codec[0] ? ", decoded from " : "", manifest->source_codec);
    return arena_copy_text(pool, line);
}

static bool add_sources(const damf_set *set, scene *out, damf_automation *tracks, diag *log) {
    if (out->pool.failed)
        return FAIL_MEMORY(log);
    if (has_decoder_modes(&set->manifest, tracks))
        unset_modes_of_beds(tracks, out->track_count, log);

    for (uint32_t index = 0; index < out->track_count; index++)
        if (!add_source(out, index, &tracks[index], log))
            return false;

    out->timecode = set->manifest.timecode;
    out->layout = "DAMF";
    out->layout_reason = describe(&set->manifest, &out->pool);
    return true;
}

bool damf_fill_scene(scene *out, audio_input *audio, arena *pool, const scene_choices *choices,
                     diag *log) {
    if (choices->programme[0])
        return FAIL_INPUT(log, "it has no ADM metadata, so no programme \"%s\"",
                          choices->programme);
    if (choices->layout[0])
        diag_warn(log, "{layout} is ignored: the set's manifest says what the tracks are");
    if (choices->has_position)
        diag_warn(log, "{position} is ignored: the set's events say where the tracks are");

    damf_automation *tracks = ARENA_NEW(pool, damf_automation, out->track_count);
    if (!tracks)
        return FAIL_MEMORY(log);

    const char *outer_file = log->file;
    bool is_read = read_events(audio->atmos_set, out, tracks, pool, log);
    log->file = outer_file;
    return is_read && add_sources(audio->atmos_set, out, tracks, log);
}
