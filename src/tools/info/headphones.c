#include "tools/info/headphones.h"

#include "base/numeric.h"
#include "load/headphones.h"
#include "tools/info/summary.h"

/* A measurement is shown against its level here, as it is equalised. */
#define MIDDLE_LOW_HZ 200.0
#define MIDDLE_HIGH_HZ 2000.0

#define FILTER_SMOOTHING_OCTAVES (1.0 / LEVEL_POINTS_PER_OCTAVE)
#define SEATING_SMOOTHING_OCTAVES (1.0 / 6)
#define HIGHEST_OF_RATE 0.47
#define CROSSTALK_DB 20.0
#define SAME_CURVE_DB 0.01
#define LOWEST_SHOWN_DB (-60.0)

enum { MOST_SHOWN_SEATINGS = 10, WORDS_BYTES = 256 };

typedef struct extreme {
    double db;
    double hz;
} extreme;

struct headphone_study {
    pinna_settings settings;
    eq_file file;
    int rate_hz;
    size_t latency_frames;

    double hz[LEVEL_POINTS];
    level_curve gains[2];    /* of the filter, by ear */
    level_curve measured[2]; /* against the middle band */
    extreme highest;
    extreme lowest;
};

/* NaN above the frequencies that the rate can hold. */
static bool take_levels(const float *response, size_t taps, double rate_hz, double octaves,
                        level_curve *out) {
    arena scratch = {0};
    band_means powers;
    weighted_responses one = {.first = response, .count = 1, .taps = taps};
    bool is_taken = band_means_of_responses(&powers, &scratch, &one, rate_hz);
    for (size_t point = 0; is_taken && point < LEVEL_POINTS; point++) {
        double hz = level_curve_hz(point);
        out->db[point] = NAN;
        if (hz < HIGHEST_OF_RATE * rate_hz)
            out->db[point] = db_of_power(fabs(band_mean_around(&powers, hz, octaves)));
    }
    arena_free(&scratch);
    return is_taken;
}

static void find_extremes(headphone_study *self) {
    self->highest.db = -INFINITY;
    self->lowest.db = INFINITY;
    for (size_t ear = 0; ear < 2; ear++) {
        for (size_t point = 0; point < LEVEL_POINTS; point++) {
            extreme here = {.db = self->gains[ear].db[point], .hz = self->hz[point]};
            if (here.db > self->highest.db)
                self->highest = here;
            if (here.db < self->lowest.db)
                self->lowest = here;
        }
    }
}

/* Both ears have one reference, so that a difference between them shows. */
static void centre_measurement(headphone_study *self) {
    const level_curve *ears = self->file.measurement.ears;
    double power = 0;
    for (size_t ear = 0; ear < 2; ear++)
        power += pow(10, level_curve_mean_db(&ears[ear], MIDDLE_LOW_HZ, MIDDLE_HIGH_HZ) / 10) / 2;
    double middle_db = db_of_power(power);

    for (size_t ear = 0; ear < 2; ear++)
        for (size_t point = 0; point < LEVEL_POINTS; point++)
            self->measured[ear].db[point] = ears[ear].db[point] - middle_db;
}

static bool study(headphone_study *self, const char *path, arena *pool, diag *log) {
    self->settings = *settings_or_defaults(NULL);
    text_format(self->settings.headphone_eq, sizeof self->settings.headphone_eq, "%s", path);
    sound_config sound = {0};
    scene any_sources = {0};
    if (!eq_file_load(&self->file, path, self->rate_hz, pool, log))
        return false;
    if (!load_headphones(&sound, pool, &self->settings, &any_sources, self->rate_hz, log))
        return false;

    const filter_pair *filters = &sound.headphones.filters;
    self->latency_frames = sound.headphones.latency_frames;
    for (size_t ear = 0; ear < 2; ear++)
        if (!take_levels(filters->ears[ear], filters->taps, self->rate_hz, FILTER_SMOOTHING_OCTAVES,
                         &self->gains[ear]))
            return FAIL_MEMORY(log);

    for (size_t point = 0; point < LEVEL_POINTS; point++)
        self->hz[point] = level_curve_hz(point);
    find_extremes(self);
    if (self->file.kind == EQ_FILE_MEASUREMENT)
        centre_measurement(self);
    return true;
}

headphone_study *headphones_study(const char *path, int rate_hz, arena *pool, diag *log) {
    headphone_study *self = ARENA_NEW(pool, headphone_study, 1);
    if (!self) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }

    self->rate_hz = rate_hz;
    return study(self, path, pool, log) ? self : NULL;
}

static void add_extreme(const char *label, extreme found, pinna_report *draft) {
    char place[WORDS_BYTES];
    if (found.hz < 1000)
        text_format(place, sizeof place, "at %.0f Hz", found.hz);
    else
        text_format(place, sizeof place, "at %.1f kHz", found.hz / 1000);
    page_headline(draft, (headline){.label = label,
                                    .value = found.db,
                                    .decimals = 1,
                                    .has_sign = true,
                                    .unit = "dB",
                                    .note = place});
}

void headphones_add_answer(const headphone_study *self, const char *name, pinna_report *draft,
                           const diag *log) {
    bool is_measurement = self->file.kind == EQ_FILE_MEASUREMENT;
    char what[WORDS_BYTES];
    text_format(what, sizeof what, "%s from %+.1f to %+.1f dB",
                is_measurement ? "A measurement of headphones, whose correction runs"
                               : "A filter for headphones, whose gain runs",
                round_to(self->lowest.db, 1), round_to(self->highest.db, 1));
    summary_give_verdict(draft, log, name, TONE_NEUTRAL, what);

    add_extreme("Highest gain", self->highest, draft);
    add_extreme("Lowest gain", self->lowest, draft);
    page_headline(draft, (headline){.label = "Delay of the filter",
                                    .value = 1000.0 * (double)self->latency_frames / self->rate_hz,
                                    .decimals = 1,
                                    .unit = "ms"});
}

