#include "io/plain_layout.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "io/plain_ambisonic.h"
#include "scene/layout.h"

enum { NAMED_BITS = 18 };

static bool is_ambisonic(const char *name) {
    return text_same(name, "ambix") || text_same(name, "fuma");
}

static bool is_ring(size_t channels) {
    return channels >= LIMIT_FEWEST_MICROPHONES && channels <= LIMIT_MICROPHONES;
}

bool plain_layout_exists(const char *name) {
    return is_ambisonic(name) || text_same(name, "mtb") || layout_named(name);
}

void plain_layout_names(size_t channels, char *out, size_t size) {
    size_t used = 0;
    const layout *entry = NULL;
    *out = '\0';
    for (size_t i = 0; (entry = layout_at(i)) && used < size; i++)
        if (!channels || layout_channels(entry->labels) == channels)
            used += text_format(out + used, size - used, "%s%s", used ? ", " : "", entry->name);
    if (used < size && (!channels || plain_ambisonic_fits(channels, false)))
        used += text_format(out + used, size - used, "%sambix%s", used ? ", " : "",
                            !channels || plain_ambisonic_fits(channels, true) ? ", fuma" : "");
    if (used < size && (!channels || is_ring(channels)))
        text_format(out + used, size - used, "%smtb", used ? ", " : "");
}

static bool fill_ring(scene *out, diag *log) {
    if (!is_ring(out->track_count))
        return FAIL_INPUT(
            log,
            "it has too %s channels for an MTB ring: %zu, where that needs %d to %d microphones",
            out->track_count > LIMIT_MICROPHONES ? "many" : "few", out->track_count,
            LIMIT_FEWEST_MICROPHONES, LIMIT_MICROPHONES);
    out->layout = "mtb";
    out->needs.microphones = out->track_count;
    for (uint32_t track = 0; track < out->track_count; track++) {
        char name[24];
        place where = {.kind = PLACE_MICROPHONE, .channel = (uint16_t)track};
        text_format(name, sizeof name, "Microphone %u", track + 1);
        scene_use_track(out, track, name, PINNA_TRACK_MICROPHONE);
        if (!scene_add_source(out, &(feed){track, 1}, 1, timeline_constant(&out->pool, where, 1),
                              log))
            return false;
    }
    return true;
}

/* A mask names speakers and gives no angles. A lone pair of surrounds stands at 110 degrees. */
static void labels_of_mask(uint32_t mask, char *out, size_t size) {
    const char *labels[NAMED_BITS] = {"M+030", "M-030", "M+000", "LFE",   "M+135", "M-135",
                                      "M+022", "M-022", "M+180", "M+090", "M-090", "T+000",
                                      "U+045", "U+000", "U-045", "U+135", "U+180", "U-135"};
    if (mask == 0x33) {
        text_format(out, size, "%s", layout_named("quad")->labels);
        return;
    }
    if (!(mask & 0x30) || !(mask & 0x600)) {
        labels[4] = labels[9] = "M+110";
        labels[5] = labels[10] = "M-110";
        labels[12] = "U+030";
        labels[14] = "U-030";
        labels[15] = "U+110";
        labels[17] = "U-110";
    }
    size_t used = 0;
    for (size_t bit = 0; bit < NAMED_BITS; bit++)
        if (mask >> bit & 1)
            used += text_format(out + used, size - used, "%s%s", used ? " " : "", labels[bit]);
}

static const char *in_container_order(const layout *entry, const channel_hints *hints) {
    static const layout vorbis[] = {{"3.0", "M+030 M+000 M-030"},
                                    {"5.0", "M+030 M+000 M-030 M+110 M-110"},
                                    {"5.1", "M+030 M+000 M-030 M+110 M-110 LFE"},
                                    {"6.1", "M+030 M+000 M-030 M+110 M-110 M+180 LFE"},
                                    {"7.1", "M+030 M+000 M-030 M+090 M-090 M+135 M-135 LFE"}};
    for (size_t i = 0; hints->vorbis_order && i < COUNT_OF(vorbis); i++)
        if (!strcmp(entry->name, vorbis[i].name))
            return vorbis[i].labels;
    return entry->labels;
}

