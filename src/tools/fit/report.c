/* pinna_fit(): what the fits amount to, in figures and in words. */
#include "pinna/analysis.h"

#include "base/arguments.h"
#include "base/numeric.h"
#include "load/notices.h"
#include "tools/fit/fit.h"

#define EXPLAINED_DB 1.0 /* about the smallest change of level that can be heard */
#define NEARLY_AS_GOOD_DB 0.1
#define FLAT_CURVE_DB 0.1

enum { LABEL_BYTES = 64 };

/* The error at each blend that was tried. */
typedef struct error_curve {
    double blends[FIT_STEPS + 1];
    double errors_db[FIT_STEPS + 1];
    size_t count;
    size_t best;

    /* The range of blends that fit nearly as well as the best. */
    double lowest_good;
    double highest_good;

    bool is_flat;
} error_curve;

/* With several fits it is the RMS of their errors, at the blends that all of them tried. */
static error_curve curve_of(const fitted *fits, size_t count) {
    error_curve curve = {.lowest_good = 1, .is_flat = true};
    for (size_t step = 0; step <= FIT_STEPS; step++) {
        double squares = 0;
        for (size_t i = 0; i < count; i++)
            squares += pow(fits[i].errors_db[step], 2);
        if (isnan(squares))
            continue;

        curve.blends[curve.count] = fit_blend_at(step);
        curve.errors_db[curve.count] = sqrt(squares / (double)count);
        if (curve.errors_db[curve.count] <= curve.errors_db[curve.best])
            curve.best = curve.count;
        curve.count++;
    }

    for (size_t i = 0; i < curve.count; i++) {
        double excess_db = curve.errors_db[i] - curve.errors_db[curve.best];
        if (excess_db >= FLAT_CURVE_DB)
            curve.is_flat = false;
        if (excess_db <= NEARLY_AS_GOOD_DB) {
            curve.lowest_good = MIN(curve.lowest_good, curve.blends[i]);
            curve.highest_good = curve.blends[i];
        }
    }
    return curve;
}

static void plot_curve(const error_curve *curve, const char *name, pinna_report *draft,
                       page_forms forms) {
    char label[LABEL_BYTES];
    text_format(label, sizeof label, "Best: %.2f", curve->blends[curve->best]);

    plot picture = {.title = "How far each blend is from the reference",
                    .note = "The shaded blends are within 0.1 dB of the best.",
                    .x_label = "Blend",
                    .y_label = "Spectral error (dB RMS)",
                    .x_high = 1,
                    .y_high = EXPLAINED_DB};
    plot_add_line(&picture, name, curve->blends, curve->errors_db, curve->count);
    plot_add_mark(
        &picture,
        (plot_mark){.kind = MARK_X_BAND, .x = curve->lowest_good, .to = curve->highest_good});
    plot_add_mark(&picture, (plot_mark){.kind = MARK_POINT,
                                        .label = label,
                                        .x = curve->blends[curve->best],
                                        .y = curve->errors_db[curve->best]});
    page_plot(draft, forms, &picture);
}

static void set_curve(const error_curve *curve, pinna_report *draft, json_t *object) {
    json_t *points = json_array();
    for (size_t i = 0; i < curve->count; i++) {
        json_t *point = json_object();
        report_set(draft, point, "blend", report_real(curve->blends[i], 2));
        report_set(draft, point, "rms_db", report_real(curve->errors_db[i], 3));
        report_append(draft, points, point);
    }

    const double good_range[] = {curve->lowest_good, curve->highest_good};
    report_set(draft, object, "blend", report_real(curve->blends[curve->best], 2));
    report_set(draft, object, "rms_db", report_real(curve->errors_db[curve->best], 3));
    page_set_array(draft, object, "blend_range", good_range, COUNT_OF(good_range), 2);
    report_set(draft, object, "curve", points);
}

static bool cues_agree(const fitted *fit) {
    return fit_cue_distance(fit->cues) <= 1;
}

static bool is_explained(const fitted *fit) {
    return fit->both.gap.rms_db <= EXPLAINED_DB && cues_agree(fit);
}

