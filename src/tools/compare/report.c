/* pinna_compare(): one pair, or an overview of several. */
#include "pinna/analysis.h"

#include <string.h>

#include "base/arguments.h"
#include "base/numeric.h"
#include "tools/compare/pair_report.h"
#include "tools/compare/verdict.h"
#include "tools/compare_hrtfs/compare_hrtfs.h"

/* An unrelated pair's figures mean nothing, so its cells stay empty. */
static void add_overview_row(const compared_pair *pair, table *rows) {
    const comparison *both = &pair->both;
    table_word(rows, both->names[0]);
    table_word(rows, both->names[1]);
    table_word(rows, verdict_likeness_words(verdict_likeness(pair)));
    table_number(rows, pair->is_related ? pair->null.depth_db : NAN, 1);
    table_number(rows, pair->is_related ? compare_delay_ms(pair) : NAN, 2);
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

/* Each line has the name, and so the colour, that its B has further down. */
static void plot_all_gaps(const compared_pair *pairs, size_t count, pinna_report *draft) {
    arena pool = {0};
    plot_line *lines = ARENA_NEW(&pool, plot_line, count);
    for (size_t i = 0; lines && i < count; i++) {
        const comparison *both = &pairs[i].both;
        lines[i] = (plot_line){.name = pairs[i].labels[1],
                               .x = both->bands_hz,
                               .y = both->matched_db,
                               .count = both->bands};
    }

    plot picture = comparison_gap_plot(&pairs[0].both, "Each B less its A, matched in level");
    picture.shape = PLOT_WIDE;
    picture.line_count = 0;
    if (!lines) {
        draft->failed = true;
    } else if (count <= PLOT_MOST_LINES) {
        memcpy(picture.lines, lines, count * sizeof *lines);
        picture.line_count = count;
    } else {
        picture.crowd = lines;
        picture.crowd_count = count;
    }
    page_plot(draft, PAGE_HTML, &picture);
    arena_free(&pool);
}

static void show_overview(const compared_pair *pairs, size_t count, pinna_report *draft) {
    table rows = table_begin("A|B|Verdict|Null (dB)|Delay (ms)|Level (dB)|RMS (dB)|4-12 kHz "
                             "(dB)|Deepest dip (dB)|at Hz");
    for (size_t i = 0; i < count; i++)
        add_overview_row(&pairs[i], &rows);
    page_table(draft, PAGE_BOTH, &rows);
    show_mean(pairs, count, draft);

    plot_all_gaps(pairs, count, draft);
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
        pair_report_set_figures(&pairs[i], draft, object);
        report_append(draft, list, object);

        page_heading(draft, pairs[i].both.names[1]);
        pair_report_add_answer(&pairs[i], draft, PAGE_HTML);
        pair_report_add_details(&pairs[i], draft, PAGE_HTML);
    }
    report_set(draft, draft->figures, "pairs", list);
}

static void show(const compared_pair *pairs, size_t count, pinna_report *draft, diag *log) {
    page_begin(draft, "Comparison of renders");
    if (count == 1) {
        pair_report_set_figures(&pairs[0], draft, draft->figures);
        pair_report_add_answer(&pairs[0], draft, PAGE_BOTH);
        page_warnings(draft, log->warnings);
        pair_report_add_details(&pairs[0], draft, PAGE_BOTH);
    } else {
        verdict_add_for_all(pairs, count, draft);
        page_warnings(draft, log->warnings);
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
