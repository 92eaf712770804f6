/* The maps show the file's own measurements: each angle takes the nearest, and stays blank if none
 * is near. */
#include "tools/info/hrtf_plots.h"

#include <string.h>

#include "base/numeric.h"
#include "dsp/itd.h"
#include "report/page.h"
#include "tools/measure/response_meter.h"

#define LOWEST_HZ 500.0
#define HIGHEST_HZ 20000.0
#define HIGHEST_OF_RATE 0.47

/* Levels are shown against the horizon's mean in this band, which lies under the ear's resonance.
 */
#define REFERENCE_HIGH_HZ 1500.0

#define LOWEST_LEVEL_DB (-30.0)
#define HIGHEST_LEVEL_DB 20.0
#define LARGEST_ILD_DB 30.0

/* How far off a measurement may be, in a set that is dense. */
#define NEAR_DEG 11.0

enum {
    MOST_DOTS = 4000,
    ANGLE_STEP_DEG = 5,
    AZIMUTHS = 360 / ANGLE_STEP_DEG + 1,
    ELEVATIONS = 180 / ANGLE_STEP_DEG + 1,
    FREQUENCIES = 96
};

/* The spectra along a line of directions. */
typedef struct slice {
    size_t count;
    double angles_deg[AZIMUTHS];
    double levels_db[2][AZIMUTHS][FREQUENCIES]; /* by ear; NaN where nothing was measured */
    double itd_us[AZIMUTHS];
    size_t measurements; /* how many different ones it shows */
} slice;

typedef struct plotter {
    const hrtf_set *set;
    response_meter meter;
    ear_spectra spectra;
    double hz[FREQUENCIES];
    double reference_db;
    slice horizon;
    slice front;
    slice back;

    /* These are too large for the stack. */
    double cells[AZIMUTHS * FREQUENCIES];
    double azimuths_deg[MOST_DOTS];
    double elevations_deg[MOST_DOTS];
} plotter;

/* The set's count if none is near. */
static size_t find_nearest(const hrtf_set *set, vec3 wanted) {
    size_t nearest = 0;
    for (size_t i = 1; i < set->count; i++)
        if (vec3_dot(set->directions[i], wanted) > vec3_dot(set->directions[nearest], wanted))
            nearest = i;

    /* In a sparse set, each measurement stands for its share of the sphere. */
    double spacing = sqrt(4 * PI / (double)set->count);
    double reach = fmax(NEAR_DEG * RADIANS_PER_DEGREE, 0.7 * spacing);
    return vec3_dot(set->directions[nearest], wanted) >= cos(reach) ? nearest : set->count;
}

/* The mean over one row's band, which is narrow enough to show the pinna's notches. */
static double level_db_at(const plotter *self, size_t ear, double hz) {
    const ear_spectra *ears = &self->spectra;
    double width_hz = hz * (self->hz[1] / self->hz[0] - 1);
    double power =
        creal(band_sum(ears, ear_spectra_powers(ears, ear), hz - width_hz / 2, hz + width_hz / 2));
    return db_of_power(power * ears->bin_hz / width_hz);
}

static void add_to_slice(plotter *self, slice *line, float angle_deg, size_t found) {
    const hrtf_set *set = self->set;
    bool is_measured = found < set->count;
    if (is_measured)
        response_meter_read_taps(&self->meter, hrtf_set_response(set, found, 0),
                                 hrtf_set_response(set, found, 1), set->taps,
                                 set->extra_itd_s[found], &self->spectra);

    size_t at = line->count;
    line->count++;
    line->angles_deg[at] = angle_deg;
    line->itd_us[at] = NAN;
    if (is_measured && line == &self->horizon)
        line->itd_us[at] = cues_between(&self->spectra, ITD_LOW_HZ, ITD_HIGH_HZ).itd_us;

    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 0; i < FREQUENCIES; i++)
            line->levels_db[ear][at][i] = is_measured ? level_db_at(self, ear, self->hz[i]) : NAN;
}

