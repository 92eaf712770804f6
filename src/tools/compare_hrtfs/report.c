#include "tools/compare_hrtfs/report.h"

#include <string.h>

#include "base/numeric.h"
#include "tools/compare_hrtfs/figures.h"
#include "tools/compare_hrtfs/plots.h"
#include "tools/predict/report.h"

#define TESTED "Through B"

enum { WORDS_BYTES = 256 };

static const char *const SIDE_NAMES[COMPARED_SETS] = {[SET_A] = "A", [SET_B] = "B"};

static void show_sets(const hrtf_pair *pair, pinna_report *draft, page_forms forms) {
    table cells = table_begin("Set|Name|Directions|Rate (Hz)|Distance (m)");
    for (size_t side = 0; side < COMPARED_SETS; side++) {
        const set_facts *facts = &pair->facts[side];
        table_word(&cells, SIDE_NAMES[side]);
        table_word(&cells, facts->name);
        table_number(&cells, (double)facts->directions, 0);
        table_number(&cells, facts->rate_hz, 0);
        table_number(&cells, facts->distance_m, 2);
    }
    page_table(draft, forms, &cells);
}

/* The row of a figure that each direction has: its RMS, and where it is largest. */
static void add_measure(table *cells, const hrtf_difference *difference, const char *name,
                        double rms, direction_column column, int decimals) {
    const direction_difference *worst = &difference->directions[0];
    double largest = 0;
    for (size_t i = 0; i < difference->count; i++) {
        double value = direction_column_value(&difference->directions[i], column);
        if (fabs(value) > fabs(largest)) {
            worst = &difference->directions[i];
            largest = value;
        }
    }

    bool has_place = round_to(largest, decimals) != 0;
    table_word(cells, name);
    table_number(cells, rms, decimals);
    table_number(cells, largest, decimals);
    table_number(cells, has_place ? direction_column_value(worst, COLUMN_AZIMUTH) : NAN, 0);
    table_number(cells, has_place ? direction_column_value(worst, COLUMN_ELEVATION) : NAN, 0);
}

static void show_differences(const hrtf_pair *pair, pinna_report *draft, page_forms forms) {
    const hrtf_difference *gap = &pair->difference;
    table cells = table_begin("B less A|RMS|Largest|At azimuth|Elevation");
    add_measure(&cells, gap, "Spectrum (dB)", gap->rms_db, COLUMN_RMS, 2);
    add_measure(&cells, gap, "Its directional part (dB)", gap->directional_db, COLUMN_DIRECTIONAL,
                2);
    add_measure(&cells, gap, "ITD (\xC2\xB5s)", gap->itd_us, COLUMN_ITD, 0);
    add_measure(&cells, gap, "ILD (dB)", gap->ild_db, COLUMN_ILD, 2);
    page_table(draft, forms, &cells);

    compared_side other = gap->grid == SET_A ? SET_B : SET_A;
    page_paragraph(draft, forms,
                   "These are over the %zu of %s's %zu directions that %s covers, in sixth octaves "
                   "from 0.2 to %.2g kHz. B's mean level, %+.2f dB, is taken out. The directional "
                   "part is what is left once each ear's mean spectrum is taken out too.",
                   gap->count, SIDE_NAMES[gap->grid], pair->facts[gap->grid].directions,
                   SIDE_NAMES[other], survey_band_hz(gap->bands - 1) / 1000,
                   round_to(gap->level_db, 2));
}

/* `subject` starts the sentence. */
static void show_verdict(const char *subject, double rms_db, double itd_us,
                         const prediction_summary *predicted, pinna_report *draft) {
    char clause[WORDS_BYTES];
    prediction_clause(predicted, "A's ears", clause, sizeof clause);
    page_verdict(draft, PAGE_BOTH, TONE_NEUTRAL,
                 "%s differs from A by %.1f dB in spectrum and %.0f \xC2\xB5s in ITD%s.", subject,
                 rms_db, itd_us, clause);

    page_headline(draft, (headline){.label = "Spectral difference",
                                    .value = rms_db,
                                    .decimals = 1,
                                    .unit = "dB",
                                    .note = "RMS, matched in level"});
    page_headline(draft, (headline){.label = "ITD difference",
                                    .value = itd_us,
                                    .unit = "\xC2\xB5s",
                                    .note = "RMS, from 200 to 1500 Hz"});
    prediction_show_headlines(predicted, draft);
}

static void show_pair(const hrtf_pair *pair, pinna_report *draft) {
    prediction_summary predicted = prediction_summary_of(&pair->predicted);
    show_verdict("B", pair->difference.rms_db, pair->difference.itd_us, &predicted, draft);
    show_sets(pair, draft, PAGE_BOTH);

    page_heading(draft, "Differences");
    show_differences(pair, draft, PAGE_BOTH);
    hrtf_pair_plot_sphere(pair, draft);
    hrtf_pair_plot_bands(pair, draft);

    page_heading(draft, "A model's localisation");
    prediction_show(&predicted, TESTED, draft, PAGE_BOTH);
    prediction_plot(&pair->predicted, "through B", draft);

    hrtf_pair_plot_circles(pair, draft);
}

