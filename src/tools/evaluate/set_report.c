#include "tools/evaluate/set_report.h"

#include "tools/evaluate/set_figures.h"
#include "tools/evaluate/set_plots.h"
#include "tools/predict/report.h"

enum { METHOD_BYTES = 384, WORDS_BYTES = 256 };

/* The options that would repeat the run, for a caller of the library too. */
static void method_as_options(const pinna_settings *settings, char *out, size_t size) {
    const dialect *spelling = &OPTIONS_DIALECT;
    char word[32];
    size_t used = dialect_format(spelling, out, size, "{method %s}",
                                 settings_choice(settings, "method", word));

    if (settings->method == METHOD_SPEAKERS)
        used += dialect_format(spelling, out + used, size - used,
                               " {speakers %.200s} {compensation %s}", settings->speakers,
                               settings_choice(settings, "compensation", word));
    if (settings->method == METHOD_AMBISONIC)
        used += dialect_format(spelling, out + used, size - used, " {order %g} {decoder %s}",
                               (double)settings->order, settings_choice(settings, "decoder", word));
    if (settings->blend < 1)
        dialect_format(spelling, out + used, size - used, " {blend %g}", settings->blend);
}

static void method_as_title(const pinna_settings *settings, size_t sets, char *out, size_t size) {
    char method[WORDS_BYTES] = "The direct method";
    if (settings->method == METHOD_SPEAKERS)
        text_format(method, sizeof method, "Virtual loudspeakers");
    if (settings->method == METHOD_AMBISONIC)
        text_format(method, sizeof method, "Ambisonics of order %g", (double)settings->order);

    size_t used = text_format(out, size, "%s", method);
    if (settings->blend < 1)
        used += text_format(out + used, size - used, " at a blend of %g", settings->blend);

    if (sets > 1)
        text_format(out + used, size - used, " against %zu HRTFs", sets);
    else
        text_format(out + used, size - used, " against the HRTF");
}

static void show_verdict(const mean_errors *mean, const prediction_summary *predicted,
                         pinna_report *draft) {
    const estimate *thirds = &mean->third_octave_db;
    char clause[WORDS_BYTES];
    prediction_clause(predicted, "the set's ears", clause, sizeof clause);
    page_verdict(draft, PAGE_BOTH, TONE_NEUTRAL,
                 "The method is off by %.2f dB in spectrum and %.0f \xC2\xB5s in ITD%s.",
                 thirds->value, mean->itd_us, clause);

    char note[WORDS_BYTES] = "In third octaves";
    if (isfinite(thirds->low))
        text_format(note, sizeof note, "95%% interval %.2f to %.2f", thirds->low, thirds->high);
    page_headline(draft, (headline){.label = "Spectral error",
                                    .value = thirds->value,
                                    .decimals = 2,
                                    .unit = "dB",
                                    .note = note});
    page_headline(draft, (headline){.label = "ITD error",
                                    .value = mean->itd_us,
                                    .unit = "\xC2\xB5s",
                                    .note = "RMS, from 200 to 1500 Hz"});
    prediction_show_headlines(predicted, draft);
}

static void add_estimate(table *cells, estimate figure, int decimals) {
    table_number(cells, figure.value, decimals);
    table_number(cells, figure.high - figure.value, decimals);
}

/* One set's prediction has a table of its own, so it is listed here only beside others. */
static void show_sets(const set_evaluation *results, size_t count, pinna_report *draft) {
    bool has_predictions = count > 1;
    char headings[WORDS_BYTES];
    text_format(headings, sizeof headings,
                "Set|Directions|Third octaves (dB)|\xC2\xB1|ITD (\xC2\xB5s)%s",
                has_predictions ? "|Model: quadrant (%)|Polar (deg)" : "");

    table cells = table_begin(headings);
    for (const set_evaluation *result = results; result < results + count; result++) {
        table_word(&cells, result->name);
        table_number(&cells, (double)result->directions, 0);
        add_estimate(&cells, mean_errors_of(result, 1).third_octave_db, 2);
        table_number(&cells, result->itd_us, 0);
        if (has_predictions) {
            table_number(&cells, result->predicted.quadrant_percent[HEARING_TESTED], 1);
            table_number(&cells, result->predicted.polar_error_deg[HEARING_TESTED], 1);
        }
    }
    page_table(draft, PAGE_BOTH, &cells);
}

static void show_bands(const mean_errors *mean, size_t sets, pinna_report *draft) {
    table cells = table_begin(
        "From (Hz)|To|Distortion (dB)|\xC2\xB1|Deviation|ILD (dB)|\xC2\xB1|Absolute|\xC2\xB1|"
        "ITD (\xC2\xB5s)|\xC2\xB1");
    for (size_t band = 0; band < EVALUATE_BANDS; band++) {
        table_number(&cells, EVALUATE_EDGES_HZ[band], 0);
        table_number(&cells, EVALUATE_EDGES_HZ[band + 1], 0);
        add_estimate(&cells, mean->bands[BAND_DISTORTION_DB][band], 2);
        table_number(&cells, mean->distortion_deviation_db[band], 2);
        add_estimate(&cells, mean->bands[BAND_ILD_DB][band], 2);
        add_estimate(&cells, mean->bands[BAND_ILD_ABSOLUTE_DB][band], 2);
        add_estimate(&cells, mean->bands[BAND_ITD_ABSOLUTE_US][band], 0);
    }
    page_table(draft, PAGE_BOTH, &cells);

    page_paragraph(draft, PAGE_BOTH,
                   "These are errors, dry and with no EQ, averaged over the directions%s, and "
                   "\xC2\xB1 is the 95%% interval "
                   "over the directions. Distortion is the RMS of the difference in dB over a "
                   "band's bins and both ears. Above 1.5 kHz the ear does not follow the phase, so "
                   "the ITD there matters little.",
                   sets > 1 ? " and then the sets" : "");
}

static prediction_summary summarise_predictions(const set_evaluation *results, size_t count,
                                                pinna_report *draft) {
    prediction_list predictions = {0};
    for (size_t i = 0; i < count; i++)
        prediction_list_add(&predictions, &results[i].predicted);
    return prediction_list_summarise(&predictions, draft);
}

void set_report_fill(const set_evaluation *results, size_t count, const pinna_settings *settings,
                     pinna_report *draft) {
    mean_errors mean = mean_errors_of(results, count);
    prediction_summary predicted = summarise_predictions(results, count, draft);

    char options[METHOD_BYTES];
    method_as_options(settings, options, sizeof options);
    report_set(draft, draft->figures, "method", report_string(options));
    set_figures_write(results, count, &predicted, draft);

    char title[WORDS_BYTES];
    method_as_title(settings, count, title, sizeof title);
    page_begin(draft, title);
    show_verdict(&mean, &predicted, draft);
    page_fact(draft, PAGE_BOTH, "Options", "%s", options);
    show_sets(results, count, draft);

    page_heading(draft, "Errors by frequency");
    show_bands(&mean, count, draft);
    set_plot_bands(&mean, draft);
    set_plot_thirds(results, count, draft);

    page_heading(draft, "A model's localisation");
    prediction_show(&predicted, "Through the method", draft, PAGE_BOTH);
    if (count > 1)
        page_paragraph(draft, PAGE_HTML, "The plots from here on are of the first set, %s.",
                       results[0].name);
    prediction_plot(&results[0].predicted, "through the method", draft);
    set_plot_directions(&results[0], draft);
}
