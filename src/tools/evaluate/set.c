/* For each direction that the set has measured, the engine plays the response meter's noise from
 * there, and the spectra of its output are compared with those of the measurement. The same spectra
 * are what a modelled listener with the set's ears hears.
 *
 * While the directions are visited, the evaluation holds sums, and sums of squares for what is RMS
 * or a deviation. take_means() turns them into what the header describes. */
#include "tools/evaluate/set.h"

#include "base/numeric.h"
#include "dsp/itd.h"
#include "load/engine.h"
#include "load/hrtf.h"
#include "tools/directions/set_itds.h"
#include "tools/measure/response_meter.h"

#define HORIZON_DEG 2.0F /* above and below it */

/* Half a cycle at the top of the ITD's band. */
#define WRONG_CYCLE_US (0.5e6 / ITD_HIGH_HZ)

enum { SETTLING_PERIODS = 3 };

/* What the plots need of one direction. */
typedef struct direction_result {
    double itd_us[SIDES];
    double ild_db[SIDES];
    third_octave_levels errors;
} direction_result;

typedef struct evaluator {
    hrtf_set set;
    pinna_engine *engine;
    response_meter meter;
    ear_spectra sides[SIDES];

    coverage covered;
    const float *set_itds_us;
    auditory_filters filters;
    trials test;
    direction_result *results; /* zero for a direction that is not tested */

    set_evaluation *out;
} evaluator;

static void measure_engine(evaluator *self, vec3 direction) {
    pinna_source source = PINNA_SOURCE_INIT;
    source.position[0] = azimuth_deg_of(direction);
    source.position[1] = elevation_deg_of(direction);
    source.jump = true;
    pinna_engine_set_source(self->engine, 0, &source, 0);

    /* The count is even, so that the noise runs on unbroken into the next direction. */
    response_meter *meter = &self->meter;
    size_t period_frames = meter->plan.size;
    size_t latency_periods = pinna_engine_latency_frames(self->engine) / period_frames;
    size_t periods = round_up_to(latency_periods + SETTLING_PERIODS + 1, 2);
    for (size_t period = 0; period < periods; period++) {
        const float *noise = meter->noise + period % 2 * period_frames;
        pinna_engine_process(self->engine, &noise, meter->ears[0], meter->ears[1], period_frames);
    }
    response_meter_read(meter, &self->sides[SIDE_ENGINE]);
}

static void add_value(over_directions *sums, double value) {
    sums->mean += value;
    sums->deviation += value * value;
}

static void add_errors(set_evaluation *out, const direction_errors *errors) {
    add_value(&out->third_octave_db, errors->third_octave_db);
    for (size_t error = 0; error < BAND_ERRORS; error++)
        for (size_t band = 0; band < EVALUATE_BANDS; band++)
            add_value(&out->errors[error][band], errors->bands[error][band]);

    for (size_t band = 0; band < EVALUATE_THIRDS; band++) {
        double left_db = errors->thirds.db[0][band];
        double right_db = errors->thirds.db[1][band];
        out->level_db[band] += (left_db + right_db) / 2;
        out->level_rms_db[band] += (left_db * left_db + right_db * right_db) / 2;
        out->ild_absolute_db[band] += fabs(left_db - right_db);
    }
}

/* The listener has learnt every direction, whether or not it is tested. */
static void measure_set(evaluator *self, size_t index) {
    const hrtf_set *set = &self->set;
    response_meter_read_taps(&self->meter, hrtf_set_response(set, index, 0),
                             hrtf_set_response(set, index, 1), set->taps, set->extra_itd_s[index],
                             &self->sides[SIDE_SET]);
    self->test.own[index] = auditory_levels_of(&self->filters, &self->sides[SIDE_SET]);
}

/* Follows measure_set(). */
static void test_direction(evaluator *self, size_t index) {
    vec3 direction = self->set.directions[index];
    measure_engine(self, direction);
    self->test.tested[index] = auditory_levels_of(&self->filters, &self->sides[SIDE_ENGINE]);
    self->test.is_tested[index] = true;

    direction_errors errors =
        direction_errors_of(&self->sides[SIDE_SET], &self->sides[SIDE_ENGINE]);
    direction_result *result = &self->results[index];
    result->errors = errors.thirds;
    for (size_t side = 0; side < SIDES; side++) {
        result->itd_us[side] = cues_between(&self->sides[side], ITD_LOW_HZ, ITD_HIGH_HZ).itd_us;
        result->ild_db[side] = evaluate_treble_ild_db(&self->sides[side]);
    }

    /* Both sides are measured alike, unless the set's highest peak is on the wrong cycle. */
    if (fabs(result->itd_us[SIDE_SET] - self->set_itds_us[index]) > WRONG_CYCLE_US)
        result->itd_us[SIDE_SET] = self->set_itds_us[index];

    add_errors(self->out, &errors);
    self->out->itd_us += pow(result->itd_us[SIDE_ENGINE] - result->itd_us[SIDE_SET], 2);
    self->out->directions++;
}

