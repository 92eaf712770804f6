#include "tools/compare_hrtfs/plots.h"

#include "base/numeric.h"
#include "tools/directions/circles.h"

/* A scale covers at least this much, so that a trifle does not look large. */
#define LEAST_SCALE_DB 3.0
#define LEAST_SCALE_US 50.0

enum { AZIMUTHS = CIRCLE_POINTS, ELEVATIONS = AZIMUTHS / 2, CELLS = AZIMUTHS * ELEVATIONS };

/* A ring covers fewer, and is better seen along its circle. */
enum { FEWEST_PLOTTED_CELLS = CELLS / 8 };

typedef struct sphere_maps {
    size_t covered;
    double azimuths_deg[AZIMUTHS];
    double elevations_deg[ELEVATIONS];
    double rms_db[CELLS]; /* [elevation][azimuth] */
    double itd_us[CELLS];
} sphere_maps;

static void fill_sphere(const hrtf_pair *pair, sphere_maps *out) {
    circle_list_angles(CIRCLE_HORIZON, out->azimuths_deg);
    for (size_t row = 0; row < ELEVATIONS; row++)
        out->elevations_deg[row] = circle_angle_deg(CIRCLE_MEDIAN, row);

    out->covered = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        vec3 direction = direction_of((float)out->azimuths_deg[cell % AZIMUTHS],
                                      (float)out->elevations_deg[cell / AZIMUTHS]);
        direction_cues cues[COMPARED_SETS];
        out->rms_db[cell] = NAN;
        out->itd_us[cell] = NAN;
        if (!hrtf_cues_of_both(pair->sets, direction, cues))
            continue;

        direction_difference here = hrtf_difference_at(&pair->difference, direction, cues);
        out->rms_db[cell] = here.rms_db;
        out->itd_us[cell] = here.itd_us[SET_B] - here.itd_us[SET_A];
        out->covered++;
    }
}

/* fmax() passes over the cells that are NaN. */
static double end_of_scale(const double values[CELLS], double least, double step) {
    double largest = least;
    for (size_t cell = 0; cell < CELLS; cell++)
        largest = fmax(largest, fabs(values[cell]));
    return ceil(largest / step) * step;
}

void hrtf_pair_plot_sphere(const hrtf_pair *pair, pinna_report *draft) {
    sphere_maps maps;
    fill_sphere(pair, &maps);
    if (maps.covered < FEWEST_PLOTTED_CELLS)
        return;

    plot picture = {.title = "Spectral difference by direction",
                    .note = "Matched in level. A blank is where a set has no measurements.",
                    .x_kind = AXIS_AZIMUTH,
                    .y_kind = AXIS_ELEVATION};
    heat_map map = {.columns = AZIMUTHS,
                    .rows = ELEVATIONS,
                    .values = maps.rms_db,
                    .x = maps.azimuths_deg,
                    .y = maps.elevations_deg,
                    .scale = HEAT_SEQUENTIAL,
                    .value_label = "RMS (dB)",
                    .high = end_of_scale(maps.rms_db, LEAST_SCALE_DB, 1)};
    page_heat_map(draft, &picture, &map);

    picture.title = "ITD difference by direction";
    picture.note = "Red at the left and blue at the right mean that B is the larger head.";
    map.values = maps.itd_us;
    map.scale = HEAT_DIVERGING;
    map.value_label = "B less A (\xC2\xB5s)";
    map.high = end_of_scale(maps.itd_us, LEAST_SCALE_US, LEAST_SCALE_US);
    map.low = -map.high;
    page_heat_map(draft, &picture, &map);
}

static void list_bands(double bands_hz[SURVEY_BANDS]) {
    for (size_t band = 0; band < SURVEY_BANDS; band++)
        bands_hz[band] = survey_band_hz(band);
}

void hrtf_pair_plot_bands(const hrtf_pair *pair, pinna_report *draft) {
    static const char *const names[2] = {"Left ear", "Right ear"};
    const hrtf_difference *difference = &pair->difference;
    double bands_hz[SURVEY_BANDS];
    list_bands(bands_hz);

    plot mean = {.title = "Mean difference by frequency",
                 .note =
                     "B less A over all directions, matched in level. An equaliser can undo it.",
                 .x_kind = AXIS_FREQUENCY,
                 .y_label = "dB",
                 .y_low = -LEAST_SCALE_DB,
                 .y_high = LEAST_SCALE_DB};
    double matched_db[2][SURVEY_BANDS];
    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t band = 0; band < difference->bands; band++)
            matched_db[ear][band] = difference->mean_db[ear][band] - difference->level_db;
        plot_add_line(&mean, names[ear], bands_hz, matched_db[ear], difference->bands);
    }
    page_plot(draft, PAGE_HTML, &mean);

    plot rest = {.title = "Directional difference by frequency",
                 .note = "The RMS of what is left without that mean. No equaliser can undo it.",
                 .x_kind = AXIS_FREQUENCY,
                 .y_label = "dB",
                 .y_high = LEAST_SCALE_DB};
    for (size_t ear = 0; ear < 2; ear++)
        plot_add_line(&rest, names[ear], bands_hz, difference->deviation_db[ear],
                      difference->bands);
    page_plot(draft, PAGE_HTML, &rest);
}

