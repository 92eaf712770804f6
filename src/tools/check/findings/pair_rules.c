/* The rule of duplicated tracks.
 *
 * Panning puts one sound on several channels of a bed, a sound field or a matrix, which is no
 * fault. So two channels of a bed count only at the same level, and the others not at all. */
#include "tools/check/findings/rules.h"

#define SAME_LEVEL_DB 0.05
#define SAME_PLACE 0.01F

/* Any two clicks on one sample are alike. */
#define SHORTEST_SOUND_S 0.1

/* Of the first source that plays the track; NULL if none does. */
static const timeline *timeline_of_track(const scene *model, size_t track) {
    for (size_t i = 0; i < model->source_count; i++)
        if (model->sources[i].feeds[0].track == track && model->sources[i].line.count > 0)
            return &model->sources[i].line;
    return NULL;
}

static bool is_off_centre(const place *where) {
    return fabsf(place_in_cube(where).x) > SAME_PLACE;
}

static bool are_mirrored(const place *first, const place *second) {
    vec3 mirrored = place_in_cube(first);
    mirrored.x = -mirrored.x;
    return vec3_length(vec3_sub(mirrored, place_in_cube(second))) < SAME_PLACE;
}

bool tracks_are_a_pair(const scene *model, size_t a, size_t b) {
    pinna_track_type type = model->tracks[a].type;
    if (type != model->tracks[b].type || (type != PINNA_TRACK_BED && type != PINNA_TRACK_BINAURAL))
        return false;

    const timeline *first_line = timeline_of_track(model, a);
    const timeline *second_line = timeline_of_track(model, b);
    if (!first_line || !second_line)
        return false;

    const place *first = &first_line->waypoints[0].place;
    const place *second = &second_line->waypoints[0].place;
    if (type == PINNA_TRACK_BINAURAL)
        return first->kind != second->kind;
    return is_off_centre(first) && are_mirrored(first, second);
}

/* A stereo track of a session becomes two objects, on neighbouring tracks, that mirror each other
 * throughout. */
static bool are_a_stereo_object(const scene *model, size_t a, size_t b) {
    if (b != a + 1 || model->tracks[a].type != PINNA_TRACK_OBJECT ||
        model->tracks[b].type != PINNA_TRACK_OBJECT)
        return false;

    const timeline *first = timeline_of_track(model, a);
    const timeline *second = timeline_of_track(model, b);
    if (!first || !second || first->count != second->count)
        return false;

    bool has_width = false;
    for (size_t i = 0; i < first->count; i++) {
        const waypoint *one = &first->waypoints[i];
        const waypoint *other = &second->waypoints[i];
        if (one->start != other->start || !are_mirrored(&one->place, &other->place))
            return false;
        if (is_off_centre(&one->place))
            has_width = true;
    }
    return has_width;
}

static bool can_be_a_copy(const survey *tracks, size_t track) {
    pinna_track_type type = tracks->model->tracks[track].type;
    double active_s = (double)tracks->tracks[track].active.frames / tracks->model->rate_hz;
    return type != PINNA_TRACK_UNUSED && type != PINNA_TRACK_AMBISONIC &&
           type != PINNA_TRACK_MATRIX && active_s >= SHORTEST_SOUND_S &&
           tracks->tracks[track].print_length > 0;
}

static double level_db_of_copy(const survey *tracks, size_t original, size_t copy) {
    return 20 * log10(tracks->tracks[copy].print_length / tracks->tracks[original].print_length);
}

/* 1 for a copy, -1 for an inverted one, and otherwise 0. */
static int polarity_of_copy(const survey *tracks, size_t original, size_t copy) {
    const pinna_track *kinds = tracks->model->tracks;
    bool has_object =
        kinds[original].type == PINNA_TRACK_OBJECT || kinds[copy].type == PINNA_TRACK_OBJECT;
    if (!has_object && fabs(level_db_of_copy(tracks, original, copy)) >= SAME_LEVEL_DB)
        return 0;
    return fingerprint_match(tracks->tracks[original].print, tracks->tracks[copy].print);
}

static void tell_of_two(finding_list *self, finding item, size_t original, size_t copy) {
    const survey *tracks = &self->measures->tracks;
    bool is_inverted = polarity_of_copy(tracks, original, copy) < 0;
    double level_db = level_db_of_copy(tracks, original, copy);
    bool is_pair = tracks_are_a_pair(tracks->model, original, copy) ||
                   are_a_stereo_object(tracks->model, original, copy);
    if (is_pair && !is_inverted && fabs(level_db) < SAME_LEVEL_DB) {
        item.severity = SEVERITY_NOTE;
        findings_add(self, item, "%s is a duplicate of %s, so that pair is mono.",
                     findings_name_track(self, copy), findings_name_track(self, original));
        return;
    }

    const char *level = "";
    if (fabs(level_db) >= SAME_LEVEL_DB)
        level =
            findings_words(self, ", %.1f dB %s", fabs(level_db), level_db < 0 ? "lower" : "higher");
    findings_add(self, item, "%s is a duplicate of %s%s%s.", findings_name_track(self, copy),
                 findings_name_track(self, original), level,
                 is_inverted ? ", with its polarity inverted" : "");
}

static void tell_of_copies(finding_list *self, size_t original, const track_set *copies) {
    finding item = {.rule = "duplicate",
                    .severity = SEVERITY_WARNING,
                    .tracks = *copies,
                    .has_time = true,
                    .time = self->measures->tracks.tracks[original].active.first};
    item.tracks.has[original] = true;

    if (track_set_count(copies) == 1)
        tell_of_two(self, item, original, track_set_end(copies) - 1);
    else
        findings_add(self, item, "%s are duplicates of %s.", findings_name_tracks(self, copies),
                     findings_name_track(self, original));
}

void judge_duplicates(finding_list *self) {
    const survey *tracks = &self->measures->tracks;
    size_t count = tracks->model->track_count;
    track_set untold = {0};
    for (size_t i = 0; i < count; i++)
        untold.has[i] = can_be_a_copy(tracks, i);

    for (size_t original = 0; original < count; original++) {
        if (!untold.has[original])
            continue;

        track_set copies = {0};
        for (size_t i = original + 1; i < count; i++) {
            if (untold.has[i] && polarity_of_copy(tracks, original, i) != 0) {
                copies.has[i] = true;
                untold.has[i] = false;
            }
        }
        if (track_set_count(&copies) > 0)
            tell_of_copies(self, original, &copies);
    }
}
