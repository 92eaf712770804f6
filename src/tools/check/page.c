/* A check as people read it: the verdict, the figures and the findings, and then the plots. */
#include "tools/check/results.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/audio/film/film_track.h"

static const report_tone TONES[SEVERITY_COUNT] = {
    [SEVERITY_ERROR] = TONE_BAD, [SEVERITY_WARNING] = TONE_CAUTION, [SEVERITY_NOTE] = TONE_NEUTRAL};

static const char *counted(const finding_list *found, severity kind) {
    size_t count = found->counts[kind];
    return findings_words(found, "%zu %s%s", count, severity_name(kind), count == 1 ? "" : "s");
}

/* Such as ", with 1 error and 2 warnings". */
static const char *tally(const finding_list *found) {
    bool has_errors = found->counts[SEVERITY_ERROR] > 0;
    bool has_warnings = found->counts[SEVERITY_WARNING] > 0;
    if (has_errors && has_warnings)
        return findings_words(found, ", with %s and %s", counted(found, SEVERITY_ERROR),
                              counted(found, SEVERITY_WARNING));
    if (has_errors || has_warnings)
        return findings_words(found, ", with %s",
                              counted(found, has_errors ? SEVERITY_ERROR : SEVERITY_WARNING));
    return "";
}

/* A sentence on what to do about the level, after a space; or nothing. */
static const char *advice(const finding_list *found) {
    const meter_reading *judged = &found->measures->judged;
    double gain_db = check_gain_to_pass_db(found);
    if (found->is_silent)
        return " It is silent.";
    if (gain_db == 0 || (isnan(gain_db) && !isfinite(judged->integrated_lufs)))
        return "";

    if (isnan(gain_db)) {
        double to_target_db =
            found->profile->target_lufs - profile_as_shown(judged->integrated_lufs);
        double excess_db =
            profile_as_shown(judged->true_peak_dbtp) + to_target_db - found->profile->highest_dbtp;
        return findings_words(found,
                              " No change of level alone will pass: set it %+.1f dB, and limit its "
                              "peaks by %.1f dB.",
                              to_target_db, excess_db);
    }

    size_t level_errors = 0;
    if (!profile_takes_loudness(found->profile, judged->integrated_lufs))
        level_errors++;
    if (!profile_takes_peak(found->profile, judged->true_peak_dbtp))
        level_errors++;
    return findings_words(
        found, " Turn it %s by %.1f dB to %s.", gain_db < 0 ? "down" : "up", fabs(gain_db),
        level_errors == found->counts[SEVERITY_ERROR] ? "pass" : "mend the level");
}

static void add_verdict(const finding_list *found, pinna_report *draft) {
    bool has_passed = found->counts[SEVERITY_ERROR] == 0;
    report_tone tone = found->counts[SEVERITY_WARNING] > 0 ? TONE_CAUTION : TONE_GOOD;
    if (!has_passed)
        tone = TONE_BAD;

    const char *purpose = found->profile->purpose;
    const char *answer = has_passed ? "measured, against no profile" : "not fit to deliver";
    if (purpose)
        answer =
            findings_words(found, "%sfit to deliver for %s", has_passed ? "" : "not ", purpose);

    page_verdict(draft, PAGE_HTML, tone, "%s: %s%s.%s", has_passed ? "Passed" : "Failed", answer,
                 tally(found), advice(found));
    page_verdict(draft, PAGE_TERMINAL, tone, "%s  %s: %s%s.%s", has_passed ? "PASS" : "FAIL",
                 found->measures->input->name, answer, tally(found), advice(found));
}

static report_tone tone_of_level(const char *limit, bool is_within, double level) {
    if (!limit || (is_within && !isfinite(level)))
        return TONE_NEUTRAL;
    return is_within ? TONE_GOOD : TONE_BAD;
}

static void add_headlines(const finding_list *found, pinna_report *draft) {
    const delivery_profile *profile = found->profile;
    const meter_reading *judged = &found->measures->judged;
    bool takes_loudness = profile_takes_loudness(profile, judged->integrated_lufs);
    bool takes_peak = profile_takes_peak(profile, judged->true_peak_dbtp);

    page_headline(draft, (headline){.label = "Integrated loudness",
                                    .value = judged->integrated_lufs,
                                    .decimals = LEVEL_DECIMALS,
                                    .unit = "LUFS",
                                    .note = profile->loudness_limit,
                                    .tone = tone_of_level(profile->loudness_limit, takes_loudness,
                                                          judged->integrated_lufs)});
    page_headline(draft, (headline){.label = "True peak",
                                    .value = judged->true_peak_dbtp,
                                    .decimals = LEVEL_DECIMALS,
                                    .has_sign = true,
                                    .unit = "dBTP",
                                    .note = profile->peak_limit,
                                    .tone = tone_of_level(profile->peak_limit, takes_peak,
                                                          judged->true_peak_dbtp)});
    page_headline(draft, (headline){.label = "Loudness range",
                                    .value = judged->range_lu,
                                    .decimals = LEVEL_DECIMALS,
                                    .unit = "LU"});
    page_headline(draft, (headline){.label = "Binaural loudness",
                                    .value = found->measures->binaural.integrated_lufs,
                                    .decimals = LEVEL_DECIMALS,
                                    .unit = "LUFS"});
}