static void set_figures(const fitted *fit, const error_curve *curve, pinna_report *draft,
                        json_t *object) {
    report_set(draft, object, "master", report_string(fit->master_path));
    report_set(draft, object, "reference", report_string(fit->reference_path));
    report_set(draft, object, "offset_frames", json_integer(fit->offset_frames));
    report_set(draft, object, "explained", json_boolean(is_explained(fit)));
    report_set(draft, object, "cues_agree", json_boolean(cues_agree(fit)));
    report_set(draft, object, "blend_by_cues",
               report_real(fit_blend_at(fit->best_step_by_cues), 2));
    report_set(draft, object, "ild_error_db", report_real(fit->cues.ild_db, 2));
    report_set(draft, object, "itd_error_us", report_real(fit->cues.itd_us, 1));
    report_set(draft, object, "coherence_error", report_real(fit->cues.coherence, 3));
    set_curve(curve, draft, object);

    json_t *residue = json_object();
    comparison_set_figures(&fit->both, draft, residue);
    report_set(draft, object, "comparison", residue);
}

static void give_verdict(const fitted *fit, const error_curve *curve, pinna_report *draft,
                         page_forms forms) {
    double blend = curve->blends[curve->best];
    double error_db = curve->errors_db[curve->best];
    if (error_db > EXPLAINED_DB)
        page_verdict(draft, forms, TONE_BAD,
                     "No blend explains %s: the nearest, %.2f, is %.2f dB RMS away.",
                     fit->reference_path, blend, error_db);
    else if (!cues_agree(fit))
        page_verdict(draft, forms, TONE_BAD,
                     "No blend explains %s: its spectrum matches %.2f, but its interaural cues do "
                     "not.",
                     fit->reference_path, blend);
    else if (curve->is_flat)
        page_verdict(draft, forms, TONE_CAUTION,
                     "Every blend fits %s alike, so the best, %.2f, means nothing.",
                     fit->reference_path, blend);
    else
        page_verdict(draft, forms, TONE_GOOD,
                     "Blend %.2f explains %s: the spectra are %.2f dB RMS apart, and the "
                     "interaural cues agree.",
                     blend, fit->reference_path, error_db);
}

static void add_curve_headlines(const error_curve *curve, pinna_report *draft) {
    double error_db = curve->errors_db[curve->best];
    char range[LABEL_BYTES];
    text_format(range, sizeof range, "%.2f to %.2f fit as well", curve->lowest_good,
                curve->highest_good);
    page_headline(draft, (headline){.label = "Best blend",
                                    .value = curve->blends[curve->best],
                                    .decimals = 2,
                                    .note = range});
    page_headline(draft, (headline){.label = "Spectral error",
                                    .value = error_db,
                                    .decimals = 2,
                                    .unit = "dB RMS",
                                    .note = "up to 1 dB counts as a match",
                                    .tone = error_db <= EXPLAINED_DB ? TONE_GOOD : TONE_BAD});
}

static void explain(const fitted *fit, const error_curve *curve, pinna_report *draft,
                    page_forms forms) {
    double blend = curve->blends[curve->best];
    add_curve_headlines(curve, draft);
    page_headline(draft, (headline){.label = "Interaural cues",
                                    .words = cues_agree(fit) ? "agree" : "disagree",
                                    .note = "at the best blend",
                                    .tone = cues_agree(fit) ? TONE_GOOD : TONE_BAD});
    page_headline(draft, (headline){.label = "Best by the cues alone",
                                    .value = fit_blend_at(fit->best_step_by_cues),
                                    .decimals = 2});

    if (!is_explained(fit))
        page_paragraph(draft, forms,
                       "That renderer differs in more than its blend, such as in its HRTF, room or "
                       "equalisation.");
    page_paragraph(
        draft, forms,
        "Blends from %.2f to %.2f fit the spectrum within %g dB of the best. At %.2f "
        "the ILD is %.1f dB out, the ITD %.0f \xC2\xB5s and the coherence %.2f; the cues alone "
        "are nearest at %.2f.",
        curve->lowest_good, curve->highest_good, NEARLY_AS_GOOD_DB, blend, fit->cues.ild_db,
        fit->cues.itd_us, fit->cues.coherence, fit_blend_at(fit->best_step_by_cues));
}

static void warn_of_doubts(const fitted *fit, const error_curve *curve, diag *log) {
    if (fit->both.gap.rms_db > EXPLAINED_DB)
        diag_warn(log, "no blend explains %s: its spectrum is over 1 dB RMS from every one",
                  fit->reference_path);
    else if (!is_explained(fit))
        diag_warn(log, "no blend explains %s: its interaural cues disagree", fit->reference_path);

    if (curve->is_flat)
        diag_warn(log,
                  "every blend fits %s alike, so the figure means nothing; tracks whose mode is "
                  "off ignore the blend",
                  fit->master_path);
}