static bool fill_named(scene *out, const char *name, const channel_hints *hints, diag *log) {
    const layout *entry = layout_named(name);
    if (text_same(name, "mtb"))
        return fill_ring(out, log);
    if (!entry)
        return plain_ambisonic_fill(out, text_same(name, "fuma"),
                                    hints->labels && text_same(name, hints->labels), log);
    char fitting[256];
    plain_layout_names(out->track_count, fitting, sizeof fitting);
    if (layout_channels(entry->labels) != out->track_count)
        return FAIL_INPUT(log, "--layout %s has %zu channels and the file has %zu, which fits %s",
                          entry->name, layout_channels(entry->labels), out->track_count,
                          *fitting ? fitting : "no layout");
    out->layout = entry->name;
    return layout_fill_scene(out, in_container_order(entry, hints), log);
}

static bool note_unused(scene *out, const char *note, diag *log) {
    const char *kept = arena_copy_text(&out->pool, note);
    for (size_t i = 0; kept && i < out->track_count; i++)
        if (out->tracks[i].type == PINNA_TRACK_UNUSED)
            out->tracks[i].note = kept;
    return kept || FAIL_MEMORY(log);
}

static bool fill_by_count(scene *out, const channel_hints *hints, diag *log) {
    static const char *const usual[] = {[1] = "mono", [2] = "stereo", [6] = "5.1", [8] = "7.1"};
    size_t count = out->track_count;
    if (count < COUNT_OF(usual) && usual[count] && !hints->unknown_order)
        return fill_named(out, usual[count], hints, log);
    char fitting[256], note[512];
    plain_layout_names(count, fitting, sizeof fitting);
    text_format(note, sizeof note, "nothing says what its %zu channels are, %s%s", count,
                *fitting ? "so give --layout with one of: "
                         : "and no --layout has that many; it needs ADM metadata",
                fitting);
    return note_unused(out, note, log);
}

static bool fill_by_file(scene *out, const channel_hints *hints, diag *log) {
    char from_mask[128] = "";
    labels_of_mask(hints->mask, from_mask, sizeof from_mask);
    const char *labels = hints->labels ? hints->labels : from_mask;
    if (is_ambisonic(labels))
        return fill_named(out, labels, hints, log);
    size_t named = layout_channels(labels);
    /* Mono files are often marked "front left", and are not meant for one side. */
    if (named != out->track_count || named == 1) {
        if (named && out->track_count > 1)
            diag_warn(log, "its channel mask names %zu speakers for %zu channels, and is ignored",
                      named, out->track_count);
        out->layout_is_assumed = out->track_count > 2;
        return fill_by_count(out, hints, log);
    }
    out->layout = "as the file names it";
    return layout_fill_scene(out, labels, log);
}

static bool fill_mono(scene *out, const double position[3], diag *log) {
    if (out->track_count != 1)
        return FAIL_INPUT(log, "--position is for a mono file, and this one has %zu channels",
                          out->track_count);
    place where = place_at(PINNA_SOURCE_OBJECT, (float)position[0], (float)position[1]);
    where.position[2] = (float)position[2];
    place_clamp(&where);
    out->layout = "mono";
    scene_use_track(out, 0, "mono", PINNA_TRACK_OBJECT);
    return scene_add_source(out, &(feed){0, 1}, 1, timeline_constant(&out->pool, where, 1), log);
}

bool plain_layout_fill(scene *out, const channel_hints *hints, const pinna_settings *settings,
                       diag *log) {
    if (settings->programme[0])
        return FAIL_INPUT(log, "it has no ADM metadata, so no programme \"%s\"",
                          settings->programme);
    if (!isnan(settings->position[0]))
        return fill_mono(out, settings->position, log);
    if (settings->layout[0])
        return fill_named(out, settings->layout, hints, log);
    return fill_by_file(out, hints, log);
}

bool plain_layout_for_engine(scene *out, size_t sources, const pinna_settings *settings,
                             diag *log) {
    const layout *entry = layout_named(settings->layout);
    size_t channels = entry ? layout_channels(entry->labels) : sources;
    if (is_ambisonic(settings->layout) && settings_was_given(settings, "order"))
        channels = (size_t)((settings->order + 1) * (settings->order + 1));
    if (text_same(settings->layout, "mtb") && settings_was_given(settings, "microphones"))
        channels = (size_t)settings->microphones;
    if (channels > sources)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "--layout %s has %zu channels, and there are %zu inputs", settings->layout,
                    channels, sources);
    return scene_init(out, 0, -1, channels, log) &&
           fill_named(out, settings->layout, &(channel_hints){0}, log);
}
