/* Checks a measured room for sense. Its speakers are few and were measured one by one, so each is
 * judged alone too. */
#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "hrtf/brir.h"
#include "hrtf/checks/sense.h"

#define LEAST_PEAK 1e-12F
#define SILENT_FRACTION 1e-3F /* of the room's peak; an empty channel may hold dither */
#define FAINT_FRACTION 0.03F
#define WRONG_SIDE_ILD_DB 3.0F
#define FAR_SIDE 0.6F
#define SURE_COHERENCE 0.95F
#define MOST_ONSET_GAP_S 0.012 /* sound travels 4 m in this time */

enum { MOST_YAWS_PROBED = 24, LIST_BYTES = 400 };

/* Some of a room's speakers, for a message. */
typedef struct speaker_list {
    size_t count;
    char names[LIST_BYTES];
} speaker_list;

static void list_speaker(speaker_list *list, const brir_set *set, size_t speaker) {
    size_t length = strlen(list->names);
    char *end = list->names + length;
    const char *comma = list->count > 0 ? ", " : "";
    vec3 direction = set->directions[speaker];

    if (set->names[speaker] != NAMED_NONE)
        text_format(end, LIST_BYTES - length, "%s%s", comma,
                    named_speaker_label(set->names[speaker]));
    else
        text_format(end, LIST_BYTES - length, "%sazimuth %ld at elevation %ld", comma,
                    lroundf(azimuth_deg_of(direction)), lroundf(elevation_deg_of(direction)));
    list->count++;
}

static void warn_of_speakers(const speaker_list *list, const char *fault, diag *log) {
    if (list->count > 0)
        diag_warn(log, "%s: %s", fault, list->names);
}

static bool is_audible(const brir_set *set, size_t yaw, size_t speaker, float least_peak) {
    const float *both_ears = brir_response(set, yaw, speaker, 0);
    return kernels_find("auto")->peak(both_ears, 2 * set->taps) >= least_peak;
}

static bool is_audible_at_any_yaw(const brir_set *set, size_t speaker, float least_peak) {
    for (size_t yaw = 0; yaw < set->yaws; yaw++)
        if (is_audible(set, yaw, speaker, least_peak))
            return true;
    return false;
}

static bool all_are_audible_at(const brir_set *set, size_t yaw, float least_peak) {
    for (size_t speaker = 0; speaker < set->speakers; speaker++)
        if (!is_audible(set, yaw, speaker, least_peak))
            return false;
    return true;
}

static void drop_silent_speakers(brir_set *set, float least_peak, diag *log) {
    speaker_list silent = {0};
    size_t audible[BRIR_MOST_SPEAKERS];
    size_t count = 0;
    for (size_t speaker = 0; speaker < set->speakers; speaker++) {
        if (is_audible_at_any_yaw(set, speaker, least_peak)) {
            audible[count] = speaker;
            count++;
        } else {
            list_speaker(&silent, set, speaker);
        }
    }
    if (silent.count == 0)
        return;

    size_t pair_taps = 2 * set->taps;
    for (size_t yaw = 0; yaw < set->yaws; yaw++)
        for (size_t i = 0; i < count; i++)
            memmove(set->responses + (yaw * count + i) * pair_taps,
                    brir_response(set, yaw, audible[i], 0), pair_taps * sizeof(float));
    for (size_t i = 0; i < count; i++) {
        set->directions[i] = set->directions[audible[i]];
        set->names[i] = set->names[audible[i]];
    }
    set->speakers = count;

    warn_of_speakers(&silent, "its silent speakers are left out, and the others play their part",
                     log);
}

/* A speaker that is silent at one yaw would drop out as the head turned. */
static bool drop_incomplete_yaws(brir_set *set, float least_peak, diag *log) {
    size_t count = 0;
    for (size_t yaw = 0; yaw < set->yaws; yaw++) {
        if (!all_are_audible_at(set, yaw, least_peak))
            continue;
        memmove(brir_response(set, count, 0, 0), brir_response(set, yaw, 0, 0),
                2 * set->speakers * set->taps * sizeof(float));
        set->yaws_deg[count] = set->yaws_deg[yaw];
        count++;
    }

    if (count == 0)
        return FAIL_INPUT(log, "at every yaw of the head, one of its speakers is silent");
    if (count < set->yaws)
        diag_warn(log, "%zu of its %zu yaws are left out, since a speaker is silent there",
                  set->yaws - count, set->yaws);
    set->yaws = count;
    return true;
}

static cue_probe probe_at(const brir_set *set, cue_meter *meter, size_t yaw, size_t speaker) {
    const float *left = brir_response(set, yaw, speaker, 0);
    rotation head = rotation_of_head(set->yaws_deg[yaw], 0, 0);

    return (cue_probe){.leftward = -rotation_heard_from(head, set->directions[speaker]).x,
                       .cues = cue_meter_measure(meter, left, left + set->taps, set->taps)};
}

static bool has_both_ears(const cue_probe *probe) {
    return !probe->cues.is_silent[0] && !probe->cues.is_silent[1];
}

/* Far to the side the shadowed ear is weak, and poorly measured bass can pass for an inversion. */
static bool is_surely_inverted(const cue_probe *probe) {
    bool is_doubtful = fabsf(probe->leftward) > FAR_SIDE && probe->cues.coherence < SURE_COHERENCE;
    return probe->cues.is_inverted && !is_doubtful;
}

