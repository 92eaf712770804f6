/* Starts what only the page needs: the meter, the survey and the loudness match. */
#include "live/session.h"

#include "formats/scene/tracks.h"

/* Live inputs may change their rate, and the trims hardly depend on it. */
enum { NOISE_RATE_HZ = 48000 };

static bool start_survey(live_session *self) {
    const feeder_plan *played = &self->mixer.transport.plan;
    survey_plan plan = {.input = self->input,
                        .player = self->feeder,
                        .start = played->start,
                        .end = played->end,
                        .likely_end = tracks_likely_end(&self->input->audio, played->end)};

    self->desk.survey = survey_start(&plan);
    return self->desk.survey != NULL;
}

/* The session's own model of a file is made again when the rate changes, so it cannot serve. */
static montage_origin origin_of(live_session *self) {
    montage_origin origin = {
        .model = &self->model, .source_count = self->mixer.source_count, .rate_hz = NOISE_RATE_HZ};
    if (self->input) {
        origin.model = &self->input->model;
        origin.rate_hz = self->input->model.rate_hz;
    }
    if (desk_can_seek(&self->desk))
        origin.input = self->input;
    return origin;
}

bool session_start_analysis(live_session *self, diag *log) {
    desk *target = &self->desk;
    self->mixer.tap = &target->meter->tap;

    montage_origin origin = origin_of(self);
    target->matcher = matcher_create(&origin, &target->switcher.playing, target->choices);
    if (!target->matcher)
        return FAIL_MEMORY(log);
    if (origin.input && !start_survey(self))
        return FAIL_MEMORY(log);

    target->is_montage_stale = true;
    desk_set_matching(target, true);
    return true;
}

void session_stop_analysis(live_session *self) {
    matcher_destroy(self->desk.matcher);
    survey_stop(self->desk.survey);
    if (self->desk.meter)
        output_meter_reset(self->desk.meter);
}