static void repeat_last(slice *line, float angle_deg) {
    size_t at = line->count;
    line->count++;
    line->angles_deg[at] = angle_deg;
    line->itd_us[at] = line->itd_us[at - 1];
    for (size_t ear = 0; ear < 2; ear++)
        memcpy(line->levels_db[ear][at], line->levels_db[ear][at - 1], sizeof(double[FREQUENCIES]));
}

/* Round the horizon if `azimuth_deg` is NaN, and otherwise upwards at that azimuth. */
static void take_slice(plotter *self, slice *line, float azimuth_deg) {
    int end_deg = isnan(azimuth_deg) ? 180 : 90;
    size_t last_found = SIZE_MAX;
    for (int whole_deg = -end_deg; whole_deg <= end_deg; whole_deg += ANGLE_STEP_DEG) {
        float angle_deg = (float)whole_deg;
        vec3 wanted =
            isnan(azimuth_deg) ? direction_of(angle_deg, 0) : direction_of(azimuth_deg, angle_deg);
        size_t found = find_nearest(self->set, wanted);
        if (found == last_found) {
            repeat_last(line, angle_deg);
            continue;
        }

        add_to_slice(self, line, angle_deg, found);
        if (found < self->set->count)
            line->measurements++;
        last_found = found;
    }
}

static double find_reference_db(const plotter *self) {
    const slice *line = self->horizon.measurements > 0 ? &self->horizon : &self->front;
    double power = 0;
    double count = 0;
    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t at = 0; at < line->count; at++) {
            const double *levels_db = line->levels_db[ear][at];
            for (size_t i = 0; i < FREQUENCIES && self->hz[i] <= REFERENCE_HIGH_HZ; i++) {
                if (isfinite(levels_db[i])) {
                    power += pow(10, levels_db[i] / 10);
                    count++;
                }
            }
        }
    }
    return count > 0 ? db_of_power(power / count) : 0;
}

static heat_map level_map(const plotter *self) {
    return (heat_map){.values = self->cells,
                      .value_label = "Level (dB)",
                      .low = LOWEST_LEVEL_DB,
                      .high = HIGHEST_LEVEL_DB};
}

static void add_horizon_map(plotter *self, plot *picture, heat_map *map, pinna_report *draft) {
    picture->x_kind = AXIS_AZIMUTH;
    picture->y_kind = AXIS_FREQUENCY;
    map->columns = AZIMUTHS;
    map->rows = FREQUENCIES;
    map->x = self->horizon.angles_deg;
    map->y = self->hz;
    page_heat_map(draft, picture, map);
}

static void plot_horizon(plotter *self, pinna_report *draft) {
    static const char *const titles[] = {"The left ear, round the horizon",
                                         "The right ear, round the horizon"};
    const slice *line = &self->horizon;
    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t at = 0; at < AZIMUTHS; at++)
            for (size_t i = 0; i < FREQUENCIES; i++)
                self->cells[i * AZIMUTHS + at] =
                    round_to(line->levels_db[ear][at][i] - self->reference_db, 1);

        plot picture = {.title = titles[ear]};
        heat_map map = level_map(self);
        add_horizon_map(self, &picture, &map, draft);
    }
}

static void plot_cues(plotter *self, pinna_report *draft) {
    const slice *line = &self->horizon;
    for (size_t at = 0; at < AZIMUTHS; at++)
        for (size_t i = 0; i < FREQUENCIES; i++)
            self->cells[i * AZIMUTHS + at] =
                round_to(line->levels_db[0][at][i] - line->levels_db[1][at][i], 1);

    plot ild = {.title = "Level difference between the ears",
                .note = "It should be red on the left, and blue on the right."};
    heat_map map = {.values = self->cells,
                    .scale = HEAT_DIVERGING,
                    .value_label = "Left over right (dB)",
                    .low = -LARGEST_ILD_DB,
                    .high = LARGEST_ILD_DB};
    add_horizon_map(self, &ild, &map, draft);

    plot itd = {.title = "Time difference between the ears",
                .note = "From 200 to 1500 Hz. An adult's head gives 600 to 800 \xC2\xB5s.",
                .x_kind = AXIS_AZIMUTH,
                .y_label = "Left leads by (\xC2\xB5s)"};
    plot_add_line(&itd, NULL, line->angles_deg, line->itd_us, AZIMUTHS);
    page_plot(draft, PAGE_HTML, &itd);
}

