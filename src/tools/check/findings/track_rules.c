#include "tools/check/findings/track_rules.h"

#include <stdlib.h>

#include "tools/check/findings/rules.h"

/* A rule gives this many findings, and then one more for all the tracks that are left. */
enum { MOST_FINDINGS_OF_A_RULE = 12 };

static const track_survey *survey_of(const finding_list *list, size_t track) {
    return &list->measures->tracks.tracks[track];
}

static double dbfs_of(float level) {
    return profile_as_shown(20 * log10((double)level));
}

static occurrences find_clipping(const track_survey *track) {
    if (clips_reach_full_scale(&track->clips))
        return track->clips.at_full_scale;
    return clips_have_flat_tops(&track->clips) ? track->clips.flat_tops : (occurrences){0};
}

static const char *describe_clipping(const finding_list *list, size_t track,
                                     const occurrences *found) {
    const track_survey *surveyed = survey_of(list, track);
    const char *when = findings_when(list, found->count, found->first.start);
    if (dbfs_of(surveyed->peak) > 0)
        return findings_words(list, "passes full scale %s, by up to %.1f dB, and will clip", when,
                              dbfs_of(surveyed->peak));
    if (clips_reach_full_scale(&surveyed->clips))
        return findings_words(list, "clips at full scale %s", when);
    return findings_words(list, "has been clipped and then turned down: it is flat at %.1f dBFS %s",
                          dbfs_of(surveyed->clips.top_level), when);
}

static occurrences find_dropouts(const track_survey *track) {
    return dropouts_found(&track->dropouts);
}

static const char *describe_dropouts(const finding_list *list, size_t track,
                                     const occurrences *found) {
    (void)track;
    return findings_words(list, "drops out %s, for %s",
                          findings_when(list, found->count, found->first.start),
                          findings_length(list, found->first.end - found->first.start));
}

static occurrences find_treble(const track_survey *track) {
    return track->treble_share > 0 ? track->treble->rich_windows : (occurrences){0};
}

static const char *describe_treble(const finding_list *list, size_t track,
                                   const occurrences *found) {
    return findings_words(
        list,
        "has treble for %s from %s on: %.0f%% of its energy there is above %d Hz, "
        "and an LFE should stop at 120 Hz",
        findings_length(list, found->frames), findings_timecode(list, found->first.start),
        100 * survey_of(list, track)->treble_share, LFE_TREBLE_HZ);
}

static const char *describe_unheard(const finding_list *list, const unheard_sound *sound,
                                    const char *where) {
    return findings_words(list,
                          "has sound %s, which will not be heard: %s from %s on, at up to "
                          "%.1f dBFS",
                          where, findings_length(list, sound->when.frames),
                          findings_timecode(list, sound->when.first.start), dbfs_of(sound->peak));
}

static occurrences find_outside(const track_survey *track) {
    return track->unheard.found[COVER_NO_BLOCK].when;
}

static const char *describe_outside(const finding_list *list, size_t track,
                                    const occurrences *found) {
    (void)found;
    bool is_used = list->measures->input->model.tracks[track].type != PINNA_TRACK_UNUSED;
    return describe_unheard(list, &survey_of(list, track)->unheard.found[COVER_NO_BLOCK],
                            is_used ? "outside its object's blocks" : "outside the programme");
}

static occurrences find_muted(const track_survey *track) {
    return track->unheard.found[COVER_MUTED].when;
}

static const char *describe_muted(const finding_list *list, size_t track,
                                  const occurrences *found) {
    (void)found;
    return describe_unheard(list, &survey_of(list, track)->unheard.found[COVER_MUTED],
                            "while its object is muted or inactive");
}

const track_rule TRACK_RULES[TRACK_RULE_COUNT] = {
    {.name = "clipping",
     .title = "Clipping",
     .severity = SEVERITY_WARNING,
     .find = find_clipping,
     .describe = describe_clipping},
    {.name = "drop-out",
     .title = "A drop-out",
     .severity = SEVERITY_WARNING,
     .find = find_dropouts,
     .describe = describe_dropouts},
    {.name = "lfe-treble",
     .title = "Treble in the LFE",
     .severity = SEVERITY_WARNING,
     .find = find_treble,
     .describe = describe_treble},
    {.name = "outside-blocks",
     .title = "Sound outside the blocks",
     .severity = SEVERITY_WARNING,
     .find = find_outside,
     .describe = describe_outside},
    {.name = "muted",
     .title = "Muted sound",
     .severity = SEVERITY_WARNING,
     .find = find_muted,
     .describe = describe_muted},
};

/* A lost buffer cuts every track at once, which is one fault. */
static void join_simultaneous(const finding_list *self, finding *item, track_set *told) {
    for (size_t i = 0; i < self->measures->input->model.track_count; i++) {
        occurrences found = find_dropouts(survey_of(self, i));
        bool is_simultaneous = llabs(found.first.start - item->time.start) < PIECE_MOST_FRAMES;
        if (found.count > 0 && is_simultaneous && !told->has[i]) {
            item->tracks.has[i] = true;
            told->has[i] = true;
        }
    }
}

static void tell_of_track(finding_list *self, const track_rule *rule, size_t track,
                          const occurrences *found, track_set *told) {
    finding item = {.rule = rule->name,
                    .severity = rule->severity,
                    .tracks = track_alone(track),
                    .has_time = true,
                    .time = found->first};
    if (rule->find == find_dropouts)
        join_simultaneous(self, &item, told);

    bool is_joint = track_set_count(&item.tracks) > 1;
    findings_add(self, item, "%s%s %s.", is_joint ? "each of " : "",
                 findings_name_tracks(self, &item.tracks), rule->describe(self, track, found));
}

static void apply_rule(finding_list *self, const track_rule *rule) {
    finding rest = {.rule = rule->name, .severity = rule->severity};
    track_set told = {0};
    size_t finding_count = 0;

    for (size_t i = 0; i < self->measures->input->model.track_count; i++) {
        occurrences found = rule->find(survey_of(self, i));
        if (found.count == 0 || told.has[i])
            continue;

        if (finding_count < MOST_FINDINGS_OF_A_RULE) {
            tell_of_track(self, rule, i, &found, &told);
            finding_count++;
            continue;
        }
        if (!rest.has_time || found.first.start < rest.time.start)
            rest.time = found.first;
        rest.has_time = true;
        rest.tracks.has[i] = true;
    }

    if (rest.has_time)
        findings_add(self, rest, "%s is also found on %s, first at %s.", rule->title,
                     findings_name_tracks(self, &rest.tracks),
                     findings_timecode(self, rest.time.start));
}

void judge_each_track(finding_list *self) {
    for (size_t i = 0; i < TRACK_RULE_COUNT; i++)
        apply_rule(self, &TRACK_RULES[i]);
}