/* `probes` has one for each speaker. Returns whether all passed. */
static bool judge_each_speaker(const brir_set *set, const cue_probe *probes, diag *log) {
    speaker_list same = {0};
    speaker_list inverted = {0};
    speaker_list wrong_side = {0};

    for (size_t speaker = 0; speaker < set->speakers; speaker++) {
        const ear_cues *cues = &probes[speaker].cues;
        bool is_lateral = fabsf(probes[speaker].leftward) > SENSE_LATERAL;
        float side = copysignf(1, probes[speaker].leftward);
        bool points_away =
            side * cues->ild_db < -WRONG_SIDE_ILD_DB || side * cues->itd_s < -SENSE_CLEAR_ITD_S;

        if (is_surely_inverted(&probes[speaker]))
            list_speaker(&inverted, set, speaker);
        else if (is_lateral && cues->are_same)
            list_speaker(&same, set, speaker);
        else if (is_lateral && points_away)
            list_speaker(&wrong_side, set, speaker);
    }

    warn_of_speakers(&inverted, "the polarity of one ear looks inverted for these speakers", log);
    warn_of_speakers(&same, "both ears have the same response for these speakers", log);
    warn_of_speakers(&wrong_side,
                     "these speakers are louder or earlier in the far ear, so their ears or places "
                     "look swapped",
                     log);
    return inverted.count + same.count + wrong_side.count == 0;
}

/* Returns whether all passed. */
static bool judge_speakers(const brir_set *set, cue_meter *meter, diag *log) {
    cue_probe all[BRIR_MOST_SPEAKERS];
    cue_probe two_eared[BRIR_MOST_SPEAKERS];
    size_t two_eared_count = 0;
    speaker_list one_eared = {0};

    for (size_t speaker = 0; speaker < set->speakers; speaker++) {
        all[speaker] = probe_at(set, meter, brir_front_yaw(set), speaker);
        if (has_both_ears(&all[speaker])) {
            two_eared[two_eared_count] = all[speaker];
            two_eared_count++;
        } else {
            list_speaker(&one_eared, set, speaker);
        }
    }

    warn_of_speakers(&one_eared, "one ear is silent for these speakers", log);

    /* A fault that the speakers share is told once, and not again for each of them. */
    if (!sense_judge(two_eared, two_eared_count, log))
        return false;
    return judge_each_speaker(set, all, log);
}

/* As the head turns to the left, the frontal speaker must move to its right. */
static void judge_yaws(const brir_set *set, cue_meter *meter, diag *log) {
    cue_probe probes[MOST_YAWS_PROBED];
    size_t tried = MIN(set->yaws, MOST_YAWS_PROBED);
    size_t count = 0;
    for (size_t i = 0; i < tried; i++) {
        probes[count] = probe_at(set, meter, i * set->yaws / tried, brir_front_speaker(set));
        if (has_both_ears(&probes[count]))
            count++;
    }

    cue_trend trend = sense_trend(probes, count);
    if (trend.itd_s < -SENSE_CLEAR_ITD_S || trend.ild_db < -WRONG_SIDE_ILD_DB)
        diag_warn(log, "its head turns to the right where it says left: its yaws look mirrored, so "
                       "the room will turn the wrong way");
}

static void warn_of_faint_speakers(const brir_set *set, float least_peak, diag *log) {
    speaker_list faint = {0};
    for (size_t speaker = 0; speaker < set->speakers; speaker++)
        if (!is_audible_at_any_yaw(set, speaker, least_peak))
            list_speaker(&faint, set, speaker);

    warn_of_speakers(&faint, "these speakers are over 30 dB fainter than the loudest", log);
}

static void warn_of_early_speakers(const brir_set *set, diag *log) {
    size_t frontal = brir_onset(set, brir_front_speaker(set));
    size_t earliest = frontal;
    for (size_t speaker = 0; speaker < set->speakers; speaker++) {
        size_t onset = brir_onset(set, speaker);
        earliest = MIN(earliest, onset);
    }

    double gap_s = (double)(frontal - earliest) / set->rate_hz;
    if (gap_s > MOST_ONSET_GAP_S)
        diag_warn(log,
                  "its frontal speaker starts %.0f ms after another, which is therefore heard that "
                  "much early; a rendered file lacks what that one plays in its first %.0f ms",
                  1000 * gap_s, 1000 * gap_s);
}

static float peak_of(const brir_set *set) {
    size_t values = 2 * set->speakers * set->yaws * set->taps;
    return kernels_find("auto")->peak(set->responses, values);
}

bool brir_check(brir_set *set, diag *log) {
    float peak = peak_of(set);
    if (!(peak <= LIMIT_SAMPLE))
        return FAIL_INPUT(log, "its responses have NaN or infinite samples");
    if (peak < LEAST_PEAK)
        return FAIL_INPUT(log, "its responses are silent (all zeros)");

    drop_silent_speakers(set, SILENT_FRACTION * peak, log);
    if (!drop_incomplete_yaws(set, SILENT_FRACTION * peak, log))
        return false;
    if (set->speakers == 1)
        diag_warn(log, "it has only one loudspeaker, so every source is heard from there");
    return brir_judge(set, log);
}

bool brir_judge(const brir_set *set, diag *log) {
    warn_of_faint_speakers(set, FAINT_FRACTION * peak_of(set), log);
    warn_of_early_speakers(set, log);

    arena scratch = {0};
    cue_meter meter;
    bool has_meter = cue_meter_init(&meter, &scratch, set->rate_hz);
    if (has_meter && judge_speakers(set, &meter, log))
        judge_yaws(set, &meter, log);
    arena_free(&scratch);

    if (!has_meter)
        return FAIL_MEMORY(log);
    return true;
}
