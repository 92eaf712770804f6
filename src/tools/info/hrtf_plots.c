#include "tools/info/hrtf_plots.h"

#include "base/numeric.h"
#include "dsp/itd.h"
#include "report/page.h"
#include "tools/measure/response_meter.h"

/* The spectra run from 500 Hz to about 20 kHz, and stop short of half the sample rate. */
#define LOWEST_HZ 500.0
#define SPAN_OCTAVES 5.3
#define HIGHEST_OF_RATE 0.47

#define AZIMUTH_LABEL "Azimuth (degrees, + left)"

enum {
    MOST_DOTS = 4000,
    AZIMUTH_STEP_DEG = 5,
    AZIMUTHS = 360 / AZIMUTH_STEP_DEG + 1,
    FREQUENCIES = 180,
    ELEVATIONS = 6,
    ILD_BANDS = 3,
    NAME_BYTES = 48
};

typedef struct plotter {
    const hrtf_set *set;
    response_meter meter;
    ear_spectra spectra;

    /* The grid's points, which are too many for the stack. */
    double azimuths_deg[MOST_DOTS];
    double elevations_deg[MOST_DOTS];
} plotter;

/* Takes the spectra of the measurement nearest to a direction, and returns where that really is. */
static vec3 read_nearest(plotter *self, vec3 wanted) {
    const hrtf_set *set = self->set;
    size_t nearest = 0;
    for (size_t i = 1; i < set->count; i++)
        if (vec3_dot(set->directions[i], wanted) > vec3_dot(set->directions[nearest], wanted))
            nearest = i;

    response_meter_read_taps(&self->meter, hrtf_set_response(set, nearest, 0),
                             hrtf_set_response(set, nearest, 1), set->taps,
                             set->extra_itd_s[nearest], &self->spectra);
    return set->directions[nearest];
}

static void plot_grid(plotter *self, pinna_report *draft) {
    const hrtf_set *set = self->set;
    size_t count = MIN(set->count, MOST_DOTS);
    for (size_t i = 0; i < count; i++) {
        vec3 direction = set->directions[i * set->count / count];
        self->azimuths_deg[i] = azimuth_deg_of(direction);
        self->elevations_deg[i] = elevation_deg_of(direction);
    }

    plot picture = {.title = "Measured directions",
                    .x_label = AZIMUTH_LABEL,
                    .y_label = "Elevation (degrees)",
                    .y_low = -90,
                    .y_high = 90};
    const char *name = count < set->count ? "A sample of them" : "All of them";
    plot_add_line(&picture, name, self->azimuths_deg, self->elevations_deg, count);
    picture.lines[0].is_scattered = true;
    page_plot(draft, PAGE_HTML, &picture);
}

/* The mean over a band of 2%, which is narrow enough to show the pinna's notches. */
static double left_level_db(const plotter *self, double hz) {
    const ear_spectra *ears = &self->spectra;
    double width_hz = hz / 50;
    if (hz + width_hz >= HIGHEST_OF_RATE * self->set->rate_hz)
        return NAN;

    double power = creal(band_sum(ears, ears->left, hz - width_hz / 2, hz + width_hz / 2));
    return db_of_power(power * ears->bin_hz / width_hz);
}

static void plot_elevations(plotter *self, pinna_report *draft) {
    static const float wanted_deg[ELEVATIONS] = {-30, 0, 30, 60, 90, 180};
    double hz[FREQUENCIES];
    for (size_t i = 0; i < FREQUENCIES; i++)
        hz[i] = LOWEST_HZ * exp2(SPAN_OCTAVES * (double)i / FREQUENCIES);

    char names[ELEVATIONS][NAME_BYTES];
    double levels_db[ELEVATIONS][FREQUENCIES];
    plot picture = {
        .title = "The left ear, by elevation", .x_label = "Hz", .y_label = "dB", .log_x = true};
    for (size_t line = 0; line < ELEVATIONS; line++) {
        vec3 found = read_nearest(self, direction_of(0, wanted_deg[line]));
        for (size_t i = 0; i < FREQUENCIES; i++)
            levels_db[line][i] = left_level_db(self, hz[i]);

        bool is_behind = found.y < -0.5F;
        text_format(names[line], sizeof names[line], "%ld\xC2\xB0%s",
                    lroundf(elevation_deg_of(found)), is_behind ? ", behind" : "");
        plot_add_line(&picture, names[line], hz, levels_db[line], FREQUENCIES);
    }
    page_plot(draft, PAGE_HTML, &picture);
}

static void plot_horizon(plotter *self, pinna_report *draft) {
    static const double edges_hz[ILD_BANDS + 1] = {500, 1500, 6000, 16000};
    static const char *const band_names[ILD_BANDS] = {"0.5 to 1.5 kHz", "1.5 to 6 kHz",
                                                      "6 to 16 kHz"};
    double azimuths_deg[AZIMUTHS];
    double itd_us[AZIMUTHS];
    double ild_db[ILD_BANDS][AZIMUTHS];
    for (size_t i = 0; i < AZIMUTHS; i++) {
        float wanted_deg = AZIMUTH_STEP_DEG * (float)i - 180;
        vec3 found = read_nearest(self, direction_of(wanted_deg, 0));

        /* A measurement from behind stays at the end of the axis that asked for it. */
        azimuths_deg[i] = wanted_deg + wrap_deg(azimuth_deg_of(found) - wanted_deg);
        itd_us[i] = cues_between(&self->spectra, ITD_LOW_HZ, ITD_HIGH_HZ).itd_us;
        for (size_t band = 0; band < ILD_BANDS; band++)
            ild_db[band][i] =
                cues_between(&self->spectra, edges_hz[band], edges_hz[band + 1]).ild_db;
    }

    plot itd = {.title = "ITD round the horizon", .x_label = AZIMUTH_LABEL, .y_label = "\xC2\xB5s"};
    plot_add_line(&itd, "200 to 1500 Hz", azimuths_deg, itd_us, AZIMUTHS);
    page_plot(draft, PAGE_HTML, &itd);

    plot ild = {.title = "ILD round the horizon", .x_label = AZIMUTH_LABEL, .y_label = "dB"};
    for (size_t band = 0; band < ILD_BANDS; band++)
        plot_add_line(&ild, band_names[band], azimuths_deg, ild_db[band], AZIMUTHS);
    page_plot(draft, PAGE_HTML, &ild);
}

bool hrtf_plots_add(hrtf_set *set, pinna_report *draft, diag *log) {
    plotter *self = ARENA_NEW(&set->pool, plotter, 1);
    if (!self)
        return FAIL_MEMORY(log);
    self->set = set;
    if (!response_meter_init(&self->meter, &set->pool, set->rate_hz, set->taps))
        return FAIL_MEMORY(log);
    if (!response_meter_make_spectra(&self->meter, &set->pool, &self->spectra))
        return FAIL_MEMORY(log);

    plot_grid(self, draft);
    plot_elevations(self, draft);
    plot_horizon(self, draft);
    return true;
}
