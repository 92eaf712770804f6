/* A check's JSON and CSV. */
#include "tools/check/results.h"

#include "tools/check/summary_table.h"
#include "tools/info/audio_facts.h"

enum { TIME_DECIMALS = 3 };

double check_gain_to_pass_db(const finding_list *found) {
    const meter_reading *judged = &found->measures->judged;
    if (found->is_silent)
        return NAN;
    return profile_gain_to_pass_db(found->profile, judged->integrated_lufs, judged->true_peak_dbtp);
}

static void set_level(pinna_report *draft, const char *key, double level) {
    report_set(draft, draft->figures, key, report_real(level, LEVEL_DECIMALS));
}

static void set_levels(const finding_list *found, pinna_report *draft) {
    const master_measures *measures = found->measures;
    const meter_reading *judged = &measures->judged;
    set_level(draft, "integrated_lufs", judged->integrated_lufs);
    set_level(draft, "range_lu", judged->range_lu);
    set_level(draft, "true_peak_dbtp", judged->true_peak_dbtp);
    set_level(draft, "max_momentary_lufs", judged->most_momentary_lufs);
    set_level(draft, "max_short_term_lufs", judged->most_short_term_lufs);
    report_set(draft, draft->figures, "measured_on",
               json_string(measures->has_surround ? "5.1" : "binaural"));

    set_level(draft, "binaural_lufs", measures->binaural.integrated_lufs);
    set_level(draft, "binaural_range_lu", measures->binaural.range_lu);
    set_level(draft, "binaural_true_peak_dbtp", measures->binaural.true_peak_dbtp);
    set_level(draft, "gain_to_pass_db", check_gain_to_pass_db(found));
}

static json_t *finding_as_json(const finding_list *found, const finding *item,
                               pinna_report *draft) {
    json_t *entry = json_object();
    report_set(draft, entry, "rule", json_string(item->rule));
    report_set(draft, entry, "severity", json_string(severity_name(item->severity)));
    report_set(draft, entry, "message", report_string(item->message));

    json_t *tracks = json_array();
    for (size_t i = 0; i < found->measures->input->model.track_count; i++)
        if (item->tracks.has[i])
            report_append(draft, tracks, json_integer((json_int_t)i + 1));
    report_set(draft, entry, "tracks", tracks);

    double time_s = item->has_time ? check_seconds(found, item->time.start) : NAN;
    const char *timecode = item->has_time ? findings_timecode(found, item->time.start) : NULL;
    report_set(draft, entry, "time_s", report_real(time_s, TIME_DECIMALS));
    report_set(draft, entry, "timecode", report_string_or_null(timecode));
    return entry;
}

static void set_findings(const finding_list *found, pinna_report *draft) {
    json_t *figures = draft->figures;
    report_set(draft, figures, "error_count",
               json_integer((json_int_t)found->counts[SEVERITY_ERROR]));
    report_set(draft, figures, "warning_count",
               json_integer((json_int_t)found->counts[SEVERITY_WARNING]));

    json_t *entries = json_array();
    for (size_t i = 0; i < found->count; i++)
        report_append(draft, entries, finding_as_json(found, &found->items[i], draft));
    report_set(draft, figures, "findings", entries);
}

/* Those of "info", with what only reading the audio can tell. */
static void set_file_figures(const finding_list *found, pinna_report *draft) {
    const master_measures *measures = found->measures;
    json_t *figures = draft->figures;
    report_set(draft, figures, "length_s",
               report_real(check_seconds(found, measures->frames), TIME_DECIMALS));
    audio_facts_set_figures(measures->input, draft);
    report_set(draft, figures, "frames", json_integer(measures->frames));
    report_set(draft, figures, "frames_exact", json_true());

    json_t *entries = json_object_get(figures, "tracks");
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const track_survey *track = &measures->tracks.tracks[i];
        json_t *entry = json_array_get(entries, i);
        report_set(draft, entry, "peak_dbfs", report_real(track_peak_dbfs(track), LEVEL_DECIMALS));
        report_set(draft, entry, "active_s",
                   report_real(check_seconds(found, track->active.frames), 2));
    }
}

void check_write_figures(const finding_list *found, pinna_report *draft) {
    json_t *figures = draft->figures;
    report_set(draft, figures, "input", report_string(found->measures->input->name));
    report_set(draft, figures, "profile", json_string(found->profile->name));
    report_set(draft, figures, "passed", json_boolean(found->counts[SEVERITY_ERROR] == 0));
    set_levels(found, draft);
    set_findings(found, draft);
    set_file_figures(found, draft);
    report_set(draft, figures, "version", json_string(pinna_version()));

    table row = summary_table_begin();
    summary_table_add(&row, figures);
    page_csv(draft, &row);
}