static void take_mean(over_directions *sums, double count) {
    double mean = sums->mean / count;
    double mean_square = sums->deviation / count;
    *sums = (over_directions){.mean = mean, .deviation = sqrt(fabs(mean_square - mean * mean))};
}

static void take_means(set_evaluation *out) {
    double count = (double)out->directions;
    take_mean(&out->third_octave_db, count);
    for (size_t error = 0; error < BAND_ERRORS; error++)
        for (size_t band = 0; band < EVALUATE_BANDS; band++)
            take_mean(&out->errors[error][band], count);

    for (size_t band = 0; band < EVALUATE_THIRDS; band++) {
        out->level_db[band] /= count;
        out->level_rms_db[band] = sqrt(out->level_rms_db[band] / count);
        out->ild_absolute_db[band] /= count;
    }
    out->itd_us = sqrt(out->itd_us / count);
}

static void add_to_point(circle_results *out, size_t point, const direction_result *result,
                         double weight) {
    for (size_t side = 0; side < SIDES; side++) {
        out->itd_us[side][point] += weight * result->itd_us[side];
        out->ild_db[side][point] += weight * result->ild_db[side];
    }
    for (size_t band = 0; band < EVALUATE_THIRDS; band++)
        out->left_error_db[band * CIRCLE_POINTS + point] += weight * result->errors.db[0][band];
}

static void interpolate_circle(const evaluator *self, circle which, circle_results *out) {
    for (size_t point = 0; point < CIRCLE_POINTS; point++) {
        mesh_mix mix;
        bool is_tested = coverage_locate_among(&self->covered, self->test.is_tested,
                                               circle_direction(which, point), &mix);
        if (!is_tested) {
            /* A weight of NaN blanks every value of the point. */
            add_to_point(out, point, &self->results[0], NAN);
            continue;
        }

        for (size_t corner = 0; corner < 3; corner++)
            add_to_point(out, point, &self->results[mix.points[corner]], mix.weights[corner]);
    }
}

static bool is_chosen(const pinna_settings *settings, vec3 direction) {
    if (settings->directions == DIRECTIONS_HORIZONTAL)
        return fabsf(elevation_deg_of(direction)) <= HORIZON_DEG;
    if (settings->directions == DIRECTIONS_UPPER)
        return elevation_deg_of(direction) > -0.01F; /* the horizon counts, however it is rounded */
    return true;
}

/* False when memory runs out. */
static bool make_meters(evaluator *self) {
    arena *pool = &self->set.pool;
    if (!response_meter_init(&self->meter, pool, self->set.rate_hz, 2 * self->set.taps))
        return false;
    for (size_t side = 0; side < SIDES; side++)
        if (!response_meter_make_spectra(&self->meter, pool, &self->sides[side]))
            return false;
    if (!auditory_filters_init(&self->filters, pool, &self->sides[SIDE_SET]))
        return false;

    self->results = ARENA_NEW(pool, direction_result, self->set.count);
    self->set_itds_us = set_itds_us(pool, &self->set, &self->covered);
    return self->results && self->set_itds_us && trials_init(&self->test, pool, &self->covered);
}

static bool prepare(evaluator *self, const pinna_settings *settings, diag *log) {
    hrtf_set *set = &self->set;
    if (!load_hrtf_set(settings, set, log))
        return false;
    self->engine = load_plain_engine((int)lround(set->rate_hz), 1, settings, log);
    if (!self->engine)
        return false;

    if (!coverage_init(&self->covered, &set->pool, set, log))
        return false;
    if (!make_meters(self))
        return FAIL_MEMORY(log);
    return true;
}

static bool run(evaluator *self, const pinna_settings *settings, diag *log) {
    if (!prepare(self, settings, log))
        return false;

    const hrtf_set *set = &self->set;
    for (size_t i = 0; i < set->count; i++) {
        if (!settings_go_on(settings, (double)i, (double)set->count, log))
            return false;
        measure_set(self, i);
        if (is_chosen(settings, set->directions[i]))
            test_direction(self, i);
    }
    if (self->out->directions == 0)
        return FAIL_INPUT(log, "it has no measurement among those {directions}");

    take_means(self->out);
    for (size_t which = 0; which < CIRCLES; which++)
        interpolate_circle(self, (circle)which, &self->out->circles[which]);
    if (!predict(&self->test, &self->out->predicted))
        return FAIL_MEMORY(log);
    return true;
}

bool evaluate_set(const pinna_settings *settings, set_evaluation *out, diag *log) {
    const char *path = load_hrtf_path(settings);
    *out = (set_evaluation){.name = path ? path : "sphere"};

    const char *outer_file = log->file;
    log->file = out->name;
    evaluator self = {.out = out};
    bool is_evaluated = run(&self, settings, log);
    log->file = outer_file;

    pinna_engine_destroy(self.engine);
    arena_free(&self.set.pool);
    return is_evaluated;
}
