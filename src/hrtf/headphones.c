/* Measured headphones are corrected by the Tikhonov-regularised inverse of their magnitude,
 * |H| / (|H|^2 + beta). Where |H|^2 is well above beta that is 1 / |H|, and it never exceeds
 * 1 / (2 sqrt(beta)), so a notch that moves with each seating is not boosted without limit.
 * The target is the same at every seating, so it multiplies that inverse and is not regularised. */
#include "hrtf/headphones.h"

#include "base/numeric.h"
#include "dsp/band_mean.h"
#include "dsp/resample.h"

/* Beyond these the gain holds: a sweep's own ends are no fault of the headphones. */
#define LOWEST_HZ 60.0
#define HIGHEST_HZ 18000.0
#define REGULARISATION 0.01 /* of the middle band's power, which limits a boost to 14 dB */
#define MIDDLE_LOW_HZ 200.0
#define MIDDLE_HIGH_HZ 2000.0
#define SILENT_DB (-240.0)
#define TRUSTED_RATE_FRACTION 0.45 /* above this the measurement's converters roll off */

/* With its target, a correction may reach the first of these. The second is no target's. */
#define LARGEST_USUAL_BOOST_DB 25.0
#define LARGEST_BOOST_DB 40.0

#define PROMPT_S 0.001 /* a filter that peaks later than this has a delay of its own */

/* An equaliser's level in white noise is near 0 dB, and much the same in both ears. */
#define LOUDEST_FILTER_DB 30.0
#define WIDEST_IMBALANCE_DB 20.0

static double level_db_of(const headphone_filter *filter, size_t channel) {
    const float *samples = filter->samples + channel * filter->frames;
    double energy = 0;
    for (size_t i = 0; i < filter->frames; i++)
        energy += (double)samples[i] * samples[i];
    return db_of_power(energy);
}

static void warn_of_levels(const headphone_filter *filter, diag *log) {
    double left_db = level_db_of(filter, 0);
    double right_db = level_db_of(filter, filter->channels - 1);
    if (fmax(left_db, right_db) > LOUDEST_FILTER_DB)
        diag_warn(log, "it makes everything %.0f dB louder; a tap of 1 is unit gain",
                  fmax(left_db, right_db));
    if (fabs(left_db - right_db) > WIDEST_IMBALANCE_DB)
        diag_warn(log, "its %s ear is silent, or more than %g dB below the other",
                  left_db < right_db ? "left" : "right", WIDEST_IMBALANCE_DB);
}

bool headphones_prepare(headphone_eq *out, arena *pool, const headphone_filter *filter, int rate_hz,
                        diag *log) {
    size_t peak = 0;
    for (size_t i = 0; i < filter->channels * filter->frames; i++)
        if (fabsf(filter->samples[i]) > fabsf(filter->samples[peak]))
            peak = i;
    if (filter->samples[peak] == 0)
        return FAIL_INPUT(log, "it is silent");
    warn_of_levels(filter, log);

    resampled taps = {.responses = filter->samples, .taps = filter->frames};
    if (filter->rate_hz != rate_hz)
        taps = resample_responses(pool, filter->samples, filter->channels, filter->frames,
                                  filter->rate_hz, rate_hz);
    if (!taps.responses)
        return FAIL_MEMORY(log);

    float *right = taps.responses + (filter->channels - 1) * taps.taps;
    *out = (headphone_eq){.filters = {.ears = {taps.responses, right}, .taps = taps.taps},
                          .latency_frames = taps.delay_frames};
    double peak_s = (double)(peak % filter->frames) / filter->rate_hz;
    if (peak_s > PROMPT_S)
        out->latency_frames += (size_t)lround(peak_s * rate_hz);
    return true;
}

/* It grows at both ends, where the response changes most from one seating to the next. */
static double regularisation_at(double hz) {
    return REGULARISATION * (1 + pow(100 / hz, 2) + pow(hz / 10000, 4));
}

static double middle_db(const level_curve *curve) {
    return level_curve_mean_db(curve, MIDDLE_LOW_HZ, MIDDLE_HIGH_HZ);
}

static bool average_seatings(level_curve *out, const hrtf_set *seatings, size_t ear,
                             double highest_hz, diag *log) {
    weighted_responses all = {.first = hrtf_set_response(seatings, 0, ear),
                              .count = seatings->count,
                              .taps = seatings->taps,
                              .stride = 2 * seatings->taps};
    arena scratch = {0};
    band_means powers;
    bool is_averaged = band_means_of_responses(&powers, &scratch, &all, seatings->rate_hz);
    if (is_averaged)
        level_curve_of_spectrum(out, &powers, highest_hz);
    arena_free(&scratch);
    if (!is_averaged)
        return FAIL_MEMORY(log);

    bool is_heard = middle_db(out) > SILENT_DB;
    if (!is_heard)
        return FAIL_INPUT(log, "its %s ear is silent", ear == 0 ? "left" : "right");
    return true;
}

