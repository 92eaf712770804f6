#include "load/track_choices.h"

#include "settings/track_values.h"

/* An engine's layout has no rate, and leaves its further sources undescribed. */
static size_t track_count_of(const scene *model, size_t source_count) {
    bool is_file = model->rate_hz > 0;
    return is_file ? model->track_count : source_count;
}

static bool check_numbers(const char *name, const track_set *tracks, size_t track_count,
                          diag *log) {
    size_t highest = track_set_end(tracks);
    if (highest > track_count)
        return FAIL_INPUT(log, "{%s} names track %zu, and the last track is %zu", name, highest,
                          track_count);
    return true;
}

/* As on a desk, a mute wins over a solo. */
static track_set find_silenced(const pinna_settings *settings) {
    bool has_solo = track_set_count(&settings->solo) > 0;
    track_set silenced;
    for (size_t track = 0; track < LIMIT_TRACKS; track++) {
        bool is_left_out = has_solo && !settings->solo.has[track];
        silenced.has[track] = is_left_out || settings->mute.has[track];
    }
    return silenced;
}

static void warn_of_silence(const track_set *silenced, const scene *model, size_t track_count,
                            diag *log) {
    for (size_t track = 0; track < track_count; track++) {
        bool is_unused =
            track < model->track_count && model->tracks[track].type == PINNA_TRACK_UNUSED;
        if (!silenced->has[track] && !is_unused)
            return;
    }
    diag_warn(log, "{solo} and {mute} leave no track to be heard");
}

static void warn_of_tracks_without_modes(const track_set *with_modes, const scene *model,
                                         diag *log) {
    track_set unplaced = {0};
    for (size_t track = 0; track < model->track_count; track++)
        unplaced.has[track] = with_modes->has[track] && !scene_track_has_modes(model, track);

    char name[TRACK_SET_NAME_BYTES];
    if (track_set_count(&unplaced) > 0)
        diag_warn(log, "{track-mode} has no effect on %s: only objects and speakers have a mode",
                  track_set_name(&unplaced, name));
}

/* A matrix mixes its tracks before they are sources, so they cannot be told apart here. */
static bool check_feeds_agree(const source *input, const track_set *silenced,
                              const track_modes *modes, diag *log) {
    for (size_t i = 1; i < input->feed_count; i++) {
        uint32_t first = input->feeds[0].track;
        uint32_t other = input->feeds[i].track;
        if (silenced->has[first] != silenced->has[other] ||
            modes->of_track[first] != modes->of_track[other])
            return FAIL_INPUT(log,
                              "a matrix decodes tracks %u and %u together, so {solo}, {mute} and "
                              "{track-mode} must treat them alike",
                              first + 1, other + 1);
    }
    return true;
}

static size_t track_of_source(const scene *model, size_t index) {
    bool is_described = index < model->source_count && model->sources[index].feed_count > 0;
    return is_described ? model->sources[index].feeds[0].track : index;
}

static source_choice choice_for(size_t track, const track_set *silenced,
                                const pinna_settings *settings, const scene *model) {
    /* An engine can have more sources than a setting can name. */
    if (track >= LIMIT_TRACKS)
        return (source_choice){.is_muted = track_set_count(&settings->solo) > 0};

    source_choice choice = {.is_muted = silenced->has[track]};
    if (scene_track_has_modes(model, track))
        choice.forced_mode = (pinna_binaural_mode)settings->track_modes.of_track[track];
    return choice;
}

bool load_track_choices(loaded_sound *sound, const pinna_settings *settings, const scene *model,
                        size_t source_count, diag *log) {
    size_t track_count = track_count_of(model, source_count);
    track_set silenced = find_silenced(settings);
    track_set with_modes =
        track_modes_within(&settings->track_modes, PINNA_MODE_OFF, PINNA_MODE_FAR);
    if (track_set_count(&silenced) == 0 && track_set_count(&with_modes) == 0)
        return true;

    if (!check_numbers("solo", &settings->solo, track_count, log) ||
        !check_numbers("mute", &settings->mute, track_count, log) ||
        !check_numbers("track-mode", &with_modes, track_count, log))
        return false;
    for (size_t i = 0; i < model->source_count; i++)
        if (!check_feeds_agree(&model->sources[i], &silenced, &settings->track_modes, log))
            return false;

    if (track_count <= LIMIT_TRACKS)
        warn_of_silence(&silenced, model, track_count, log);
    warn_of_tracks_without_modes(&with_modes, model, log);

    source_choice *choices = ARENA_NEW(&sound->pool, source_choice, source_count);
    if (!choices)
        return FAIL_MEMORY(log);
    for (size_t i = 0; i < source_count; i++)
        choices[i] = choice_for(track_of_source(model, i), &silenced, settings, model);
    sound->config.source_choices = choices;
    return true;
}
