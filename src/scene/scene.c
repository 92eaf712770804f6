#include "scene/scene.h"

#include <string.h>

#include "base/limits.h"
#include "scene/track_set.h"

bool scene_init(scene *self, int rate_hz, int64_t frames, size_t track_count, diag *log) {
    *self = (scene){.rate_hz = rate_hz, .frames = frames, .track_count = track_count};
    self->tracks = ARENA_NEW(&self->pool, pinna_track, track_count);
    if (!self->tracks)
        return FAIL_MEMORY(log);
    for (size_t i = 0; i < track_count; i++)
        self->tracks[i] = (pinna_track){.name = "", .note = ""};
    return true;
}

bool scene_add_source(scene *self, const feed *feeds, size_t feed_count, timeline line, diag *log) {
    if (self->source_count == LIMIT_SOURCES)
        return FAIL_INPUT(log, "it has more sources than the limit of %d", LIMIT_SOURCES);

    source *sources = arena_grow(&self->pool, self->sources, self->source_count, sizeof *sources);
    if (!sources)
        return FAIL_MEMORY(log);
    self->sources = sources;

    /* A timeline has no array of waypoints only if the caller's allocation of it failed. */
    feed *copy = ARENA_NEW(&self->pool, feed, feed_count);
    if (!copy || !line.waypoints)
        return FAIL_MEMORY(log);
    memcpy(copy, feeds, feed_count * sizeof *copy);

    sources[self->source_count] = (source){.feeds = copy, .feed_count = feed_count, .line = line};
    self->source_count++;
    return true;
}

bool scene_add_still_track(scene *self, uint32_t track, place where, float gain, diag *log) {
    feed whole = {.track = track, .gain = 1};
    return scene_add_source(self, &whole, 1, timeline_constant(&self->pool, where, gain), log);
}

void scene_use_track(scene *self, size_t track, const char *name, pinna_track_type type) {
    pinna_track *entry = &self->tracks[track];
    if (entry->type != PINNA_TRACK_UNUSED)
        return;
    const char *copy = arena_copy_text(&self->pool, name);
    entry->name = copy ? copy : "";
    entry->note = "";
    entry->type = type;
}

bool scene_track_has_modes(const scene *self, size_t track) {
    if (track >= self->track_count)
        return true;

    pinna_track_type type = self->tracks[track].type;
    return type == PINNA_TRACK_OBJECT || type == PINNA_TRACK_BED || type == PINNA_TRACK_MATRIX;
}

static track_set left_out_for(const scene *self, const char *note) {
    track_set tracks = {0};
    for (size_t i = 0; i < self->track_count; i++)
        tracks.has[i] =
            self->tracks[i].type == PINNA_TRACK_UNUSED && strcmp(self->tracks[i].note, note) == 0;
    return tracks;
}

void scene_warn_unused(const scene *self, diag *log) {
    track_set named = {0};
    for (size_t i = 0; i < self->track_count; i++) {
        const pinna_track *track = &self->tracks[i];
        if (track->type != PINNA_TRACK_UNUSED || named.has[i])
            continue;

        track_set alike = left_out_for(self, track->note);
        char name[TRACK_SET_NAME_BYTES];
        diag_warn(log, "%s %s not rendered: %s", track_set_name(&alike, name),
                  track_set_count(&alike) == 1 ? "is" : "are", track->note);

        for (size_t other = i; other < self->track_count; other++)
            if (alike.has[other])
                named.has[other] = true;
    }
}

const char *scene_track_type_name(pinna_track_type type) {
    static const char *const names[] = {"unused",    "object",   "bed",    "lfe",
                                        "ambisonic", "binaural", "matrix", "microphone"};
    return names[type];
}

const char *scene_mode_name(pinna_binaural_mode mode) {
    static const char *const names[] = {"unset", "off", "near", "mid", "far"};
    return names[mode];
}
