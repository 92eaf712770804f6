/* The rules of silence: of the whole master, of stretches of it, and of whole tracks. */
#include "tools/check/findings/rules.h"

/* With no loudness and no higher peak than this, a master holds only dither or a noise floor. */
#define SILENT_PEAK_DBTP (-60.0)

/* Silence at an end is usual, unless it is this long, or a long gap and this part of the whole. */
#define LONG_END_S 10.0
#define LONG_END_FRACTION 0.25

void judge_whole_silence(finding_list *self) {
    const master_measures *measures = self->measures;
    const meter_reading *judged = &measures->judged;
    self->is_silent =
        !isfinite(judged->integrated_lufs) && judged->true_peak_dbtp < SILENT_PEAK_DBTP;
    if (!self->is_silent)
        return;

    float peak = 0;
    for (size_t i = 0; i < measures->input->model.track_count; i++)
        peak = fmaxf(peak, measures->tracks.tracks[i].peak);
    double peak_dbfs = 20 * log10((double)peak);

    const char *cause = "its metadata lets none of its sound be heard";
    if (measures->frames == 0)
        cause = "it holds no audio";
    else if (peak == 0)
        cause = "every sample of every track is 0";
    else if (peak_dbfs < SILENT_PEAK_DBTP)
        cause = findings_words(self, "no track peaks above %.0f dBFS", ceil(peak_dbfs));

    finding item = {.rule = "silence",
                    .severity = SEVERITY_ERROR,
                    .has_time = true,
                    .time = {0, measures->frames}};
    findings_add(self, item, "It is silent from start to end: %s.", cause);
}

static bool is_long_end(const finding_list *self, frame_span silence) {
    double frames = (double)(silence.end - silence.start);
    double length_s = frames / self->measures->input->model.rate_hz;
    bool is_large_part = frames >= LONG_END_FRACTION * (double)self->measures->frames;
    return length_s >= LONG_END_S || (length_s >= SURVEY_LONG_GAP_S && is_large_part);
}

static finding silence_at(frame_span time) {
    return (finding){
        .rule = "silence", .severity = SEVERITY_WARNING, .has_time = true, .time = time};
}

void judge_gaps(finding_list *self) {
    const survey *tracks = &self->measures->tracks;
    if (tracks->active.count == 0)
        return;

    frame_span head = {0, tracks->active.first.start};
    if (is_long_end(self, head))
        findings_add(self, silence_at(head), "It starts with %s of silence, until %s.",
                     findings_length(self, head.end), findings_timecode(self, head.end));

    const occurrences *gaps = &tracks->gaps;
    if (gaps->count > 0)
        findings_add(self, silence_at(gaps->first), "All tracks fall silent %s, for %s%s.",
                     findings_when(self, gaps->count, gaps->first.start),
                     findings_length(self, gaps->frames), gaps->count > 1 ? " in all" : "");

    frame_span tail = {tracks->active.end, self->measures->frames};
    if (is_long_end(self, tail))
        findings_add(self, silence_at(tail), "It ends with %s of silence, from %s on.",
                     findings_length(self, tail.end - tail.start),
                     findings_timecode(self, tail.start));
}

/* Whether it is one of a pair of speakers, of which the other sounds through most of the master. */
static bool has_lost_its_side(const survey *tracks, size_t silent) {
    for (size_t other = 0; other < tracks->model->track_count; other++)
        if (2 * tracks->tracks[other].active.frames > tracks->active.frames &&
            tracks_are_a_pair(tracks->model, silent, other))
            return true;
    return false;
}

void judge_silent_tracks(finding_list *self) {
    const survey *tracks = &self->measures->tracks;
    finding lost = {.rule = "silent-track", .severity = SEVERITY_WARNING};
    finding spare = {.rule = "silent-track", .severity = SEVERITY_NOTE};

    for (size_t i = 0; i < tracks->model->track_count; i++) {
        if (tracks->tracks[i].active.count > 0)
            continue;

        finding *kind = has_lost_its_side(tracks, i) ? &lost : &spare;
        kind->tracks.has[i] = true;
    }

    size_t count = track_set_count(&lost.tracks);
    if (count > 0)
        findings_add(self, lost, "%s %s silent throughout, although the opposite side sounds.",
                     findings_name_tracks(self, &lost.tracks), count == 1 ? "is" : "are");

    count = track_set_count(&spare.tracks);
    if (count == 1)
        findings_add(self, spare, "%s is silent throughout.",
                     findings_name_tracks(self, &spare.tracks));
    else if (count > 1)
        findings_add(self, spare, "%zu of the %zu tracks are silent throughout: %s.", count,
                     tracks->model->track_count, findings_name_tracks(self, &spare.tracks));
}
