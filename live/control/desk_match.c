/* Keeps what the desk plays at the loudness of the sound that it began with.
 *
 * A change of sound waits for its measurement, and its trim is built into its engine, so that the
 * level does not move in the cross-fade. The mixer adds the rest: what the blend needs, and the
 * little that changes when a solo or a loop region changes what is measured. The trim never follows
 * the signal, so it cannot pump. */
#include "base/numeric.h"
#include "live/control/desk.h"

/* What stands for the programme where its length is not known. */
#define ENDLESS_STRETCH_S 60.0

static bool has_any_sounded(const desk *self) {
    for (size_t i = 0; i < self->track_count; i++)
        if (self->tracks[i].has_sounded && desk_track_is_heard(self, i))
            return true;
    return false;
}

/* Noise goes into the inputs that are in use, as when a stereo player feeds a sink of 7.1. It would
 * be no likeness of an LFE. */
static bool takes_noise(const desk *self, size_t index, bool has_any) {
    const desk_track *track = &self->tracks[index];
    return track->type != PINNA_TRACK_LFE && (track->has_sounded || !has_any);
}

static montage_stretch stretch_of(const desk *self, int rate_hz) {
    if (self->region.end > self->region.start)
        return (montage_stretch){.start = self->region.start, .end = self->region.end};

    double end_s = self->end_s >= 0 ? self->end_s : self->start_s + ENDLESS_STRETCH_S;
    int64_t start = llround(self->start_s * rate_hz);
    return (montage_stretch){.start = start, .end = MAX(llround(end_s * rate_hz), start + 1)};
}

static void plan_montage(desk *self) {
    const montage_origin *origin = matcher_origin(self->matcher);
    montage_plan *plan = matcher_draft(self->matcher);

    bool has_any = has_any_sounded(self);
    bool heard_tracks[LIMIT_TRACKS];
    for (size_t i = 0; i < self->track_count; i++) {
        heard_tracks[i] = desk_track_is_heard(self, i);
        if (!origin->input && !takes_noise(self, i, has_any))
            heard_tracks[i] = false;
    }
    for (size_t i = 0; i < origin->source_count; i++)
        plan->sources[i].is_heard = heard_tracks[desk_track_of_source(self, i)];

    montage_stretch stretch = stretch_of(self, origin->rate_hz);
    stretch.heard_tracks = heard_tracks;
    if (self->is_surveyed)
        stretch.overview = self->survey;
    montage_choose_passages(plan, origin, &stretch);

    matcher_adopt_draft(self->matcher);
    self->is_montage_stale = false;
}

/* To follow every move would be to measure without end, so places are noted when a sound is. */
static void note_steered_places(desk *self) {
    montage_plan *plan = matcher_draft(self->matcher);

    for (size_t i = 0; i < self->track_count; i++) {
        const desk_track *track = &self->tracks[i];
        if (!track->is_steered)
            continue;

        plan->sources[track->source].is_steered = true;
        plan->sources[track->source].where = track->where;
        self->is_montage_stale = true;
    }
}

void desk_match_new_sound(desk *self) {
    if (!self->matcher)
        return;

    note_steered_places(self);
    plan_montage(self);

    /* A stale trim would be put right while it is heard. */
    const pinna_settings *wanted = &self->switcher.wanted;
    bool is_playing = choices_agree(self->choices, wanted, &self->switcher.playing);
    if (!is_playing && matcher_state(self->matcher, wanted) == MATCH_STALE)
        matcher_forget(self->matcher, wanted);
}

static bool is_reference(const desk *self, const pinna_settings *sound, double blend) {
    const pinna_settings *reference = matcher_reference(self->matcher);
    return blend == reference->blend && choices_agree(self->choices, sound, reference);
}

/* The reference needs no trim. It is measured once, so that the blend can be moved at any time. */
static bool needs_measuring(const desk *self, const pinna_settings *sound, double blend) {
    match_state state = matcher_state(self->matcher, sound);
    if (state == MATCH_STALE)
        return !is_reference(self, sound, blend);
    return state == MATCH_UNKNOWN;
}

/* NULL if all that may soon be heard is known. */
static const pinna_settings *next_to_measure(const desk *self) {
    if (needs_measuring(self, &self->switcher.wanted, self->blend))
        return &self->switcher.wanted;
    if (self->has_other_slot && needs_measuring(self, &self->other_sound, self->other_blend))
        return &self->other_sound;
    return NULL;
}

void desk_prepare_match(desk *self) {
    switcher *changes = &self->switcher;
    changes->is_held = false;
    changes->wanted_trim = (sound_trim){0};
    if (!self->is_matching)
        return;

    if (self->is_montage_stale)
        plan_montage(self);
    if (matcher_poll(self->matcher))
        self->sound_version++; /* /sound gives each slot's trim */

    const pinna_settings *next = next_to_measure(self);
    if (next)
        matcher_measure(self->matcher, next);

    changes->is_held = matcher_state(self->matcher, &changes->wanted) == MATCH_UNKNOWN;
    changes->wanted_trim.is_matched = true;
    matcher_trim(self->matcher, &changes->wanted, matcher_reference(self->matcher)->blend,
                 &changes->wanted_trim.gain_db);
}

void desk_post_trim(desk *self) {
    const switcher *changes = &self->switcher;
    double trim_db = changes->playing_trim.gain_db;
    double measured_db = 0;
    if (changes->playing_trim.is_matched &&
        matcher_trim(self->matcher, &changes->playing, self->heard_blend, &measured_db))
        trim_db = measured_db;

    if (trim_db != self->trim_db)
        self->sound_version++;
    self->trim_db = trim_db;
    atomic_store(&self->mixer->trim, (float)gain_of_db(trim_db - changes->playing_trim.gain_db));
}

bool desk_set_matching(desk *self, bool is_on) {
    if (!self->matcher)
        return false;
    if (is_on == self->is_matching)
        return true;
    self->is_matching = is_on;
    self->sound_version++;

    /* The reference has no trim built into it, and so needs no new engine. */
    switcher *changes = &self->switcher;
    if (!switcher_is_preparing(&self->switcher) &&
        choices_agree(self->choices, &changes->playing, matcher_reference(self->matcher)))
        changes->playing_trim.is_matched = is_on;
    else
        switcher_ask(changes);
    return true;
}

desk_match desk_match_of(const desk *self) {
    if (!self->is_matching)
        return DESK_MATCH_OFF;
    if (next_to_measure(self))
        return DESK_MATCH_MEASURING;

    const switcher *changes = &self->switcher;
    if (is_reference(self, &changes->wanted, self->blend))
        return DESK_MATCH_HOLDS;

    double trim_db = 0;
    bool is_measured = matcher_trim(self->matcher, &changes->wanted, self->blend, &trim_db);
    bool is_applied = changes->playing_trim.is_matched || switcher_is_preparing(&self->switcher);
    if (is_measured && is_applied && fabs(trim_db) < MATCHER_LARGEST_TRIM_DB)
        return DESK_MATCH_HOLDS;
    return DESK_MATCH_FAILS;
}