/* On the page, the headlines have given the limits. */
static void add_level_table(const finding_list *found, pinna_report *draft, page_forms forms) {
    const master_measures *measures = found->measures;
    const delivery_profile *profile = found->profile;
    const meter_reading *judged = &measures->judged;
    const meter_reading *ears = &measures->binaural;
    const struct {
        const char *name;
        double surround;
        double binaural;
        const char *limit;
    } levels[] = {
        {"Integrated, LUFS", judged->integrated_lufs, ears->integrated_lufs,
         profile->loudness_limit},
        {"True peak, dBTP", judged->true_peak_dbtp, ears->true_peak_dbtp, profile->peak_limit},
        {"Range, LU", judged->range_lu, ears->range_lu, NULL},
        {"Max short-term, LUFS", judged->most_short_term_lufs, ears->most_short_term_lufs, NULL},
        {"Max momentary, LUFS", judged->most_momentary_lufs, ears->most_momentary_lufs, NULL}};

    bool shows_limits = forms == PAGE_TERMINAL && profile->purpose;
    const char *limit_heading = measures->has_surround ? "|Limit on 5.1" : "|Limit";
    table rows = table_begin(findings_words(found, "Level%s|Binaural%s",
                                            measures->has_surround ? "|5.1" : "",
                                            shows_limits ? limit_heading : ""));
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        table_word(&rows, levels[i].name);
        if (measures->has_surround)
            table_number(&rows, profile_as_shown(levels[i].surround), LEVEL_DECIMALS);
        table_number(&rows, profile_as_shown(levels[i].binaural), LEVEL_DECIMALS);
        if (shows_limits)
            table_word(&rows, levels[i].limit ? levels[i].limit : "");
    }
    page_table(draft, forms, &rows);
}

static bool has_track_of_type(const scene *model, pinna_track_type type) {
    for (size_t i = 0; i < model->track_count; i++)
        if (model->tracks[i].type == type)
            return true;
    return false;
}

static void add_method(const finding_list *found, pinna_report *draft, page_forms forms) {
    const master_measures *measures = found->measures;
    if (!measures->has_surround) {
        page_paragraph(draft, forms,
                       "A ring of microphones cannot be rendered to 5.1, so the verdict is on "
                       "Pinna's binaural render (ITU-R BS.1770-4).");
        return;
    }

    bool has_ears = has_track_of_type(&measures->input->model, PINNA_TRACK_BINAURAL);
    page_paragraph(draft, forms,
                   "The verdict is on Pinna's own 5.1 render (ITU-R BS.2127 and BS.1770-4). Its "
                   "figures are an estimate of what Dolby's renderer shows.%s",
                   has_ears ? " Binaural tracks have no 5.1 render, and count as left and right."
                            : "");
}

static void add_findings(const finding_list *found, pinna_report *draft) {
    page_heading(draft, "Findings");
    if (found->count == 0)
        page_finding(draft, PAGE_HTML, TONE_GOOD, NULL, "Nothing was found to mend.");

    for (size_t i = 0; i < found->count; i++) {
        const finding *item = &found->items[i];
        const char *kind = severity_name(item->severity);
        page_finding(draft, PAGE_HTML, TONES[item->severity],
                     findings_words(found, "%s: %s", kind, item->rule), "%s", item->message);
        page_paragraph(draft, PAGE_TERMINAL, "%s: %s", kind, item->message);
    }
}

static void add_facts(const finding_list *found, pinna_report *draft) {
    const pinna_scene *input = found->measures->input;
    const scene *model = &input->model;
    page_fact(draft, PAGE_BOTH, "Format", "%s, %s, %g kHz, %zu track%s, %s", input->audio.container,
              input->audio.encoding, model->rate_hz / 1000.0, model->track_count,
              model->track_count == 1 ? "" : "s", model->layout ? model->layout : "no layout");
    if (model->programme && model->programme[0])
        page_fact(draft, PAGE_HTML, "Programme", "%s", model->programme);
    if (input->audio.film)
        page_fact(draft, PAGE_BOTH, "Audio track", "%zu of %zu", input->audio.film->stream->track,
                  input->audio.film->contents.track_count);

    const char *rate = frame_rate_name(model->timecode.rate);
    page_fact(draft, PAGE_BOTH, "Timecode", "%s to %s%s", findings_timecode(found, 0),
              findings_timecode(found, found->measures->frames),
              rate ? findings_words(found, ", at %s fps", rate) : "");
}

/* A page is sent to others, so it names the file and not the folders that it lies in. */
static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

void check_write_page(const finding_list *found, page_forms forms, pinna_report *draft) {
    page_begin(draft, "Delivery check");
    page_subject(draft, base_name(found->measures->input->name));
    add_verdict(found, draft);
    add_headlines(found, draft);
    add_method(found, draft, PAGE_HTML);

    if (!found->is_silent)
        add_level_table(found, draft, PAGE_TERMINAL);
    add_findings(found, draft);
    if (forms & PAGE_HTML)
        check_write_plots(found, draft);

    page_heading(draft, "The master");
    add_facts(found, draft);
    if (!found->is_silent) {
        add_level_table(found, draft, PAGE_HTML);
        add_method(found, draft, PAGE_TERMINAL);
    }

    /* The file's warnings are among the findings. */
    static const warning_list none;
    page_end(draft, &none);
    if (!(forms & PAGE_HTML))
        text_free(&draft->forms[PINNA_REPORT_HTML]);
}
