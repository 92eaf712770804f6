/* The rules that look at the file and its metadata. */
#include "tools/check/findings/rules.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/audio/film/film_track.h"

/* Tools round a programme's length, as to whole frames of picture. */
#define HARMLESS_OVERRUN_S 0.5

/* A warning starts with the file's name, which the report has given already. */
static const char *without_file_name(const finding_list *self, const char *warning) {
    const char *name = self->measures->input->name;
    size_t bytes = strlen(name);
    bool starts_so = strncmp(warning, name, bytes) == 0 && strncmp(warning + bytes, ": ", 2) == 0;
    return starts_so ? warning + bytes + 2 : warning;
}

static void judge_damaged_samples(finding_list *self) {
    const survey *tracks = &self->measures->tracks;
    finding item = {.rule = "damage", .severity = SEVERITY_ERROR};
    int64_t samples = 0;

    for (size_t i = 0; i < tracks->model->track_count; i++) {
        const occurrences *damaged = &tracks->tracks[i].damaged;
        if (damaged->count == 0)
            continue;

        if (!item.has_time || damaged->first.start < item.time.start)
            item.time = damaged->first;
        item.has_time = true;
        item.tracks.has[i] = true;
        samples += damaged->frames;
    }

    if (samples > 0)
        findings_add(self, item, "There %s %lld NaN or infinite sample%s on %s, from %s on.",
                     samples == 1 ? "is" : "are", (long long)samples, samples == 1 ? "" : "s",
                     findings_name_tracks(self, &item.tracks),
                     findings_timecode(self, item.time.start));
}

/* A tool that trims the audio and keeps the metadata leaves a file that is whole in form. */
static void judge_overrun(finding_list *self) {
    const scene *model = &self->measures->input->model;
    int64_t metadata_end = 0;
    for (size_t i = 0; i < model->source_count; i++) {
        const timeline *line = &model->sources[i].line;
        if (line->count > 0 && line->waypoints[line->count - 1].end < TIMELINE_FOREVER)
            metadata_end = MAX(metadata_end, line->waypoints[line->count - 1].end);
    }

    int64_t audio_end = self->measures->frames;
    if ((double)(metadata_end - audio_end) <= HARMLESS_OVERRUN_S * model->rate_hz)
        return;

    finding item = {.rule = "file",
                    .severity = SEVERITY_WARNING,
                    .has_time = true,
                    .time = {audio_end, audio_end}};
    findings_add(self, item,
                 "The audio ends at %s, but the metadata goes on for %s more: the end may be "
                 "missing.",
                 findings_timecode(self, audio_end),
                 findings_length(self, metadata_end - audio_end));
}

void judge_damage(finding_list *self, const warning_list *file_warnings) {
    if (file_warnings->damage[0])
        findings_add(self, (finding){.rule = "damage", .severity = SEVERITY_ERROR},
                     "The file is damaged: %s.", without_file_name(self, file_warnings->damage));
    else
        judge_overrun(self);
    judge_damaged_samples(self);
}

void judge_file_warnings(finding_list *self, const warning_list *file_warnings) {
    for (size_t i = 0; i < file_warnings->count; i++) {
        const char *line = file_warnings->lines[i];
        if (strcmp(line, file_warnings->damage) != 0)
            findings_add(self, (finding){.rule = "file", .severity = SEVERITY_WARNING}, "%s.",
                         without_file_name(self, line));
    }
}

/* The readers name linear PCM as in "24-bit" or "Signed 24 bit PCM", and ffmpeg as in "pcm_s24le".
 */
static bool has_depth(const audio_input *audio, int bits) {
    char words[32];
    if (audio->film) {
        text_format(words, sizeof words, "pcm_s%d", bits);
        return text_contains(audio->film->stream->codec, words);
    }

    text_format(words, sizeof words, "%d-bit", bits);
    if (strcmp(audio->encoding, words) == 0)
        return true;
    text_format(words, sizeof words, "%d bit PCM", bits);
    return text_ends_with(audio->encoding, words);
}

/* Every depth of PCM in a film has the same name. */
static const char *encoding_of(const audio_input *audio) {
    bool is_film_pcm = audio->film && strcmp(audio->encoding, "PCM") == 0;
    return is_film_pcm ? audio->film->stream->codec : audio->encoding;
}

void judge_format(finding_list *self) {
    const delivery_profile *profile = self->profile;
    const audio_input *audio = &self->measures->input->audio;
    finding item = {.rule = "format", .severity = SEVERITY_ERROR};

    if (profile->rate_hz > 0 && audio->rate_hz != profile->rate_hz)
        findings_add(self, item, "The sample rate is %g kHz, and must be %g kHz.",
                     audio->rate_hz / 1000.0, profile->rate_hz / 1000.0);
    if (profile->bits > 0 && !has_depth(audio, profile->bits))
        findings_add(self, item, "The audio is %s, and must be %d-bit PCM.", encoding_of(audio),
                     profile->bits);
    if (profile->most_tracks > 0 && audio->channels > profile->most_tracks)
        findings_add(self, item, "There are %zu tracks, and there may be at most %zu.",
                     audio->channels, profile->most_tracks);
}

/* Plain audio has nowhere to keep a mode, and a silent track needs none. */
void judge_modes(finding_list *self) {
    const survey *tracks = &self->measures->tracks;
    const scene *model = tracks->model;
    if (!model->programme && !self->measures->input->audio.atmos_set)
        return;

    finding item = {.rule = "binaural-mode",
                    .severity =
                        self->profile->is_for_headphones ? SEVERITY_WARNING : SEVERITY_NOTE};
    for (size_t i = 0; i < model->track_count; i++)
        item.tracks.has[i] = scene_track_has_modes(model, i) &&
                             model->tracks[i].binaural_mode == PINNA_MODE_UNSET &&
                             tracks->tracks[i].active.count > 0;

    if (track_set_count(&item.tracks) > 0)
        findings_add(self, item,
                     "The binaural mode is unset on %s, so the mode mid is used on headphones.",
                     findings_name_tracks(self, &item.tracks));
}
