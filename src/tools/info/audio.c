#include "tools/info/audio.h"

#include "formats/scene/scene_file.h"
#include "load/scene.h"
#include "report/table.h"
#include "tools/info/film_tracks.h"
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

    bool moves = false;
    bool is_muted = true;
    for (size_t i = 0; i < line->count; i++) {
        if (!place_equal(&line->waypoints[i].place, &line->waypoints[0].place))
            moves = true;
        if (line->waypoints[i].gain != 0)
            is_muted = false;
    }

    polar start = place_polar(&line->waypoints[0].place);
    if (moves)
        text_add(out, "moves from ");
    text_add(out, "%ld, %ld", lroundf(start.azimuth_deg), lroundf(start.elevation_deg));
    if (fabsf(start.distance - 1) > 0.005F) /* it would not be shown as 1.00 */
        text_add(out, " at %.2f", start.distance);
    if (is_muted)
        text_add(out, " (muted)");
}

static void add_track_table(text *out, const scene *model) {
    table rows = table_begin("Track|Type|Mode|Blocks|Name|Azimuth, elevation");
    for (size_t i = 0; i < model->track_count; i++) {
        const pinna_track *track = &model->tracks[i];
        table_number(&rows, (double)i + 1, 0);
        table_word(&rows, scene_track_type_name(track->type));
        table_word(&rows, track->binaural_mode ? scene_mode_name(track->binaural_mode) : "-");
        table_number(&rows, (double)track->blocks, 0);
        table_word(&rows, track->name);

        text position = {0};
        if (model->source_count > 0 || model->programme)
            add_position(&position, model, i);
        table_word(&rows, position.data ? position.data : "");
        if (position.failed)
            out->failed = true;
        text_free(&position);
    }

    text_add(out, "\n");
    table_to_terminal(&rows, out);
    table_free(&rows);
}

static void add_timecode(pinna_report *draft, const scene *model) {
    const timecode_clock *clock = &model->timecode;
    if (!timecode_has_offset(clock) && clock->rate == FRAME_RATE_UNSTATED)
        return;

    text *out = &draft->forms[PINNA_REPORT_TEXT];
    char label[TIMECODE_BYTES];
    summary_add_label(draft, "Timecode");
    text_add(out, "%s", timecode_format(clock, 0, label));
    if (model->frames >= 0)
        text_add(out, " to %s",
                 timecode_format(clock, (double)model->frames / model->rate_hz, label));
    if (clock->rate != FRAME_RATE_UNSTATED)
        text_add(out, ", at %s fps", frame_rate_name(clock->rate));
    text_add(out, "\n");
}

static void add_summary(pinna_report *draft, const pinna_scene *input) {
    const scene *model = &input->model;
    text *out = &draft->forms[PINNA_REPORT_TEXT];
    summary_add_line(draft, "File", input->name);

    summary_add_label(draft, "Format");
    text_add(out, "%s, %s, %d Hz, %zu channel%s\n", input->audio.container, input->audio.encoding,
             model->rate_hz, model->track_count, model->track_count > 1 ? "s" : "");

    summary_add_label(draft, "Length");
    int64_t likely_frames = audio_input_likely_frames(&input->audio);
    if (likely_frames < 0) {
        text_add(out, "not stated\n");
    } else if (model->frames < 0) {
        text_add(out, "about ");
        text_add_duration(out, (double)likely_frames / model->rate_hz);
        text_add(out, "\n");
    } else {
        text_add_duration(out, (double)model->frames / model->rate_hz);
        text_add(out, " (%lld frames)\n", (long long)model->frames);
    }
    add_timecode(draft, model);

    summary_add_label(draft, "Layout");
    text_add(out, "%s (", model->layout ? model->layout : "unknown");
    text_add_printable(out, model->layout_reason, 0);
    text_add(out, ")\n");
    if (model->programme)
        summary_add_line(draft, "Programme",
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

static void add_figures(pinna_report *draft, const pinna_scene *input) {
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

bool describe_audio(const char *path, const pinna_settings *settings, pinna_report *draft,
                    diag *log) {
    pinna_scene *input = load_scene(path, settings, log);
    if (!input)
        return false;

    diag_adopt(log, &input->warnings);
    scene_file_warn_if_rendered(input, log);
    if (input->model.source_count == 0)
        scene_warn_unused(&input->model, log);

    add_summary(draft, input);
    if (input->audio.film)
        describe_film_tracks(input->audio.film, draft);
    add_track_table(&draft->forms[PINNA_REPORT_TEXT], &input->model);
    add_figures(draft, input);
    summary_begin_page(draft);
    pinna_scene_close(input);
    return true;
}