/* NaN where either set has a hole. */
typedef struct circle_cues {
    double angles_deg[CIRCLE_POINTS];
    double itd_us[COMPARED_SETS][CIRCLE_POINTS];
    double ild_db[COMPARED_SETS][CIRCLE_POINTS];
    double directional_db[2][SURVEY_BANDS * CIRCLE_POINTS]; /* [ear][band][point] */
} circle_cues;

static void fill_point(const hrtf_pair *pair, circle which, size_t point, circle_cues *out) {
    direction_cues cues[COMPARED_SETS];
    bool is_covered = hrtf_cues_of_both(pair->sets, circle_direction(which, point), cues);
    out->angles_deg[point] = circle_angle_deg(which, point);
    for (size_t side = 0; side < COMPARED_SETS; side++) {
        out->itd_us[side][point] = is_covered ? cues[side].itd_us : NAN;
        out->ild_db[side][point] = is_covered ? cues[side].ild_db : NAN;
    }

    for (size_t ear = 0; ear < 2; ear++)
        for (size_t band = 0; band < pair->difference.bands; band++)
            out->directional_db[ear][band * CIRCLE_POINTS + point] =
                is_covered ? hrtf_directional_db(&pair->difference, cues, ear, band) : NAN;
}

static void plot_interaural(const circle_cues *cues, pinna_report *draft) {
    static const char *const names[COMPARED_SETS] = {[SET_A] = "A", [SET_B] = "B"};
    plot itd = circle_plot(CIRCLE_HORIZON, "ITD from 200 to 1500 Hz");
    plot ild = circle_plot(CIRCLE_HORIZON, "ILD above 1.5 kHz");
    itd.y_label = "\xC2\xB5s";
    ild.y_label = "dB";
    for (size_t side = 0; side < COMPARED_SETS; side++) {
        plot_add_line(&itd, names[side], cues->angles_deg, cues->itd_us[side], CIRCLE_POINTS);
        plot_add_line(&ild, names[side], cues->angles_deg, cues->ild_db[side], CIRCLE_POINTS);
    }
    page_plot(draft, PAGE_HTML, &itd);
    page_plot(draft, PAGE_HTML, &ild);
}

static void plot_circle(const hrtf_pair *pair, circle which, pinna_report *draft) {
    static const char *const headings[CIRCLES] = {
        [CIRCLE_HORIZON] = "Round the horizon", [CIRCLE_MEDIAN] = "Round the median plane"};
    static const char *const titles[CIRCLES][2] = {
        [CIRCLE_HORIZON] = {"The left ear, by azimuth", "The right ear, by azimuth"},
        [CIRCLE_MEDIAN] = {"The left ear, by polar angle", "The right ear, by polar angle"}};

    circle_cues cues;
    for (size_t point = 0; point < CIRCLE_POINTS; point++)
        fill_point(pair, which, point, &cues);
    if (!circle_is_covered(cues.itd_us[SET_A]))
        return;

    page_heading(draft, headings[which]);
    if (which == CIRCLE_HORIZON)
        plot_interaural(&cues, draft);

    double bands_hz[SURVEY_BANDS];
    list_bands(bands_hz);
    for (size_t ear = 0; ear < 2; ear++) {
        plot picture = circle_plot(which, titles[which][ear]);
        picture.note = "The directional part of the difference.";
        circle_spectra spectra = {.bands = pair->difference.bands,
                                  .bands_hz = bands_hz,
                                  .db = cues.directional_db[ear],
                                  .label = "B less A (dB)"};
        circle_map(draft, which, picture, &spectra);
    }
}

void hrtf_pair_plot_circles(const hrtf_pair *pair, pinna_report *draft) {
    plot_circle(pair, CIRCLE_HORIZON, draft);
    plot_circle(pair, CIRCLE_MEDIAN, draft);
}