bool headphones_of_seatings(headphone_measurement *out, const hrtf_set *seatings, diag *log) {
    out->is_table = false;
    out->lowest_hz = LOWEST_HZ;
    out->highest_hz = fmin(HIGHEST_HZ, TRUSTED_RATE_FRACTION * seatings->rate_hz);

    for (size_t ear = 0; ear < 2; ear++)
        if (!average_seatings(&out->ears[ear], seatings, ear, out->highest_hz, log))
            return false;
    return true;
}

bool headphones_of_points(headphone_measurement *out, const double *points, size_t count,
                          diag *log) {
    double first_hz = points[0];
    double last_hz = points[2 * (count - 1)];
    if (first_hz > MIDDLE_LOW_HZ || last_hz < MIDDLE_HIGH_HZ)
        return FAIL_INPUT(log,
                          "it runs from %g to %g Hz, and a headphone's measurement must cover at "
                          "least %g to %g Hz",
                          first_hz, last_hz, MIDDLE_LOW_HZ, MIDDLE_HIGH_HZ);

    out->is_table = true;
    out->lowest_hz = fmax(first_hz, LOWEST_HZ);
    out->highest_hz = fmin(last_hz, HIGHEST_HZ);
    level_curve_of_points(&out->ears[0], points, count);
    level_curve_smooth(&out->ears[0]);
    out->ears[1] = out->ears[0];
    return true;
}

/* `level_db` is against the middle band. */
static double inverse_db(double level_db, double hz) {
    double beta = regularisation_at(hz);

    /* Below beta the inverse falls again, and would deepen a dip. */
    double power = fmax(pow(10, level_db / 10), beta);
    return db_of_power(power / pow(power + beta, 2));
}

typedef struct correction {
    eq_recipe recipe;
    level_curve target;
    double points[2][2 * LEVEL_POINTS]; /* [ear][point][Hz, dB] */
    double largest_db;
    double largest_hz;
} correction;

/* Both ears have one reference, so that a difference between them is corrected too. */
static void add_curves(correction *self, const headphone_measurement *measured) {
    double middle_power = 0;
    for (size_t ear = 0; ear < 2; ear++)
        middle_power += pow(10, middle_db(&measured->ears[ear]) / 10) / 2;
    double measured_middle_db = db_of_power(middle_power);
    double target_middle_db = middle_db(&self->target);

    for (size_t ear = 0; ear < 2; ear++) {
        size_t count = 0;
        for (size_t point = 0; point < LEVEL_POINTS; point++) {
            double hz = level_curve_hz(point);
            if (hz < measured->lowest_hz || hz > measured->highest_hz)
                continue;

            double gain_db = inverse_db(measured->ears[ear].db[point] - measured_middle_db, hz);
            gain_db += self->target.db[point] - target_middle_db;
            self->points[ear][2 * count] = hz;
            self->points[ear][2 * count + 1] = gain_db;
            count++;

            if (gain_db > self->largest_db) {
                self->largest_db = gain_db;
                self->largest_hz = hz;
            }
        }
        self->recipe.curves[ear] =
            (eq_curve){.ears = 1U << ear, .count = count, .points = self->points[ear]};
    }
    self->recipe.curve_count = 2;
}

bool headphones_correct(headphone_eq *out, arena *pool, const headphone_measurement *measured,
                        const level_curve *target, int rate_hz, diag *log) {
    correction *self = ARENA_NEW(pool, correction, 1);
    if (!self)
        return FAIL_MEMORY(log);

    /* A table and its target are smoothed alike, so that what they share is left alone. */
    self->target = *target;
    if (measured->is_table)
        level_curve_smooth(&self->target);
    add_curves(self, measured);

    if (self->largest_db > LARGEST_BOOST_DB)
        return FAIL_INPUT(log,
                          "reaching its {headphone-target} takes a boost of %.0f dB at %.0f Hz; "
                          "the limit is %g dB",
                          self->largest_db, self->largest_hz, LARGEST_BOOST_DB);
    if (self->largest_db > LARGEST_USUAL_BOOST_DB)
        diag_warn(log, "reaching its {headphone-target} takes a boost of %.0f dB at %.0f Hz",
                  self->largest_db, self->largest_hz);

    *out = (headphone_eq){0};
    if (!eq_design(&out->filters, pool, &self->recipe, rate_hz))
        return FAIL_MEMORY(log);
    return true;
}
