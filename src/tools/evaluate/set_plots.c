#include "tools/evaluate/set_plots.h"

enum { NAME_BYTES = 32 };

static interval interval_of(estimate figure) {
    return (interval){.value = figure.value, .low = figure.low, .high = figure.high};
}

void set_plot_bands(const mean_errors *mean, pinna_report *draft) {
    char names[EVALUATE_BANDS][NAME_BYTES];
    const char *categories[EVALUATE_BANDS];
    interval distortions[EVALUATE_BANDS];
    interval ilds[2 * EVALUATE_BANDS];
    for (size_t band = 0; band < EVALUATE_BANDS; band++) {
        text_format(names[band], NAME_BYTES, "%g to %g kHz", EVALUATE_EDGES_HZ[band] / 1000,
                    EVALUATE_EDGES_HZ[band + 1] / 1000);
        categories[band] = names[band];
        distortions[band] = interval_of(mean->bands[BAND_DISTORTION_DB][band]);
        ilds[2 * band] = interval_of(mean->bands[BAND_ILD_ABSOLUTE_DB][band]);
        ilds[2 * band + 1] = interval_of(mean->bands[BAND_ILD_DB][band]);
    }

    /* The shading keeps 0 and 1 dB in view, so that a trifle does not look large. */
    plot picture = {.title = "Spectral distortion",
                    .note = "Means with their 95% intervals. The first decibel is shaded.",
                    .x_label = "dB"};
    plot_add_mark(&picture, (plot_mark){.kind = MARK_X_BAND, .x = 0, .to = 1});
    interval_set rows = {
        .categories = categories, .category_count = EVALUATE_BANDS, .intervals = distortions};
    page_intervals(draft, &picture, &rows);

    static const char *const kinds[] = {"Absolute", "Signed"};
    picture.title = "ILD error";
    rows.groups = kinds;
    rows.group_count = 2;
    rows.intervals = ilds;
    page_intervals(draft, &picture, &rows);
}

static void list_thirds(double thirds_hz[EVALUATE_THIRDS]) {
    for (size_t band = 0; band < EVALUATE_THIRDS; band++)
        thirds_hz[band] = evaluate_third_hz(band);
}

void set_plot_thirds(const set_evaluation *results, size_t count, pinna_report *draft) {
    double level_db[EVALUATE_THIRDS] = {0};
    double level_rms_db[EVALUATE_THIRDS] = {0};
    double ild_absolute_db[EVALUATE_THIRDS] = {0};
    for (const set_evaluation *result = results; result < results + count; result++) {
        for (size_t band = 0; band < EVALUATE_THIRDS; band++) {
            level_db[band] += result->level_db[band] / (double)count;
            level_rms_db[band] += result->level_rms_db[band] / (double)count;
            ild_absolute_db[band] += result->ild_absolute_db[band] / (double)count;
        }
    }

    double thirds_hz[EVALUATE_THIRDS];
    list_thirds(thirds_hz);
    plot level = {.title = "Level error in third octaves",
                  .x_kind = AXIS_FREQUENCY,
                  .y_label = "dB",
                  .y_low = -1,
                  .y_high = 1};
    plot_add_line(&level, "RMS", thirds_hz, level_rms_db, EVALUATE_THIRDS);
    plot_add_line(&level, "Signed", thirds_hz, level_db, EVALUATE_THIRDS);
    page_plot(draft, PAGE_HTML, &level);

    plot ild = {.title = "ILD error in third octaves",
                .x_kind = AXIS_FREQUENCY,
                .y_label = "dB",
                .y_low = 0,
                .y_high = 1};
    plot_add_line(&ild, "Absolute", thirds_hz, ild_absolute_db, EVALUATE_THIRDS);
    page_plot(draft, PAGE_HTML, &ild);
}

static void plot_horizon(const circle_results *horizon, pinna_report *draft) {
    static const char *const names[SIDES] = {[SIDE_SET] = "The set", [SIDE_ENGINE] = "The method"};
    double azimuths_deg[CIRCLE_POINTS];
    circle_list_angles(CIRCLE_HORIZON, azimuths_deg);

    plot itd = circle_plot(CIRCLE_HORIZON, "ITD round the horizon, from 200 to 1500 Hz");
    plot ild = circle_plot(CIRCLE_HORIZON, "ILD round the horizon, above 1.5 kHz");
    itd.y_label = "\xC2\xB5s";
    ild.y_label = "dB";

    for (size_t side = 0; side < SIDES; side++) {
        plot_add_line(&itd, names[side], azimuths_deg, horizon->itd_us[side], CIRCLE_POINTS);
        plot_add_line(&ild, names[side], azimuths_deg, horizon->ild_db[side], CIRCLE_POINTS);
    }

    /* The dashes let the set show through where the method is right. */
    itd.lines[SIDE_ENGINE].is_dashed = true;
    ild.lines[SIDE_ENGINE].is_dashed = true;

    page_plot(draft, PAGE_HTML, &itd);
    page_plot(draft, PAGE_HTML, &ild);
}

static void plot_circle(const set_evaluation *result, circle which, pinna_report *draft) {
    static const char *const titles[CIRCLES] = {
        [CIRCLE_HORIZON] = "The left ear's error round the horizon",
        [CIRCLE_MEDIAN] = "The left ear's error round the median plane"};

    double thirds_hz[EVALUATE_THIRDS];
    list_thirds(thirds_hz);
    circle_spectra spectra = {.bands = EVALUATE_THIRDS,
                              .bands_hz = thirds_hz,
                              .db = result->circles[which].left_error_db,
                              .label = "The method less the set (dB)"};
    circle_map(draft, which, circle_plot(which, titles[which]), &spectra);
}

void set_plot_directions(const set_evaluation *result, pinna_report *draft) {
    bool has_horizon = circle_is_covered(result->circles[CIRCLE_HORIZON].itd_us[SIDE_SET]);
    bool has_median = circle_is_covered(result->circles[CIRCLE_MEDIAN].itd_us[SIDE_SET]);
    if (has_horizon || has_median)
        page_heading(draft, "Errors by direction");

    if (has_horizon) {
        plot_horizon(&result->circles[CIRCLE_HORIZON], draft);
        plot_circle(result, CIRCLE_HORIZON, draft);
    }
    if (has_median)
        plot_circle(result, CIRCLE_MEDIAN, draft);
}
