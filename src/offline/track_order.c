#include "offline/track_order.h"

#include "base/numeric.h"
#include "formats/scene/scene_file.h"
#include "pinna/player.h"
#include "scene/public_source.h"

bool track_order_make(track_order *out, arena *pool, const scene *original) {
    size_t most_sources = original->track_count + original->source_count;
    source *sources = ARENA_NEW(pool, source, most_sources);
    out->originals = ARENA_NEW(pool, size_t, most_sources);
    out->tracks = ARENA_NEW(pool, size_t, most_sources);
    if (pool->failed)
        return false;

    for (size_t track = 0; track < original->track_count; track++) {
        out->originals[track] = TRACK_ORDER_NO_SOURCE;
        out->tracks[track] = track;
    }

    size_t count = original->track_count;
    for (size_t i = 0; i < original->source_count; i++) {
        size_t track = original->sources[i].feeds[0].track;
        size_t number = track;
        if (out->originals[track] != TRACK_ORDER_NO_SOURCE) {
            number = count;
            count++;
        }
        sources[number] = original->sources[i];
        out->originals[number] = i;
        out->tracks[number] = track;
    }

    out->model = (scene){.rate_hz = original->rate_hz,
                         .frames = original->frames,
                         .track_count = original->track_count,
                         .tracks = original->tracks,
                         .source_count = count,
                         .sources = sources,
                         .needs = original->needs};
    return true;
}

/* Of the sources that play a track, the first that is heard at that frame, or else the first. */
static bool find_waypoint(const scene *model, size_t track, int64_t frame, waypoint *out) {
    bool is_found = false;
    for (size_t i = 0; i < model->source_count; i++) {
        const source *candidate = &model->sources[i];
        if (candidate->feeds[0].track != track)
            continue;

        waypoint now = timeline_at(&candidate->line, frame);
        if (!is_found || (out->gain == 0 && now.gain != 0))
            *out = now;
        is_found = true;
    }
    return is_found;
}

pinna_status pinna_scene_source_at(const pinna_scene *input, size_t track, int64_t frame,
                                   pinna_source *out) {
    waypoint now;
    pinna_source whole;
    if (!input || frame < 0 ||
        !find_waypoint(&input->model, track, MIN(frame, TIMELINE_FOREVER - 1), &now) ||
        !public_source_of_waypoint(&now, &whole) || !public_source_write(&whole, out))
        return PINNA_ERROR_ARGUMENT;
    return PINNA_OK;
}
