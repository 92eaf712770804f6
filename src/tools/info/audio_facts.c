#include "tools/info/audio_facts.h"

#include "tools/info/audio_answer.h"
#include "tools/info/summary.h"

/* The waypoints of the first source that the track feeds; NULL if it has no position. */
static const timeline *timeline_of_track(const scene *model, size_t track) {
    pinna_track_type type = model->tracks[track].type;
    if (type != PINNA_TRACK_OBJECT && type != PINNA_TRACK_BED)
        return NULL;

    for (size_t i = 0; i < model->source_count; i++)
        if (model->sources[i].feeds[0].track == track && model->sources[i].line.count > 0)
            return &model->sources[i].line;
    return NULL;
}

static void add_position(text *out, const scene *model, size_t track) {
    text_add_printable(out, model->tracks[track].note, 0);
    const timeline *line = timeline_of_track(model, track);
    if (!line)
        return;

    bool is_muted = true;
    for (size_t i = 0; i < line->count; i++)
        if (line->waypoints[i].gain != 0)
            is_muted = false;

    polar start = place_polar(&line->waypoints[0].place);
    if (audio_answer_moves(line))
        text_add(out, "moves from ");
    text_add(out, "%ld, %ld", lroundf(start.azimuth_deg), lroundf(start.elevation_deg));
    if (fabsf(start.distance - 1) > 0.005F) /* it would not be shown as 1.00 */
        text_add(out, " at %.2f", start.distance);
    if (is_muted)
        text_add(out, " (muted)");
}

/* On the page the name comes early, since a phone shows only the first columns. */
static void add_tracks(const scene *model, page_forms form, pinna_report *draft) {
    bool has_name_first = form == PAGE_HTML;
    table rows = table_begin(has_name_first ? "Track|Name|Type|Mode|Blocks|Azimuth, elevation"
                                            : "Track|Type|Mode|Blocks|Name|Azimuth, elevation");
    for (size_t i = 0; i < model->track_count; i++) {
        const pinna_track *track = &model->tracks[i];
        table_number(&rows, (double)i + 1, 0);
        if (has_name_first)
            table_word(&rows, track->name);
        table_word(&rows, scene_track_type_name(track->type));
        table_word(&rows, track->binaural_mode ? scene_mode_name(track->binaural_mode) : "-");
        table_number(&rows, (double)track->blocks, 0);
        if (!has_name_first)
            table_word(&rows, track->name);

        text position = {0};
        if (model->source_count > 0 || model->programme)
            add_position(&position, model, i);
        table_word(&rows, position.data ? position.data : "");
        if (position.failed)
            draft->failed = true;
        text_free(&position);
    }
    page_table(draft, form, &rows);
}

void audio_facts_add_track_table(const scene *model, pinna_report *draft) {
    add_tracks(model, PAGE_TERMINAL, draft);
    add_tracks(model, PAGE_HTML, draft);
}

/* Frees the words. */
static void add_fact(pinna_report *draft, const char *label, text *words) {
    if (words->failed)
        draft->failed = true;
    else
        page_fact(draft, PAGE_BOTH, label, "%s", words->data);
    text_free(words);
}

static void add_timecode(pinna_report *draft, const scene *model) {
    const timecode_clock *clock = &model->timecode;
    if (!timecode_has_offset(clock) && clock->rate == FRAME_RATE_UNSTATED)
        return;

    text words = {0};
    char label[TIMECODE_BYTES];
    text_add(&words, "%s", timecode_format(clock, 0, label));
    if (model->frames >= 0)
        text_add(&words, " to %s",
                 timecode_format(clock, (double)model->frames / model->rate_hz, label));
    if (clock->rate != FRAME_RATE_UNSTATED)
        text_add(&words, ", at %s fps", frame_rate_name(clock->rate));
    add_fact(draft, "Timecode", &words);
}

static void add_length(pinna_report *draft, const pinna_scene *input) {
    const scene *model = &input->model;
    int64_t likely_frames = audio_input_likely_frames(&input->audio);
    text words = {0};
    if (likely_frames < 0) {
        text_add(&words, "not stated");
    } else if (model->frames < 0) {
        text_add(&words, "about ");
        text_add_duration(&words, (double)likely_frames / model->rate_hz);
    } else {
        text_add_duration(&words, (double)model->frames / model->rate_hz);
        text_add(&words, " (%lld frames)", (long long)model->frames);
    }
    add_fact(draft, "Length", &words);
}

void audio_facts_add_format(const pinna_scene *input, pinna_report *draft) {
    const scene *model = &input->model;
    page_fact(draft, PAGE_BOTH, "Format", "%s, %s, %d Hz, %zu channel%s", input->audio.container,
              input->audio.encoding, model->rate_hz, model->track_count,
              plural_of(model->track_count));
    add_length(draft, input);
    add_timecode(draft, model);
}

void audio_facts_add_layout(const scene *model, pinna_report *draft) {
    page_fact(draft, PAGE_BOTH, "Layout", "%s (%s)", model->layout ? model->layout : "unknown",
              model->layout_reason);
    if (model->programme)
        page_fact(draft, PAGE_BOTH, "Programme", "%s",
                  model->programme[0] != '\0' ? model->programme : "none");
}

static json_t *track_as_json(pinna_report *draft, const pinna_track *track) {
    json_t *entry = json_object();
    report_set(draft, entry, "name", report_string(track->name));
    report_set(draft, entry, "type", json_string(scene_track_type_name(track->type)));
    report_set(draft, entry, "binaural_mode", json_string(scene_mode_name(track->binaural_mode)));
    report_set(draft, entry, "blocks", json_integer((json_int_t)track->blocks));
    if (track->note[0] != '\0')
        report_set(draft, entry, "note", report_string(track->note));
    return entry;
}

void audio_facts_set_figures(const pinna_scene *input, pinna_report *draft) {
    const scene *model = &input->model;
    json_t *figures = draft->figures;
    report_set(draft, figures, "container", report_string(input->audio.container));
    report_set(draft, figures, "sample_rate", json_integer(model->rate_hz));
    int64_t frames = audio_input_likely_frames(&input->audio);
    report_set(draft, figures, "frames", frames < 0 ? json_null() : json_integer(frames));
    report_set(draft, figures, "frames_exact", json_boolean(model->frames >= 0));
    report_set(draft, figures, "channels", json_integer((json_int_t)model->track_count));
    report_set(draft, figures, "layout", report_string_or_null(model->layout));
    report_set(draft, figures, "layout_reason", report_string(model->layout_reason));
    report_set(draft, figures, "programme", report_string_or_null(model->programme));

    char timecode[TIMECODE_BYTES];
    timecode_format(&model->timecode, 0, timecode);
    report_set(draft, figures, "start_s", report_real(model->timecode.start_s, 5));
    report_set(draft, figures, "timecode", json_string(timecode));
    report_set(draft, figures, "frame_rate",
               report_string_or_null(frame_rate_name(model->timecode.rate)));

    json_t *tracks = json_array();
    for (size_t i = 0; i < model->track_count; i++)
        report_append(draft, tracks, track_as_json(draft, &model->tracks[i]));
    report_set(draft, figures, "tracks", tracks);
}
