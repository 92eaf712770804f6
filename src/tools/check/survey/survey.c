#include "tools/check/survey/survey.h"

#define FIRST_COLUMN_S 0.1

/* A silence is abrupt if the piece before it reaches -40 dBFS. */
#define ABRUPT_LEVEL 0.01F

bool survey_init(survey *self, arena *pool, const kernels *cpu, const scene *model) {
    size_t count = model->track_count;
    *self = (survey){.model = model, .cpu = cpu, .tracks = ARENA_NEW(pool, track_survey, count)};
    fingerprint *prints = ARENA_NEW(pool, fingerprint, count);
    int64_t column_frames = llround(FIRST_COLUMN_S * model->rate_hz);
    if (!history_init(&self->activity, pool, count, column_frames) || pool->failed)
        return false;

    for (size_t i = 0; i < count; i++) {
        track_survey *track = &self->tracks[i];
        track->print = &prints[i];
        if (model->tracks[i].type == PINNA_TRACK_LFE)
            track->treble = ARENA_NEW(pool, lfe_treble, 1);
        if (track->treble)
            lfe_treble_init(track->treble, model->rate_hz);
    }
    return !pool->failed;
}

void survey_begin_piece(survey *self, int64_t first, size_t frames) {
    self->print_step = fingerprint_step_at(first, frames);
}

void survey_add(survey *self, size_t index, const track_piece *piece) {
    track_survey *track = &self->tracks[index];
    dropouts_add(&track->dropouts, piece, self->model->rate_hz);
    if (track->treble && (piece->samples || track->peak > 0))
        lfe_treble_add(track->treble, piece);
    if (!piece->samples)
        return;

    track->peak = MAX(track->peak, piece->peak);
    if (piece->peak > ACTIVE_LEVEL)
        occurrences_add(&track->active, piece->first, piece->first + (int64_t)piece->frames);

    clips_add(&track->clips, piece);
    unheard_add(&track->unheard, self->model, index, piece);
    fingerprint_add(track->print, self->cpu, &self->print_step, piece);
}

static void note_activity(survey *self, float peak, int64_t first, size_t frames) {
    double silent_s = (double)(first - self->active.end) / self->model->rate_hz;
    bool is_abrupt = self->last_peak >= ABRUPT_LEVEL && silent_s > DROPOUT_LONGEST_S;
    if (self->active.count > 0 && (is_abrupt || silent_s >= SURVEY_LONG_GAP_S))
        occurrences_add(&self->gaps, self->active.end, first);

    occurrences_add(&self->active, first, first + (int64_t)frames);
    self->last_peak = peak;
}

void survey_end_piece(survey *self, const float *peaks, int64_t first, size_t frames) {
    float rendered_peak = 0;
    for (size_t i = 0; i < self->model->track_count; i++)
        if (self->model->tracks[i].type != PINNA_TRACK_UNUSED)
            rendered_peak = MAX(rendered_peak, peaks[i]);

    history_note(&self->activity, first, peaks);
    if (rendered_peak > ACTIVE_LEVEL)
        note_activity(self, rendered_peak, first, frames);
}

void survey_finish(survey *self) {
    for (size_t i = 0; i < self->model->track_count; i++) {
        track_survey *track = &self->tracks[i];
        if (track->peak == 0)
            continue;

        track->print_length = fingerprint_finish(track->print);
        if (track->treble)
            track->treble_share = lfe_treble_finish(track->treble);
    }
}
