/* The targets are the own ears' measurements within 30 degrees of the median plane, each weighed by
 * the area that it stands for, so that a grid's dense parts count no more than the rest.
 *
 * Each side's mean spectrum is taken out first. Both means are over the tested directions, since a
 * hole in one side alone would otherwise colour all of that side. */
#include "tools/predict/prediction.h"

#include "base/numeric.h"

/* The targets must lie in so many sectors round the ears' axis. An upper hemisphere has 7, and the
 * horizon 2. */
enum { SECTORS = 12, FEWEST_SECTORS = 5 };

#define NEGLIGIBLE_WEIGHT 1e-4F

typedef struct predictor {
    const trials *test;
    model_listener listener;
    auditory_levels tested_mean;
} predictor;

bool trials_init(trials *self, arena *pool, const coverage *ears) {
    *self = (trials){.ears = ears,
                     .own = ARENA_NEW(pool, auditory_levels, ears->count),
                     .tested = ARENA_NEW(pool, auditory_levels, ears->count),
                     .is_tested = ARENA_NEW(pool, bool, ears->count)};
    return !pool->failed;
}

static auditory_levels mean_levels(const trials *test, const auditory_levels *levels) {
    double sums_db[2][AUDITORY_BANDS] = {{0}};
    double whole_weight = 0;
    for (size_t i = 0; i < test->ears->count; i++) {
        if (!test->is_tested[i])
            continue;
        double weight = test->ears->weights[i];
        whole_weight += weight;
        for (size_t ear = 0; ear < 2; ear++)
            for (size_t band = 0; band < AUDITORY_BANDS; band++)
                sums_db[ear][band] += weight * levels[i].db[ear][band];
    }

    auditory_levels mean;
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t band = 0; band < AUDITORY_BANDS; band++)
            mean.db[ear][band] = (float)(sums_db[ear][band] / whole_weight);
    return mean;
}

static size_t bands_in(const auditory_levels *levels) {
    size_t bands = 0;
    while (bands < AUDITORY_BANDS && !isnan(levels->db[0][bands]))
        bands++;
    return bands;
}

static void answer(const predictor *self, const cone *choices, size_t target, hearing through,
                   double probabilities[POLAR_STEPS]) {
    rising_slopes tested = rising_slopes_of(&self->test->tested[target], &self->tested_mean);
    const rising_slopes *heard[HEARINGS] = {[HEARING_TESTED] = &tested,
                                            [HEARING_OWN_EARS] = &self->listener.templates[target],
                                            [HEARING_NOTHING] = NULL};
    listener_answer(&self->listener, choices, heard[through], probabilities);
}

static void tally_target(const predictor *self, const cone *choices, size_t target,
                         localisation_tally tallies[HEARINGS]) {
    double weight = self->test->ears->weights[target];
    for (size_t through = 0; through < HEARINGS; through++) {
        double probabilities[POLAR_STEPS];
        answer(self, choices, target, (hearing)through, probabilities);
        for (size_t step = 0; step < POLAR_STEPS; step++)
            localisation_add(&tallies[through], choices->target, cone_answer(choices->target, step),
                             weight * probabilities[step]);
    }
}

/* The horizon runs through the middle of two of them. */
static size_t sector_of(interaural_angles target) {
    return (size_t)lround((target.polar_deg + 360) * SECTORS / 360) % SECTORS;
}

static prediction_outcome tally_targets(const predictor *self, localisation_tally tallies[HEARINGS],
                                        size_t *targets) {
    const coverage *ears = self->test->ears;
    bool has_cone = false;
    bool has_target[SECTORS] = {false};
    for (size_t i = 0; i < ears->count; i++) {
        cone choices;
        if (!localisation_is_central(interaural_angles_of(ears->directions[i])))
            continue;
        if (!cone_init(&choices, ears, ears->directions[i]))
            continue;

        has_cone = true;
        if (self->test->is_tested[i]) {
            tally_target(self, &choices, i, tallies);
            has_target[sector_of(choices.target)] = true;
            *targets += 1;
        }
    }
    if (!has_cone)
        return PREDICTION_LACKS_TEMPLATES;

    size_t sectors = 0;
    for (size_t i = 0; i < SECTORS; i++)
        sectors += has_target[i] ? 1 : 0;
    return sectors >= FEWEST_SECTORS ? PREDICTION_MADE : PREDICTION_LACKS_TARGETS;
}

/* The answers for any direction are a mix of those for the targets round it. False if it is not
 * among the targets. */
static bool mix_answers(const predictor *self, vec3 direction, hearing through,
                        double mixed[POLAR_STEPS]) {
    const coverage *ears = self->test->ears;
    mesh_mix mix;
    if (!coverage_locate_among(ears, self->test->is_tested, direction, &mix))
        return false;

    for (size_t corner = 0; corner < 3; corner++) {
        if (mix.weights[corner] < NEGLIGIBLE_WEIGHT)
            continue;
        size_t target = mix.points[corner];
        cone choices;
        if (!cone_init(&choices, ears, ears->directions[target]))
            return false;

        double probabilities[POLAR_STEPS];
        answer(self, &choices, target, through, probabilities);
        for (size_t step = 0; step < POLAR_STEPS; step++)
            mixed[step] += mix.weights[corner] * probabilities[step];
    }
    return true;
}

static void map_answers(const predictor *self, hearing through, answer_map *out) {
    for (size_t target = 0; target < POLAR_STEPS; target++) {
        interaural_angles angles = {.lateral_deg = 0, .polar_deg = answer_map_target_deg(target)};
        double mixed[POLAR_STEPS] = {0};
        bool is_tested = mix_answers(self, direction_of_interaural(angles), through, mixed);
        for (size_t step = 0; step < POLAR_STEPS; step++) {
            size_t row = (target + step) % POLAR_STEPS;
            out->percent[row * POLAR_STEPS + target] = is_tested ? 100 * mixed[step] : NAN;
        }
    }
}

static void take_test(const predictor *self, prediction *out) {
    localisation_tally tallies[HEARINGS] = {{0}};
    out->targets = 0;
    out->outcome = tally_targets(self, tallies, &out->targets);

    bool is_made = out->outcome == PREDICTION_MADE;
    for (size_t through = 0; through < HEARINGS; through++) {
        localisation_errors errors = localisation_errors_of(&tallies[through]);
        out->quadrant_percent[through] = is_made ? errors.quadrant_percent : NAN;
        out->polar_error_deg[through] = is_made ? errors.polar_error_deg : NAN;
    }

    map_answers(self, HEARING_TESTED, &out->tested_answers);
    map_answers(self, HEARING_OWN_EARS, &out->own_answers);
}

bool predict(const trials *test, prediction *out) {
    arena pool = {0};
    rising_slopes *templates = ARENA_NEW(&pool, rising_slopes, test->ears->count);
    if (!templates)
        return false;

    auditory_levels own_mean = mean_levels(test, test->own);
    for (size_t i = 0; i < test->ears->count; i++)
        templates[i] = rising_slopes_of(&test->own[i], &own_mean);

    /* Even the lowest sample rate holds 14 bands. */
    size_t bands = bands_in(&test->own[0]);
    out->top_hz = auditory_band_hz(bands - 1);

    predictor self = {.test = test,
                      .listener = {.ears = test->ears, .templates = templates, .slopes = bands - 1},
                      .tested_mean = mean_levels(test, test->tested)};
    take_test(&self, out);
    arena_free(&pool);
    return true;
}
