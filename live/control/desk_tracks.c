/* The desk's tracks, and how they map to the engine's sources. */
#include "live/control/desk.h"

#define FADER_GLIDE_S 0.015

static void init_track(desk_track *track, const scene *model, size_t index) {
    *track = (desk_track){.gain = 1, .reference_distance = 1};

    if (index < model->track_count) {
        text_format(track->name, sizeof track->name, "%s", model->tracks[index].name);
        track->type = model->tracks[index].type;
        track->source = NO_SOURCE;
    } else {
        text_format(track->name, sizeof track->name, "Input %zu", index + 1);
        track->type = PINNA_TRACK_OBJECT;
        track->source = index;
    }
}

size_t desk_track_of_source(const desk *self, size_t source_index) {
    if (source_index >= self->model->source_count)
        return source_index;
    return self->model->sources[source_index].feeds[0].track;
}

bool desk_make_tracks(desk *self, arena *pool, size_t track_count) {
    self->track_count = track_count;
    self->tracks = ARENA_NEW(pool, desk_track, track_count);
    if (!self->tracks)
        return false;

    for (size_t i = 0; i < track_count; i++)
        init_track(&self->tracks[i], self->model, i);

    for (size_t i = 0; i < self->model->source_count; i++) {
        desk_track *track = &self->tracks[desk_track_of_source(self, i)];
        if (track->source == NO_SOURCE)
            track->source = i;
    }
    return true;
}

waypoint desk_track_waypoint(const desk *self, size_t index) {
    const desk_track *track = &self->tracks[index];
    if (track->is_steered)
        return (waypoint){.place = track->where, .gain = track->held_gain};

    if (track->source < self->model->source_count) {
        int64_t position = atomic_load(&self->mixer->transport.position);
        return timeline_at(&self->model->sources[track->source].line, position);
    }

    /* A live object stands straight ahead until it is steered. */
    return (waypoint){.place = place_at(PINNA_SOURCE_OBJECT, 0, 0),
                      .gain = track->source == NO_SOURCE ? 0 : 1};
}

bool desk_track_is_heard(const desk *self, size_t index) {
    const desk_track *track = &self->tracks[index];
    return !track->is_muted && (track->is_soloed || !self->has_solo);
}

void desk_post_gains(desk *self) {
    self->has_solo = false;
    for (size_t i = 0; i < self->track_count; i++)
        if (self->tracks[i].is_soloed)
            self->has_solo = true;

    for (size_t i = 0; i < self->mixer->source_count; i++) {
        size_t track = desk_track_of_source(self, i);
        double gain = desk_track_is_heard(self, track) ? self->tracks[track].gain : 0;
        pinna_engine_set_gain(self->mixer->engine, i, gain, FADER_GLIDE_S);
    }

    self->hearing_changes++;
    self->sound_version++;
    self->is_montage_stale = true;
}

void desk_set_solos_and_mutes(desk *self, const track_set *solos, const track_set *mutes) {
    for (size_t i = 0; i < self->track_count; i++) {
        if (solos)
            self->tracks[i].is_soloed = solos->has[i];
        if (mutes)
            self->tracks[i].is_muted = mutes->has[i];
    }
    desk_post_gains(self);
}

/* Adds all of a source's tracks if any is there. Returns whether that has added one. */
static bool link_feeds(track_set *linked, const source *mixed) {
    size_t present_count = 0;
    for (size_t i = 0; i < mixed->feed_count; i++)
        if (linked->has[mixed->feeds[i].track])
            present_count++;
    if (present_count == 0 || present_count == mixed->feed_count)
        return false;

    for (size_t i = 0; i < mixed->feed_count; i++)
        linked->has[mixed->feeds[i].track] = true;
    return true;
}

track_set desk_linked_tracks(const desk *self, size_t index) {
    track_set linked = {0};
    linked.has[index] = true;

    bool has_grown = true;
    while (has_grown) {
        has_grown = false;
        for (size_t i = 0; i < self->model->source_count; i++)
            if (link_feeds(&linked, &self->model->sources[i]))
                has_grown = true;
    }
    return linked;
}

bool desk_track_is_silent(const desk *self, size_t index) {
    if (self->survey)
        return survey_is_silent(self->survey, index);
    return !self->tracks[index].has_sounded;
}

static void note_sound(desk *self, const source *input, size_t track) {
    self->tracks[track].has_sounded = true;
    for (size_t i = 0; input && i < input->feed_count; i++)
        self->tracks[input->feeds[i].track].has_sounded = true;
    self->is_montage_stale = true;
}

void desk_poll_tracks(desk *self) {
    if (self->survey) {
        bool is_finished = survey_progress_of(self->survey).stage == SURVEY_FINISHED;
        if (is_finished && !self->is_surveyed)
            self->is_montage_stale = true;
        self->is_surveyed = is_finished;
        return;
    }

    for (size_t i = 0; i < self->mixer->source_count; i++) {
        size_t track = desk_track_of_source(self, i);
        bool sounds = atomic_load(&self->mixer->sources[i].peak) >= SURVEY_SILENT_PEAK;
        if (sounds && !self->tracks[track].has_sounded)
            note_sound(self, i < self->model->source_count ? &self->model->sources[i] : NULL,
                       track);
    }
}
