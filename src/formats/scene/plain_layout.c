/* The channels of a file without ADM are known by the first of these that applies:
 *
 *   1. the setting "position" or "layout"
 *   2. Pinna's own mark on a ring
 *   3. the most trusted hint that names every channel (audio/channels/hints.h)
 *   4. the order that the codec defines for that many channels
 *   5. the usual layout for 1, 2, 6 or 8 channels */
#include "formats/scene/plain_layout.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "formats/audio/channels/ambisonic.h"
#include "formats/audio/channels/choice.h"
#include "formats/audio/channels/sources.h"
#include "scene/layout.h"

PRINTF_LIKE(3) static void give_reason(scene *out, const diag *log, const char *format, ...) {
    char reason[128];
    va_list arguments;
    va_start(arguments, format);
    dialect_vformat(log->dialect, reason, sizeof reason, format, arguments);
    va_end(arguments);

    out->layout_reason = arena_copy_text(&out->pool, reason);
}

static bool fill_ring(scene *out, diag *log) {
    if (!plain_layout_fits_ring(out->track_count))
        return FAIL_INPUT(
            log,
            "it has too %s channels for an MTB ring: %zu, where that needs %d to %d microphones",
            out->track_count > LIMIT_MICROPHONES ? "many" : "few", out->track_count,
            LIMIT_FEWEST_MICROPHONES, LIMIT_MICROPHONES);

    out->layout = "mtb";
    out->needs.microphones = out->track_count;
    for (uint32_t track = 0; track < out->track_count; track++) {
        char name[24];
        text_format(name, sizeof name, "Microphone %u", track + 1);
        scene_use_track(out, track, name, PINNA_TRACK_MICROPHONE);

        place where = {.kind = PLACE_MICROPHONE, .channel = (uint16_t)track};
        if (!scene_add_still_track(out, track, where, 1, log))
            return false;
    }
    return true;
}

static bool fill_named_field(scene *out, bool is_fuma, diag *log) {
    size_t count = out->track_count;

    /* A count alone does not prove a mixed order: those need the file's own mark. */
    if (is_fuma && !ambisonic_is_whole_order(count, NORMALISATION_FUMA))
        return FAIL_INPUT(log, "%zu channels are no Ambisonic order: FuMa has 4, 9 or 16", count);

    const char *origin = "the given layout";
    channel_map map = is_fuma ? ambisonic_fuma_map(origin, count, &out->pool)
                              : ambisonic_acn_map(origin, count, NORMALISATION_SN3D, &out->pool);
    if (out->pool.failed)
        return FAIL_MEMORY(log);
    if (map.obstacle)
        return FAIL_INPUT(log, "%s", map.obstacle);
    return channel_map_fill_scene(&map, out, log);
}

static bool fill_named_speakers(scene *out, const layout *entry, const channel_hints *hints,
                                diag *log) {
    if (layout_channels(entry->labels) != out->track_count) {
        char fitting[256];
        plain_layout_names(out->track_count, fitting, sizeof fitting);
        return FAIL_INPUT(log, "{layout %s} has %zu channels and the file has %zu, which fits %s",
                          entry->name, layout_channels(entry->labels), out->track_count,
                          *fitting ? fitting : "no layout");
    }

    /* A codec that has this very layout keeps it in its own order. */
    channel_map codec = hints_codec_map(hints, out->track_count, &out->pool);
    if (codec.count > 0 && text_same(hints_describe(&codec, &out->pool), entry->name))
        return channel_map_fill_scene(&codec, out, log);

    out->layout = entry->name;
    return layout_fill_scene(out, entry->labels, log);
}

static bool fill_named(scene *out, const char *name, const channel_hints *hints, diag *log) {
    const layout *entry = layout_named(name);
    if (entry)
        return fill_named_speakers(out, entry, hints, log);
    if (text_same(name, "mtb"))
        return fill_ring(out, log);
    return fill_named_field(out, text_same(name, "fuma"), log);
}

/* Whether all but the last two channels are a whole order, so that "ambix" makes those a pair. */
static bool leaves_a_pair(const channel_map *map) {
    size_t harmonics = 0;
    while (harmonics < map->count && map->channels[harmonics].kind == CHANNEL_HARMONIC &&
           map->channels[harmonics].acn == harmonics)
        harmonics++;
    return harmonics + 2 == map->count && ambisonic_is_whole_order(harmonics, NORMALISATION_SN3D);
}

/* Masks and speaker tags are often wrong, and a given layout corrects them silently. No writer
 * marks a file as Ambisonics by accident, so overruling that is worth a warning. */
static bool fill_as_told(scene *out, const char *name, const channel_hints *hints, diag *log) {
    const channel_map *stated = hints_best_map(hints, out->track_count);
    const char *stated_field = stated ? channel_map_field_name(stated) : NULL;

    /* The file knows more than the name tells: its matrix, its mixed order or its spare tracks. */
    bool agrees = stated_field && text_same(stated_field, name);
    if (agrees && !leaves_a_pair(stated)) {
        give_reason(out, log, "by {layout} and %s", stated->origin);
        return channel_map_fill_scene(stated, out, log);
    }

    give_reason(out, log, "by {layout}");
    if (!fill_named(out, name, hints, log))
        return false;
    if (stated_field && !agrees)
        diag_warn(log, "{layout %s} is used, although by %s it is %s", name, stated->origin,
                  stated_field);
    else if (stated && stated->obstacle)
        diag_warn(log, "{layout %s} is used, although %s", name, stated->obstacle);
    return true;
}

static bool leave_unused(scene *out, const char *note, diag *log) {
    const char *kept = arena_copy_text(&out->pool, note);
    if (!kept)
        return FAIL_MEMORY(log);

    for (size_t i = 0; i < out->track_count; i++)
        out->tracks[i].note = kept;
    return true;
}

