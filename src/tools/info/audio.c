#include "tools/info/audio.h"

#include "formats/responses/room_wave.h"
#include "report/scene_plan.h"
#include "tools/info/audio_answer.h"
#include "tools/info/audio_facts.h"
#include "tools/info/film_tracks.h"
#include "tools/info/headphones.h"
#include "tools/info/responses.h"
#include "tools/info/room.h"
#include "tools/info/summary.h"

static void warn_of_silence(const sound_search *sound, diag *log) {
    if (sound->verdict != SOUND_NONE)
        return;

    if (sound->frames_read == 0)
        diag_warn(log, "it is silent: it holds no samples");
    else if (sound->peak == 0)
        diag_warn(log, "it is silent: every sample of every track is zero");
    else
        diag_warn(log, "it is silent: no sample of any track reaches %g dBFS", SILENCE_DBFS);
}

static void describe_recording(pinna_scene *input, const sound_search *sound, pinna_report *draft,
                               diag *log) {
    const scene *model = &input->model;
    scene_file_warn_if_rendered(input, log);
    if (model->source_count == 0)
        scene_warn_unused(model, log);
    warn_of_silence(sound, log);

    audio_answer_add(input, sound, draft, log);
    summary_begin_facts(draft, log, input->name);
    audio_facts_add_format(input, draft);
    audio_facts_add_layout(model, draft);
    if (sound->verdict == SOUND_UNKNOWN && sound->frames_read > 0)
        page_fact(draft, PAGE_BOTH, "Sound", "none in the first %.0f s; the rest was not read",
                  (double)sound->frames_read / model->rate_hz);
    if (input->audio.film)
        describe_film_tracks(input->audio.film, draft);

    if (scene_plan_has_places(model, NULL)) {
        page_heading(draft, "Where the tracks play from");
        page_scene_plan(draft, model, NULL);
    }
    page_heading(draft, "Tracks");
    audio_facts_add_track_table(model, draft);
}

static bool describe_room(const pinna_scene *input, brir_set *set, pinna_report *draft, diag *log) {
    const room_study *room = room_study_of(set);
    if (!room)
        return FAIL_MEMORY(log);

    room_add_answer(room, input->name, draft, log);
    summary_begin_facts(draft, log, input->name);
    audio_facts_add_format(input, draft);
    room_add_details(room, draft);
    return true;
}

static void describe_filter(const pinna_scene *input, const headphone_study *filter,
                            pinna_report *draft, const diag *log) {
    headphones_add_answer(filter, input->name, draft, log);
    summary_begin_facts(draft, log, input->name);
    audio_facts_add_format(input, draft);
    audio_facts_add_layout(&input->model, draft);
    headphones_add_details(filter, NULL, draft);
}

/* Responses that can be used neither way are described as any other recording. */
static bool describe_by_kind(pinna_scene *input, response_kind kind, const sound_search *sound,
                             pinna_report *draft, diag *log) {
    diag trial = summary_trial(log, NULL);
    brir_set room = {0};
    arena pool = {0};
    const char *path = input->file.path;
    bool is_room = kind == RESPONSES_ROOM && room_wave_read(path, &room, &trial);
    const headphone_study *filter = NULL;
    if (kind == RESPONSES_FILTER)
        filter = headphones_study(path, input->model.rate_hz, &pool, &trial);

    bool is_described = true;
    if (trial.status == PINNA_ERROR_MEMORY)
        is_described = FAIL_MEMORY(log);
    else if (is_room)
        is_described = describe_room(input, &room, draft, log);
    else if (filter)
        describe_filter(input, filter, draft, log);
    else
        describe_recording(input, sound, draft, log);

    arena_free(&room.pool);
    arena_free(&pool);
    return is_described;
}

bool describe_audio(pinna_scene *input, pinna_report *draft, diag *log) {
    diag_adopt(log, &input->warnings);

    sound_search sound;
    response_kind kind = RESPONSES_NONE;
    if (!sound_search_run(&input->audio, &sound, log))
        return false;
    if (sound.verdict == SOUND_FOUND && !responses_recognise(input, &kind, log))
        return false;

    audio_facts_set_figures(input, draft);
    bool is_known = sound.verdict != SOUND_UNKNOWN;
    report_set(draft, draft->figures, "silent",
               is_known ? json_boolean(sound.verdict == SOUND_NONE) : json_null());
    return describe_by_kind(input, kind, &sound, draft, log);
}
