#include "tools/check/survey/unheard.h"

#include "base/numeric.h"

#define LOWEST_LEVEL 0.001F /* -60 dBFS: less is a noise floor, or the end of a tail */

static bool plays_track(const source *player, size_t track) {
    for (size_t i = 0; i < player->feed_count; i++)
        if (player->feeds[i].track == track)
            return true;
    return false;
}

/* What one timeline makes of `frame`. It sets `*end` to where that may change. */
static track_cover cover_of(const timeline *line, int64_t frame, int64_t *end) {
    size_t index = timeline_find(line, 0, frame);
    *end = index < line->count ? line->waypoints[index].start : TIMELINE_FOREVER;
    if (frame < *end)
        return COVER_NO_BLOCK;

    const waypoint *now = &line->waypoints[index];
    if (now->gain == 0) {
        bool is_fading = frame < now->start + now->transition_frames && now[-1].gain != 0;
        *end = timeline_steady_end(line, index, frame);
        return is_fading ? COVER_HEARD : COVER_MUTED;
    }

    const waypoint *last = &line->waypoints[line->count - 1];
    while (now < last && now[1].start == now->end && now[1].gain != 0)
        now++;
    *end = now->end;
    return COVER_HEARD;
}

static void find_cover(unheard_finder *self, const scene *model, size_t track, int64_t frame) {
    self->cover = COVER_NO_BLOCK;
    self->cover_end = TIMELINE_FOREVER;

    for (size_t i = 0; i < model->source_count; i++) {
        if (!plays_track(&model->sources[i], track))
            continue;

        int64_t end = 0;
        track_cover cover = cover_of(&model->sources[i].line, frame, &end);
        if (cover == COVER_HEARD) {
            self->cover = cover;
            self->cover_end = end;
            return;
        }
        self->cover = MAX(self->cover, cover);
        self->cover_end = MIN(self->cover_end, end);
    }
}

static void note_sound(unheard_sound *sound, const track_piece *piece, frame_span span) {
    float peak = 0;
    for (int64_t frame = span.start; frame < span.end; frame++)
        peak = MAX(peak, fabsf(piece->samples[frame - piece->first]));
    if (peak < LOWEST_LEVEL)
        return;

    occurrences_add(&sound->when, span.start, span.end);
    sound->peak = MAX(sound->peak, peak);
}

void unheard_add(unheard_finder *self, const scene *model, size_t track, const track_piece *piece) {
    if (piece->peak < LOWEST_LEVEL)
        return;

    int64_t piece_end = piece->first + (int64_t)piece->frames;
    for (int64_t frame = piece->first; frame < piece_end; frame = self->cover_end) {
        if (frame >= self->cover_end)
            find_cover(self, model, track, frame);

        frame_span span = {.start = frame, .end = MIN(self->cover_end, piece_end)};
        if (self->cover != COVER_HEARD)
            note_sound(&self->found[self->cover], piece, span);
    }
}