static void show_fit(const fitted *fit, pinna_report *draft, json_t *object, page_forms forms,
                     diag *log) {
    error_curve curve = curve_of(fit, 1);
    set_figures(fit, &curve, draft, object);
    give_verdict(fit, &curve, draft, forms);
    explain(fit, &curve, draft, forms);
    warn_of_doubts(fit, &curve, log);

    plot gap =
        comparison_gap_plot(&fit->both, "The reference less the best blend, matched in level");
    plot_curve(&curve, fit->reference_path, draft, forms);
    comparison_plot_spectra(&fit->both, draft, "Long-term spectra, matched in level");
    page_plot(draft, PAGE_HTML, &gap);
    comparison_show_cues(
        &fit->both, draft, forms,
        "Octave (Hz)|ILD ours (dB)|theirs|ITD ours (\xC2\xB5s)|theirs|Coherence ours|theirs");
}

static void show_overview(const fitted *fits, size_t count, pinna_report *draft) {
    error_curve curve = curve_of(fits, count);
    table rows = table_begin("Reference|Blend|RMS (dB)|4-12 kHz (dB)|By cues|Cues|Explained");
    size_t explained = 0;
    for (size_t i = 0; i < count; i++) {
        const fitted *fit = &fits[i];
        table_word(&rows, fit->reference_path);
        table_number(&rows, fit_blend_at(fit->best_step), 2);
        table_number(&rows, fit->both.gap.rms_db, 2);
        table_number(&rows, fit->both.gap.rms_4k_12k_db, 2);
        table_number(&rows, fit_blend_at(fit->best_step_by_cues), 2);
        table_word(&rows, cues_agree(fit) ? "agree" : "disagree");
        table_word(&rows, is_explained(fit) ? "yes" : "no");
        if (is_explained(fit))
            explained++;
    }

    page_verdict(draft, PAGE_BOTH, explained == count ? TONE_GOOD : TONE_CAUTION,
                 "The best single blend for all %zu tracks is %.2f, at %.2f dB RMS; a blend of its "
                 "own explains %zu of them.",
                 count, curve.blends[curve.best], curve.errors_db[curve.best], explained);
    add_curve_headlines(&curve, draft);
    page_table(draft, PAGE_BOTH, &rows);
    plot_curve(&curve, "All tracks", draft, PAGE_BOTH);
    set_curve(&curve, draft, draft->figures);
}

/* The terminal gets the overview alone, and the page gets each fit too. */
static void show_several(const fitted *fits, size_t count, pinna_report *draft, diag *log) {
    show_overview(fits, count, draft);

    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *object = json_object();
        page_heading(draft, fits[i].reference_path);
        show_fit(&fits[i], draft, object, PAGE_HTML, log);
        report_append(draft, list, object);
    }
    report_set(draft, draft->figures, "pairs", list);
}

static void add_csv_rows(const fitted *fit, table *csv) {
    error_curve curve = curve_of(fit, 1);
    for (size_t i = 0; i < curve.count; i++) {
        table_word(csv, fit->master_path);
        table_word(csv, fit->reference_path);
        table_number(csv, curve.blends[i], 2);
        table_number(csv, curve.errors_db[i], 3);
    }
}

static void show(const fitted *fits, size_t count, pinna_report *draft, diag *log) {
    page_begin(draft, "The blend that fits");
    if (count == 1)
        show_fit(&fits[0], draft, draft->figures, PAGE_BOTH, log);
    else
        show_several(fits, count, draft, log);
    page_end(draft, log->warnings);

    table csv = table_begin("master|reference|blend|rms_db");
    for (size_t i = 0; i < count; i++)
        add_csv_rows(&fits[i], &csv);
    page_csv(draft, &csv);
}

static bool fill(const char *const *paths, size_t count, const pinna_settings *settings,
                 pinna_report *draft, diag *log) {
    settings_warn_idle(settings, IDLE_ON_FIT, log);

    arena pool = {0};
    fitted *fits = ARENA_NEW(&pool, fitted, count);
    if (!fits)
        return FAIL_MEMORY(log);

    bool is_fitted = true;
    for (size_t i = 0; is_fitted && i < count; i++)
        is_fitted = fit_pair(paths[2 * i], paths[2 * i + 1], settings, &fits[i], log);
    if (is_fitted)
        show(fits, count, draft, log);
    arena_free(&pool);
    return is_fitted;
}

pinna_status pinna_fit(const char *const *paths, size_t pairs, const pinna_settings *settings,
                       pinna_report **report, pinna_error *error) {
    CLEAR_RESULT(report);
    if (!PAIRS_ARE_GIVEN(paths, pairs, error))
        return PINNA_ERROR_ARGUMENT;

    return page_make_report(fill, paths, pairs, settings, report, error);
}
