#include "tools/compare/pair_report.h"

#include "base/numeric.h"
#include "report/timecode_axis.h"
#include "tools/compare/verdict.h"

/* The plot of the null test ends here, under the rounding of 24 bits. */
#define LOWEST_SHOWN_DBFS (-160.0)

enum { FACT_BYTES = 256 };

static json_t *null_as_json(const null_test *null, pinna_report *draft) {
    json_t *object = json_object();
    report_set(draft, object, "gain_db", report_real(20 * log10(null->gain), 3));
    report_set(draft, object, "peak_dbfs", report_real(null->peak_dbfs, 2));
    report_set(draft, object, "peak_s", report_real(null->peak_s, 5));
    report_set(draft, object, "start_s", report_real(null->start_s, 5));
    report_set(draft, object, "step_s", report_real(null->step_s, 5));
    page_set_array(draft, object, "a_dbfs", null->a_dbfs, null->steps, 2);
    page_set_array(draft, object, "residue_dbfs", null->residue_dbfs, null->steps, 2);
    return object;
}

void pair_report_set_figures(const compared_pair *pair, pinna_report *draft, json_t *object) {
    report_set(draft, object, "a", report_string(pair->both.names[0]));
    report_set(draft, object, "b", report_string(pair->both.names[1]));
    report_set(draft, object, "verdict",
               json_string(verdict_likeness_name(verdict_likeness(pair))));
    report_set(draft, object, "related", json_boolean(pair->is_related));
    report_set(draft, object, "sample_rate", json_integer(pair->rate_hz));
    report_set(draft, object, "offset_frames",
               pair->is_related ? json_integer(pair->offset_frames) : json_null());
    report_set(draft, object, "duration_s", report_real(pair->duration_s, 3));
    report_set(draft, object, "a_loudness_lufs", report_real(pair->loudness_lufs[0], 2));
    report_set(draft, object, "b_loudness_lufs", report_real(pair->loudness_lufs[1], 2));
    comparison_set_figures(&pair->both, draft, object);

    report_set(draft, object, "null_db",
               report_real(pair->is_related ? pair->null.depth_db : NAN, 2));
    report_set(draft, object, "null_test",
               pair->is_related ? null_as_json(&pair->null, draft) : json_null());
}

void pair_report_add_answer(const compared_pair *pair, pinna_report *draft, page_forms forms) {
    verdict_add(pair, draft, forms);
    if (!pair->is_related)
        return;

    bool is_exact = !isfinite(pair->null.depth_db);
    page_headline(draft, (headline){.label = "Null test",
                                    .value = pair->null.depth_db,
                                    .decimals = 1,
                                    .words = is_exact ? "exact" : NULL,
                                    .unit = is_exact ? NULL : "dB",
                                    .note = "what is left, against A"});
    page_headline(draft, (headline){.label = "Spectra apart by",
                                    .value = pair->both.gap.rms_db,
                                    .decimals = 2,
                                    .unit = "dB RMS",
                                    .note = "matched in level"});
    page_headline(draft, (headline){.label = "Loudness",
                                    .value = pair->loudness_lufs[1] - pair->loudness_lufs[0],
                                    .decimals = 1,
                                    .has_sign = true,
                                    .unit = "LU",
                                    .note = "B against A"});
    page_headline(draft, (headline){.label = "Delay",
                                    .value = compare_delay_ms(pair),
                                    .decimals = 2,
                                    .unit = "ms",
                                    .note = "B after A"});
}

static void add_null_fact(const compared_pair *pair, pinna_report *draft, page_forms forms) {
    const null_test *null = &pair->null;
    if (!isfinite(null->depth_db)) {
        page_fact(draft, forms, "Null test", "nothing is left");
        return;
    }

    text time = {0};
    compare_add_time(pair, null->peak_s, &time);
    if (time.failed)
        draft->failed = true;
    else
        page_fact(draft, forms, "Null test", "%.1f dB is left; it peaks at %.1f dBFS, at %s",
                  round_to(null->depth_db, 1), round_to(null->peak_dbfs, 1), time.data);
    text_free(&time);
}