static bool ask_for_layout(scene *out, diag *log) {
    char fitting[256];
    plain_layout_names(out->track_count, fitting, sizeof fitting);

    char note[512];
    if (*fitting)
        dialect_format(log->dialect, note, sizeof note,
                       "nothing says what its %zu channels are, so give {layout} with one of: %s",
                       out->track_count, fitting);
    else
        dialect_format(log->dialect, note, sizeof note,
                       "nothing says what its %zu channels are, and no {layout} has that many; it "
                       "needs ADM metadata",
                       out->track_count);

    give_reason(out, log, "nothing says what its %zu channels are", out->track_count);
    return leave_unused(out, note, log);
}

/* First-order Ambisonics is often kept in a codec for speakers, with nothing to mark it. */
static void warn_of_four_channels(const char *assumed, diag *log) {
    diag_warn(log,
              "its 4 channels are assumed to be %s; if they are Ambisonics give {layout ambix} or "
              "fuma, and otherwise {layout %s}",
              assumed, assumed);
}

static bool fill_by_codec(scene *out, const channel_map *codec, diag *log) {
    size_t count = out->track_count;
    if (count != 4) {
        give_reason(out, log, "%s's order for %zu channel%s", codec->origin, count,
                    count > 1 ? "s" : "");
    } else {
        give_reason(out, log, "assumed from 4 channels, in %s's order", codec->origin);
        warn_of_four_channels("quad", log);
    }
    return channel_map_fill_scene(codec, out, log);
}

static bool fill_by_count(scene *out, const channel_hints *hints, diag *log) {
    static const char *const usual[] = {[1] = "mono", [2] = "stereo", [6] = "5.1", [8] = "7.1"};
    size_t count = out->track_count;

    channel_map codec = hints_codec_map(hints, count, &out->pool);
    if (codec.count > 0)
        return fill_by_codec(out, &codec, log);
    if (count >= COUNT_OF(usual) || !usual[count])
        return ask_for_layout(out, log);

    give_reason(out, log, "assumed from %zu channel%s", count, count > 1 ? "s" : "");
    return fill_named(out, usual[count], hints, log);
}

static bool fill_by_file(scene *out, const channel_hints *hints, diag *log) {
    size_t count = out->track_count;
    if (hints->mark.kind == MARK_RING && plain_layout_fits_ring(count)) {
        out->layout_reason = "by Pinna's own mark";
        return fill_ring(out, log);
    }

    const channel_map *map = hints_best_map(hints, count);
    hints_warn_of_others(hints, map, count, &out->pool, log);
    if (map) {
        give_reason(out, log, "by %s", map->origin);
        if (map->obstacle)
            return leave_unused(out, map->obstacle, log);
        if (count == 4 && hints->is_layout_by_count && map == &hints->maps[HINT_MASK])
            warn_of_four_channels(hints_describe(map, &out->pool), log);
        return channel_map_fill_scene(map, out, log);
    }

    if (!fill_by_count(out, hints, log))
        return false;
    if (out->layout && count > 2 && hints->other_names)
        diag_warn(log, "it is taken as %s, but its tracks' names (%s) are not those of a layout",
                  out->layout, hints->other_names);
    return true;
}

static bool fill_mono(scene *out, const double position[3], diag *log) {
    if (out->track_count != 1)
        return FAIL_INPUT(log, "{position} is for a mono file, and this one has %zu channels",
                          out->track_count);

    place where = place_at(PINNA_SOURCE_OBJECT, (float)position[0], (float)position[1]);
    where.position[2] = (float)position[2];
    place_clamp(&where);

    out->layout = "mono";
    give_reason(out, log, "by {position}");
    scene_use_track(out, 0, "mono", PINNA_TRACK_OBJECT);
    return scene_add_still_track(out, 0, where, 1, log);
}

bool plain_layout_fill(scene *out, const channel_hints *hints, const scene_choices *choices,
                       diag *log) {
    if (choices->programme[0])
        return FAIL_INPUT(log, "it has no ADM metadata, so no programme \"%s\"",
                          choices->programme);
    if (choices->has_position)
        return fill_mono(out, choices->position, log);
    out->needs.ring = hints->mark.ring;
    if (choices->layout[0])
        return fill_as_told(out, choices->layout, hints, log);

    if (!fill_by_file(out, hints, log))
        return false;

    /* Release 1.0 left no mark, so its renders are known only by the name that it gave them. */
    bool is_render = hints->mark.kind == MARK_BINAURAL ||
                     (log->file && text_ends_with(log->file, ".binaural.wav"));
    out->is_earlier_render =
        is_render && out->track_count == 2 && out->tracks[0].type == PINNA_TRACK_BED;
    return true;
}

bool plain_layout_for_engine(scene *out, size_t sources, const scene_choices *choices, diag *log) {
    const layout *entry = layout_named(choices->layout);
    size_t channels = entry ? layout_channels(entry->labels) : sources;
    if (plain_layout_is_ambisonic(choices->layout) && choices->field_channels > 0)
        channels = choices->field_channels;
    if (text_same(choices->layout, "mtb") && choices->microphones > 0)
        channels = choices->microphones;
    if (channels > sources)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{layout %s} has %zu channels, and there are %zu inputs", choices->layout,
                    channels, sources);

    const int no_rate = 0;
    const int64_t unknown_frames = -1;
    if (!scene_init(out, no_rate, unknown_frames, channels, log))
        return false;

    const channel_hints no_hints = {0};
    if (!fill_as_told(out, choices->layout, &no_hints, log))
        return false;
    if (out->pool.failed)
        return FAIL_MEMORY(log);
    return true;
}