static void show_overview(const hrtf_pair *pairs, size_t count, pinna_report *draft) {
    table cells = table_begin(
        "Pair|A|B|Spectrum (dB)|ITD (\xC2\xB5s)|Model: quadrant (%)|Own ears|Polar (deg)");
    for (size_t i = 0; i < count; i++) {
        const hrtf_pair *pair = &pairs[i];
        table_number(&cells, (double)i + 1, 0);
        table_word(&cells, pair->facts[SET_A].name);
        table_word(&cells, pair->facts[SET_B].name);
        table_number(&cells, pair->difference.rms_db, 2);
        table_number(&cells, pair->difference.itd_us, 0);
        table_number(&cells, pair->predicted.quadrant_percent[HEARING_TESTED], 1);
        table_number(&cells, pair->predicted.quadrant_percent[HEARING_OWN_EARS], 1);
        table_number(&cells, pair->predicted.polar_error_deg[HEARING_TESTED], 1);
    }
    page_table(draft, PAGE_BOTH, &cells);
}

/* The terminal gets the overview alone, and the page gets each pair too. */
static void show_each(const hrtf_pair *pairs, size_t count, pinna_report *draft) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *object = json_object();
        hrtf_pair_set_figures(&pairs[i], draft, object);
        report_append(draft, list, object);

        char heading[WORDS_BYTES];
        text_format(heading, sizeof heading, "Pair %zu", i + 1);
        page_heading(draft, heading);
        show_sets(&pairs[i], draft, PAGE_HTML);
        show_differences(&pairs[i], draft, PAGE_HTML);
        hrtf_pair_plot_sphere(&pairs[i], draft);
    }
    report_set(draft, draft->figures, "pairs", list);
}

/* With one listener in every pair, the question is which B suits them. Sets with other holes have
 * other targets, so each is held against the own ears' errors on its targets. NULL if the listeners
 * differ, or nothing is predicted. */
static const hrtf_pair *best_for_one_listener(const hrtf_pair *pairs, size_t count) {
    const hrtf_pair *best = NULL;
    double least_rise = INFINITY;
    for (const hrtf_pair *pair = pairs; pair < pairs + count; pair++) {
        if (strcmp(pair->facts[SET_A].name, pairs[0].facts[SET_A].name) != 0)
            return NULL;

        const double *percent = pair->predicted.quadrant_percent;
        double rise = percent[HEARING_TESTED] - percent[HEARING_OWN_EARS];
        if (rise < least_rise) {
            best = pair;
            least_rise = rise;
        }
    }
    return best;
}

static void show_best(const hrtf_pair *best, pinna_report *draft) {
    const double *percent = best->predicted.quadrant_percent;
    page_verdict(
        draft, PAGE_BOTH, TONE_NEUTRAL,
        "For someone with A's ears, a model predicts that %s does best: %.0f%% of quadrant "
        "errors, against %.0f%% with their own.",
        best->facts[SET_B].name, percent[HEARING_TESTED], percent[HEARING_OWN_EARS]);
}

static void show_several(const hrtf_pair *pairs, size_t count, pinna_report *draft) {
    prediction_list predictions = {0};
    double mean_db = 0;
    double mean_us = 0;
    for (size_t i = 0; i < count; i++) {
        prediction_list_add(&predictions, &pairs[i].predicted);
        mean_db += pairs[i].difference.rms_db / (double)count;
        mean_us += pairs[i].difference.itd_us / (double)count;
    }
    prediction_summary predicted = prediction_list_summarise(&predictions, draft);

    report_set(draft, draft->figures, "mean_rms_db", report_real(mean_db, 3));
    report_set(draft, draft->figures, "mean_itd_us", report_real(mean_us, 1));
    prediction_set_figures(&predicted, draft, draft->figures);
    prediction_set_intervals(&predicted, draft, draft->figures);

    const hrtf_pair *best = best_for_one_listener(pairs, count);
    if (best) {
        show_best(best, draft);
        show_overview(pairs, count, draft);
        prediction_explain(&predicted, draft, PAGE_BOTH);
    } else {
        char subject[WORDS_BYTES];
        text_format(subject, sizeof subject, "In the mean of %zu pairs, B", count);
        show_verdict(subject, mean_db, mean_us, &predicted, draft);
        show_overview(pairs, count, draft);
        prediction_show(&predicted, TESTED, draft, PAGE_BOTH);
    }
    show_each(pairs, count, draft);
}

void hrtf_pairs_report(const hrtf_pair *pairs, size_t count, pinna_report *draft) {
    page_begin(draft, "Comparison of HRTFs");
    if (count == 1) {
        hrtf_pair_set_figures(&pairs[0], draft, draft->figures);
        show_pair(&pairs[0], draft);
    } else {
        show_several(pairs, count, draft);
    }
    hrtf_pairs_write_csv(pairs, count, draft);
}
