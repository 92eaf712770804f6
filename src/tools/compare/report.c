/* pinna_compare(): its figures, tables and plots. */
#include "pinna/analysis.h"

#include "base/arguments.h"
#include "base/numeric.h"
#include "tools/compare/compare.h"
#include "tools/compare_hrtfs/compare_hrtfs.h"

enum { FACT_BYTES = 256 };

static void set_figures(const compared_pair *pair, pinna_report *draft, json_t *object) {
    report_set(draft, object, "a", report_string(pair->both.names[0]));
    report_set(draft, object, "b", report_string(pair->both.names[1]));
    report_set(draft, object, "related", json_boolean(pair->is_related));
    report_set(draft, object, "sample_rate", json_integer(pair->rate_hz));
    report_set(draft, object, "offset_frames",
               pair->is_related ? json_integer(pair->offset_frames) : json_null());
    report_set(draft, object, "duration_s", report_real(pair->duration_s, 3));
    report_set(draft, object, "a_loudness_lufs", report_real(pair->loudness_lufs[0], 2));
    report_set(draft, object, "b_loudness_lufs", report_real(pair->loudness_lufs[1], 2));
    comparison_set_figures(&pair->both, draft, object);
}

static void add_fact(table *facts, const char *label, const char *format, ...) PRINTF_LIKE(3);
static void add_fact(table *facts, const char *label, const char *format, ...) {
    char words[FACT_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(words, sizeof words, format, arguments);
    va_end(arguments);

    table_word(facts, label);
    table_word(facts, words);
}

static void add_rms_fact(table *facts, const spectral_gap *gap) {
    char treble[32] = "no sound";
    if (isfinite(gap->rms_4k_12k_db))
        text_format(treble, sizeof treble, "%.2f dB", gap->rms_4k_12k_db);
    add_fact(facts, "RMS difference", "%.2f dB over the full range, %s from 4 to 12 kHz",
             gap->rms_db, treble);
}

static void add_dips_fact(table *facts, const comparison *both) {
    char dips[FACT_BYTES] = "none deeper than 1 dB";
    size_t used = 0;
    for (size_t i = 0; i < both->dip_count; i++) {
        size_t band = both->dips[i];
        used += text_format(dips + used, sizeof dips - used, "%s%.1f dB at %.0f Hz",
                            i > 0 ? ", " : "", both->matched_db[band], both->bands_hz[band]);
    }
    add_fact(facts, "Deepest dips", "%s", dips);
}

static void show_facts(const compared_pair *pair, pinna_report *draft, page_forms forms) {
    const comparison *both = &pair->both;
    table facts = table_begin("Measure|B against A");
    table_word(&facts, "A");
    table_word(&facts, both->names[0]);
    table_word(&facts, "B");
    table_word(&facts, both->names[1]);

    double offset_ms = 1000.0 * (double)pair->offset_frames / pair->rate_hz;
    if (pair->is_related)
        add_fact(&facts, "Delay", "%lld frames (%.2f ms); %.2f s compared",
                 (long long)pair->offset_frames, offset_ms, pair->duration_s);
    else
        add_fact(&facts, "Delay", "none found: THE FILES LOOK UNRELATED");
    if (pair->is_swapped)
        add_fact(&facts, "Ears", "SWAPPED: B's left is A's right");

    add_fact(&facts, "Loudness", "%.1f LUFS against %.1f", pair->loudness_lufs[1],
             pair->loudness_lufs[0]);
    add_fact(&facts, "Level", "%+.2f dB, taken out of what follows",
             round_to(both->gap.level_db, 2));
    add_rms_fact(&facts, &both->gap);
    add_dips_fact(&facts, both);
    page_table(draft, forms, &facts);
}

static void show_pair(const compared_pair *pair, pinna_report *draft, page_forms forms) {
    plot gap = comparison_gap_plot(&pair->both, "B less A, matched in level (dB)");
    show_facts(pair, draft, forms);
    comparison_plot_spectra(&pair->both, draft, "Long-term spectra, matched in level");
    page_plot(draft, forms, &gap);
    comparison_show_cues(&pair->both, draft, forms,
                         "Octave (Hz)|ILD A (dB)|ILD B|ITD A (us)|ITD B|Coherence A|Coherence B");
}

/* An unrelated pair's figures mean nothing, so its cells stay empty. */
static void add_overview_row(const compared_pair *pair, table *rows) {
    const comparison *both = &pair->both;
    table_word(rows, both->names[0]);
    table_word(rows, both->names[1]);
    table_number(rows, pair->is_related ? both->gap.level_db : NAN, 2);
    table_number(rows, pair->is_related ? both->gap.rms_db : NAN, 2);
    table_number(rows, pair->is_related ? both->gap.rms_4k_12k_db : NAN, 2);

    bool has_dip = pair->is_related && both->dip_count > 0;
    table_number(rows, has_dip ? both->matched_db[both->dips[0]] : NAN, 1);
    table_number(rows, has_dip ? both->bands_hz[both->dips[0]] : NAN, 0);
}

static void show_mean(const compared_pair *pairs, size_t count, pinna_report *draft) {
    double sum_db = 0;
    double worst_db = 0;
    size_t related = 0;
    for (size_t i = 0; i < count; i++) {
        if (!pairs[i].is_related)
            continue;
        sum_db += pairs[i].both.gap.rms_db;
        worst_db = fmax(worst_db, pairs[i].both.gap.rms_db);
        related++;
    }

    double mean_db = NAN;
    if (related > 0) {
        mean_db = sum_db / (double)related;
        page_paragraph(
            draft, PAGE_BOTH,
            "Over %zu related pair%s the RMS difference averages %.2f dB, and is at most %.2f dB.",
            related, related > 1 ? "s" : "", mean_db, worst_db);
    }
    report_set(draft, draft->figures, "mean_rms_db", report_real(mean_db, 3));
}

static void plot_all_gaps(const compared_pair *pairs, size_t count, pinna_report *draft) {
    plot picture = comparison_gap_plot(&pairs[0].both, "Each B less its A, matched in level");
    for (size_t i = 1; i < count; i++) {
        const comparison *both = &pairs[i].both;
        plot_add_line(&picture, both->names[1], both->bands_hz, both->matched_db, both->bands);
    }
    page_plot(draft, PAGE_HTML, &picture);
}

/* One row and one small plot for each pair. */
static void show_overview(const compared_pair *pairs, size_t count, pinna_report *draft) {
    table rows = table_begin("A|B|Level (dB)|RMS (dB)|4-12 kHz (dB)|Deepest dip (dB)|at Hz");
    for (size_t i = 0; i < count; i++)
        add_overview_row(&pairs[i], &rows);
    page_table(draft, PAGE_BOTH, &rows);
    show_mean(pairs, count, draft);

    if (count <= PLOT_MOST_LINES)
        plot_all_gaps(pairs, count, draft);
    for (size_t i = 0; i < count; i++)
        comparison_plot_spectra(&pairs[i].both, draft, pairs[i].both.names[1]);
}

/* An octave's cues stand on the row of its centre, and the other rows have none. */
static ear_cues cues_on_row(const profile *side, double row_hz) {
    double octave = log2(row_hz / octave_hz(0));
    bool is_centre = octave > -0.01 && fabs(octave - round(octave)) < 0.01;
    return is_centre ? side->cues[lround(octave)] : EAR_CUES_UNKNOWN;
}

static void add_csv_rows(const comparison *both, table *csv) {
    for (size_t band = 0; band < both->bands; band++) {
        table_word(csv, both->names[0]);
        table_word(csv, both->names[1]);
        table_number(csv, both->bands_hz[band], 1);
        table_number(csv, both->sides[0].levels_db[band], 3);
        table_number(csv, both->sides[1].levels_db[band], 3);
        table_number(csv, both->gap.curve_db[band], 3);

        for (size_t side = 0; side < 2; side++) {
            ear_cues cues = cues_on_row(&both->sides[side], both->bands_hz[band]);
            table_number(csv, cues.ild_db, 2);
            table_number(csv, cues.itd_us, 1);
            table_number(csv, cues.coherence, 3);
        }
    }
}

/* The terminal gets the overview alone, and the page gets each pair too. */
static void show_several(const compared_pair *pairs, size_t count, pinna_report *draft) {
    show_overview(pairs, count, draft);

    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *object = json_object();
        set_figures(&pairs[i], draft, object);
        report_append(draft, list, object);

        page_heading(draft, pairs[i].both.names[1]);
        show_pair(&pairs[i], draft, PAGE_HTML);
    }
    report_set(draft, draft->figures, "pairs", list);
}

