/* The rules of loudness and true peak. */
#include "tools/check/findings/rules.h"

#include "tools/check/meter/gating.h"

static void judge_missing_loudness(finding_list *self) {
    const delivery_profile *profile = self->profile;
    finding item = {.rule = "loudness",
                    .severity =
                        profile_takes_loudness(profile, NAN) ? SEVERITY_WARNING : SEVERITY_ERROR};

    double length_s = (double)self->measures->frames / self->measures->input->model.rate_hz;
    if (length_s < METER_MOMENTARY_S)
        findings_add(self, item, "It is shorter than %g s, and so has no loudness.",
                     METER_MOMENTARY_S);
    else
        findings_add(self, item, "It has no loudness: but for any LFE, all of it is under %g LUFS.",
                     GATING_FLOOR_LUFS);
}

static void judge_loudness(finding_list *self) {
    const delivery_profile *profile = self->profile;
    const meter_reading *judged = &self->measures->judged;
    double lufs = profile_as_shown(judged->integrated_lufs);
    if (!isfinite(lufs)) {
        judge_missing_loudness(self);
        return;
    }
    if (profile_takes_loudness(profile, lufs))
        return;

    finding item = {.rule = "loudness", .severity = SEVERITY_ERROR};
    if (lufs < profile->lowest_lufs) {
        findings_add(self, item, "It is too quiet: %.1f LUFS, where the profile asks for %s.", lufs,
                     profile->loudness_limit);
        return;
    }

    item.has_time = true;
    item.time = (frame_span){judged->loudest_frame, judged->loudest_frame};
    findings_add(self, item,
                 "It is too loud: %.1f LUFS, where the profile asks for %s. It is loudest at %s.",
                 lufs, profile->loudness_limit, findings_timecode(self, judged->loudest_frame));
}

static void judge_peak(finding_list *self) {
    const master_measures *measures = self->measures;
    const meter_reading *judged = &measures->judged;
    if (profile_takes_peak(self->profile, judged->true_peak_dbtp))
        return;

    finding item = {.rule = "true-peak",
                    .severity = SEVERITY_ERROR,
                    .has_time = true,
                    .time = {judged->peak_frame, judged->peak_frame}};
    const char *loudest = "";
    if (measures->has_surround) {
        item.tracks = track_alone(measures->peak_track);
        loudest = findings_words(self, " The loudest there is %s.",
                                 findings_name_track(self, measures->peak_track));
    }

    const char *overs = "";
    if (judged->over_count > 1)
        overs = findings_words(
            self, " The limit is passed %s.",
            findings_when(self, (int64_t)judged->over_count, judged->first_over_frame));

    findings_add(
        self, item, "The true peak is %+.1f dBTP at %s, where the profile asks for %s.%s%s",
        profile_as_shown(judged->true_peak_dbtp), findings_timecode(self, judged->peak_frame),
        self->profile->peak_limit, loudest, overs);
}

/* No profile limits it, and another renderer's ears would give another peak. */
static void judge_binaural_peak(finding_list *self) {
    const meter_reading *binaural = &self->measures->binaural;
    double dbtp = profile_as_shown(binaural->true_peak_dbtp);
    if (!self->measures->has_surround || dbtp <= 0)
        return;

    finding item = {.rule = "binaural-peak",
                    .severity = SEVERITY_NOTE,
                    .has_time = true,
                    .time = {binaural->peak_frame, binaural->peak_frame}};
    findings_add(self, item,
                 "The binaural render peaks at %+.1f dBTP at %s, so it will be limited on "
                 "headphones.",
                 dbtp, findings_timecode(self, binaural->peak_frame));
}

void judge_levels(finding_list *self) {
    judge_loudness(self);
    judge_peak(self);
    judge_binaural_peak(self);
}