static void plot_upwards(plotter *self, const slice *line, const char *where, pinna_report *draft) {
    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t at = 0; at < ELEVATIONS; at++)
            for (size_t i = 0; i < FREQUENCIES; i++)
                self->cells[at * FREQUENCIES + i] =
                    round_to(line->levels_db[ear][at][i] - self->reference_db, 1);

        char title[64];
        text_format(title, sizeof title, "The %s ear, by elevation %s", ear == 0 ? "left" : "right",
                    where);
        plot picture = {.title = title, .x_kind = AXIS_FREQUENCY, .y_kind = AXIS_ELEVATION};
        heat_map map = level_map(self);
        map.columns = FREQUENCIES;
        map.rows = ELEVATIONS;
        map.x = self->hz;
        map.y = line->angles_deg;
        page_heat_map(draft, &picture, &map);
    }
}

static void plot_grid(plotter *self, pinna_report *draft) {
    const hrtf_set *set = self->set;
    size_t count = MIN(set->count, MOST_DOTS);
    for (size_t i = 0; i < count; i++) {
        vec3 direction = set->directions[i * set->count / count];
        self->azimuths_deg[i] = round_to(azimuth_deg_of(direction), 2);
        self->elevations_deg[i] = round_to(elevation_deg_of(direction), 2);
    }

    plot picture = {.title = "Measured directions",
                    .note = count < set->count ? "A sample of them." : NULL,
                    .shape = PLOT_WIDE,
                    .x_kind = AXIS_AZIMUTH,
                    .y_kind = AXIS_ELEVATION};
    plot_line *dots =
        plot_add_line(&picture, NULL, self->azimuths_deg, self->elevations_deg, count);
    dots->is_scattered = true;
    page_plot(draft, PAGE_HTML, &picture);
}

static void add_plots(plotter *self, pinna_report *draft) {
    if (self->horizon.measurements > 0) {
        page_heading(draft, "Round the horizon");
        page_paragraph(draft, PAGE_HTML,
                       "Levels are against the mean from 500 to 1500 Hz. A map is blank where "
                       "no measurement is near.");
        plot_horizon(self, draft);
        plot_cues(self, draft);
    }

    /* One measurement alone shows nothing of height. */
    if (self->front.measurements > 1 || self->back.measurements > 1) {
        page_heading(draft, "Up and down");
        page_paragraph(draft, PAGE_HTML,
                       "The dark lines are the pinna's notches. Their movement with elevation is "
                       "the main cue for height.");
    }
    if (self->front.measurements > 1)
        plot_upwards(self, &self->front, "in front", draft);
    if (self->back.measurements > 1)
        plot_upwards(self, &self->back, "behind", draft);

    page_heading(draft, "The grid");
    plot_grid(self, draft);
}

bool hrtf_plots_add(hrtf_set *set, pinna_report *draft, diag *log) {
    plotter *self = ARENA_NEW(&set->pool, plotter, 1);
    if (!self || report_has_failed(draft))
        return FAIL_MEMORY(log);
    self->set = set;
    if (!response_meter_init(&self->meter, &set->pool, set->rate_hz, set->taps))
        return FAIL_MEMORY(log);
    if (!response_meter_make_spectra(&self->meter, &set->pool, &self->spectra))
        return FAIL_MEMORY(log);

    double highest_hz = fmin(HIGHEST_HZ, HIGHEST_OF_RATE * set->rate_hz);
    for (size_t i = 0; i < FREQUENCIES; i++)
        self->hz[i] = round(LOWEST_HZ * pow(highest_hz / LOWEST_HZ, (double)i / (FREQUENCIES - 1)));

    take_slice(self, &self->horizon, NAN);
    take_slice(self, &self->front, 0);
    take_slice(self, &self->back, 180);
    self->reference_db = find_reference_db(self);
    add_plots(self, draft);
    return true;
}