static void show(const compared_pair *pairs, size_t count, pinna_report *draft, diag *log) {
    page_begin(draft, "Comparison of renders");
    if (count == 1) {
        set_figures(&pairs[0], draft, draft->figures);
        show_pair(&pairs[0], draft, PAGE_BOTH);
    } else {
        show_several(pairs, count, draft);
    }
    page_end(draft, log->warnings);

    table csv = table_begin("a|b|band_hz|a_db|b_db|difference_db|"
                            "a_ild_db|a_itd_us|a_coherence|b_ild_db|b_itd_us|b_coherence");
    for (size_t i = 0; i < count; i++)
        add_csv_rows(&pairs[i].both, &csv);
    page_csv(draft, &csv);
}

static bool fill(const char *const *paths, size_t count, const pinna_settings *settings,
                 pinna_report *draft, diag *log) {
    (void)settings;
    arena pool = {0};
    compared_pair *pairs = ARENA_NEW(&pool, compared_pair, count);
    if (!pairs)
        return FAIL_MEMORY(log);

    bool is_measured = true;
    for (size_t i = 0; is_measured && i < count; i++)
        is_measured = compare_pair(paths[2 * i], paths[2 * i + 1], &pairs[i], log);
    if (is_measured)
        show(pairs, count, draft, log);
    arena_free(&pool);
    return is_measured;
}

pinna_status pinna_compare(const char *const *paths, size_t pairs, const pinna_settings *settings,
                           pinna_report **report, pinna_error *error) {
    CLEAR_RESULT(report);
    if (!PAIRS_ARE_GIVEN(paths, pairs, error))
        return PINNA_ERROR_ARGUMENT;

    if (compare_hrtfs_is_meant(paths, pairs))
        return page_make_report(compare_hrtfs_fill, paths, pairs, settings, report, error);
    return page_make_report(fill, paths, pairs, settings, report, error);
}