static void add_ears(const headphone_study *self, const level_curve ears[2], plot *picture) {
    bool are_same = true;
    double lowest_db = 0;
    double highest_db = 0;
    for (size_t point = 0; point < LEVEL_POINTS; point++) {
        if (fabs(ears[0].db[point] - ears[1].db[point]) > SAME_CURVE_DB)
            are_same = false;
        lowest_db = fmin(lowest_db, fmin(ears[0].db[point], ears[1].db[point]));
        highest_db = fmax(highest_db, fmax(ears[0].db[point], ears[1].db[point]));
    }

    picture->shape = PLOT_WIDE;
    picture->x_kind = AXIS_FREQUENCY;
    picture->x_low = self->hz[0];
    picture->x_high = self->hz[LEVEL_POINTS - 1];
    picture->y_low = -3;
    picture->y_high = 3;

    /* A notch or a silent ear would squeeze the rest flat. */
    if (lowest_db < LOWEST_SHOWN_DB) {
        picture->y_is_fixed = true;
        picture->y_low = LOWEST_SHOWN_DB;
        picture->y_high = highest_db + 3;
    }

    plot_add_line(picture, are_same ? "Both ears" : "Left ear", self->hz, ears[0].db, LEVEL_POINTS);
    if (!are_same)
        plot_add_line(picture, "Right ear", self->hz, ears[1].db, LEVEL_POINTS);
}

typedef struct seating_curves {
    char names[2 * MOST_SHOWN_SEATINGS][WORDS_BYTES];
    level_curve levels[2 * MOST_SHOWN_SEATINGS];
    plot_line lines[2 * MOST_SHOWN_SEATINGS];
} seating_curves;

/* Some files measure one side at a time. The other ear then has only crosstalk, which is left
 * out. The rest keep their levels against one another. */
static size_t centre_seatings(seating_curves *curves, size_t count, const double *hz) {
    double middles_db[2 * MOST_SHOWN_SEATINGS];
    double loudest_db = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        middles_db[i] = level_curve_mean_db(&curves->levels[i], MIDDLE_LOW_HZ, MIDDLE_HIGH_HZ);
        loudest_db = fmax(loudest_db, middles_db[i]);
    }

    size_t kept = 0;
    double power = 0;
    for (size_t i = 0; i < count; i++) {
        if (middles_db[i] < loudest_db - CROSSTALK_DB)
            continue;
        curves->lines[kept] = (plot_line){
            .name = curves->names[i], .x = hz, .y = curves->levels[i].db, .count = LEVEL_POINTS};
        power += pow(10, middles_db[i] / 10);
        kept++;
    }

    double mean_db = db_of_power(power / (double)MAX(kept, 1));
    for (size_t i = 0; i < count; i++) {
        double *levels_db = curves->levels[i].db;
        for (size_t point = 0; point < LEVEL_POINTS; point++) {
            double level_db = levels_db[point] - mean_db;
            levels_db[point] = level_db > LOWEST_SHOWN_DB ? level_db : NAN;
        }
    }
    return kept;
}

static bool add_seatings(const headphone_study *self, const hrtf_set *seatings, arena *pool,
                         plot *picture) {
    seating_curves *curves = ARENA_NEW(pool, seating_curves, 1);
    if (!curves)
        return false;

    size_t count = 2 * MIN(seatings->count, MOST_SHOWN_SEATINGS);
    for (size_t i = 0; i < count; i++) {
        if (!take_levels(hrtf_set_response(seatings, i / 2, i % 2), seatings->taps,
                         seatings->rate_hz, SEATING_SMOOTHING_OCTAVES, &curves->levels[i]))
            return false;
        text_format(curves->names[i], WORDS_BYTES, "Seating %zu, %s", i / 2 + 1,
                    i % 2 == 0 ? "left" : "right");
    }

    picture->crowd = curves->lines;
    picture->crowd_count = centre_seatings(curves, count, self->hz);
    picture->crowd_name = "Each seating";
    return true;
}

static void plot_measurement(const headphone_study *self, const hrtf_set *seatings,
                             pinna_report *draft) {
    plot picture = {.title = "The measured response",
                    .note = "Against the level from 200 Hz to 2 kHz.",
                    .y_label = "Level (dB)"};
    add_ears(self, self->measured, &picture);

    arena pool = {0};
    if (seatings && seatings->count > 1 && !add_seatings(self, seatings, &pool, &picture))
        draft->failed = true;
    page_plot(draft, PAGE_HTML, &picture);
    arena_free(&pool);
}

void headphones_add_details(const headphone_study *self, const hrtf_set *seatings,
                            pinna_report *draft) {
    bool is_measurement = self->file.kind == EQ_FILE_MEASUREMENT;
    json_t *figures = draft->figures;
    report_set(draft, figures, "headphone_eq",
               json_string(is_measurement ? "measurement" : "filter"));
    report_set(draft, figures, "highest_gain_db", report_real(self->highest.db, 2));
    report_set(draft, figures, "lowest_gain_db", report_real(self->lowest.db, 2));

    plot filter = {.title = "The filter", .y_label = "Gain (dB)"};
    if (is_measurement) {
        plot_measurement(self, seatings, draft);
        filter.title = "The filter that corrects it";
        filter.note = "For the default HRTF and target. Another of either gives another filter.";
    }
    add_ears(self, self->gains, &filter);
    page_plot(draft, PAGE_BOTH, &filter);
}