static void add_spectral_facts(const comparison *both, pinna_report *draft, page_forms forms) {
    page_fact(draft, forms, "Level", "%+.2f dB over the bands, taken out of the spectra",
              round_to(both->gap.level_db, 2));

    char treble[32] = "no sound";
    if (isfinite(both->gap.rms_4k_12k_db))
        text_format(treble, sizeof treble, "%.2f dB", both->gap.rms_4k_12k_db);
    page_fact(draft, forms, "Spectra", "%.2f dB RMS apart over the full range, %s from 4 to 12 kHz",
              both->gap.rms_db, treble);

    char dips[FACT_BYTES] = "none deeper than 1 dB";
    size_t used = 0;
    for (size_t i = 0; i < both->dip_count; i++) {
        size_t band = both->dips[i];
        used += text_format(dips + used, sizeof dips - used, "%s%.1f dB at %.0f Hz",
                            i > 0 ? ", " : "", both->matched_db[band], both->bands_hz[band]);
    }
    page_fact(draft, forms, "Dips", "%s", dips);
}

static void add_facts(const compared_pair *pair, pinna_report *draft, page_forms forms) {
    page_fact(draft, forms, "A", "%s", pair->both.names[0]);
    page_fact(draft, forms, "B", "%s", pair->both.names[1]);

    if (pair->is_related)
        page_fact(draft, forms, "Delay", "%lld samples (%.2f ms); %.2f s compared",
                  (long long)pair->offset_frames, compare_delay_ms(pair), pair->duration_s);
    else
        page_fact(draft, forms, "Delay", "none found");
    if (pair->is_swapped)
        page_fact(draft, forms, "Ears", "SWAPPED: B's left is A's right");

    page_fact(draft, forms, "Loudness", "B has %.1f LUFS, and A %.1f", pair->loudness_lufs[1],
              pair->loudness_lufs[0]);
    if (pair->is_related)
        add_null_fact(pair, draft, forms);
    add_spectral_facts(&pair->both, draft, forms);
}

/* The terminal gets it only if it has something to show: where the two differ. */
static void plot_null(const compared_pair *pair, pinna_report *draft, page_forms forms) {
    const null_test *null = &pair->null;
    double times_s[NULL_MOST_STEPS];
    double a_dbfs[NULL_MOST_STEPS];
    double residue_dbfs[NULL_MOST_STEPS];
    bool has_floor = false;
    for (size_t i = 0; i < null->steps; i++) {
        double start_s = null->start_s + (double)i * null->step_s;
        times_s[i] = (start_s + fmin(start_s + null->step_s, null->end_s)) / 2;
        a_dbfs[i] = null->a_dbfs[i] > LOWEST_SHOWN_DBFS ? null->a_dbfs[i] : NAN;
        residue_dbfs[i] = fmax(null->residue_dbfs[i], LOWEST_SHOWN_DBFS);
        if (residue_dbfs[i] == LOWEST_SHOWN_DBFS)
            has_floor = true;
    }

    plot picture = {.title = "Null test",
                    .note = "What is left of B less A, once they are matched in time and gain.",
                    .shape = PLOT_WIDE,
                    .x_kind = AXIS_TIME,
                    .x_label = "Time in A",
                    .y_label = "RMS level (dBFS)",
                    .x_low = null->start_s,
                    .x_high = null->end_s};
    timecode_axis_set(&picture, &pair->timecode);
    if (has_floor) {
        picture.note = "What is left of B less A, once they are matched in time and gain. At -160 "
                       "dBFS nothing is left.";
        picture.y_low = LOWEST_SHOWN_DBFS - 5;
        picture.y_high = fmax(0, null->peak_dbfs);
        picture.y_is_fixed = true;
    }
    plot_add_line(&picture, "What is left", times_s, residue_dbfs, null->steps);
    plot_add_line(&picture, pair->labels[0], times_s, a_dbfs, null->steps);

    bool is_in_places = verdict_likeness(pair) == LIKENESS_IN_PLACES;
    page_plot(draft, is_in_places ? forms : PAGE_HTML, &picture);
}

void pair_report_add_details(const compared_pair *pair, pinna_report *draft, page_forms forms) {
    add_facts(pair, draft, forms);

    comparison labelled = pair->both;
    labelled.names[0] = pair->labels[0];
    labelled.names[1] = pair->labels[1];
    plot gap = comparison_gap_plot(&labelled, "B less A, matched in level");
    gap.shape = PLOT_WIDE;
    if (pair->is_related)
        plot_null(pair, draft, forms);
    page_plot(draft, forms, &gap);
    comparison_plot_spectra(&labelled, draft, "Long-term spectra, matched in level");
    comparison_show_cues(
        &labelled, draft, forms,
        "Octave (Hz)|ILD A (dB)|ILD B|ITD A (\xC2\xB5s)|ITD B|Coherence A|Coherence B");
}
