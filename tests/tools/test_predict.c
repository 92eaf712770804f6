/* The model of a listener, on levels that are made up so that its answers follow from a formula. */
#include "support/heads.h"
#include "tools/predict/prediction.h"

static prediction predicted;

static trials trials_at(vec3 *directions, size_t count) {
    hrtf_set set = {.count = count, .directions = directions};
    coverage *ears = ARENA_NEW(&test_pool, coverage, 1);
    diag log = {0};
    assert_true(coverage_init(ears, &test_pool, &set, &log));

    trials test;
    assert_true(trials_init(&test, &test_pool, ears));
    for (size_t i = 0; i < count; i++)
        test.is_tested[i] = true;
    return test;
}

/* One cone, measured every 5 degrees from straight ahead. */
static trials trials_on_cone(double lateral_deg) {
    vec3 *directions = ARENA_NEW(&test_pool, vec3, POLAR_STEPS);
    for (size_t i = 0; i < POLAR_STEPS; i++)
        directions[i] = direction_of_interaural((interaural_angles){lateral_deg, 5.0 * (double)i});
    return trials_at(directions, POLAR_STEPS);
}

static void randomise(auditory_levels *levels) {
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t band = 0; band < AUDITORY_BANDS; band++)
            levels->db[ear][band] = (float)uniform(-20, 20);
}

/* Every direction is unlike every other, and is heard as it was learnt. */
static trials distinct_trials(double lateral_deg) {
    trials test = trials_on_cone(lateral_deg);
    for (size_t i = 0; i < POLAR_STEPS; i++) {
        randomise(&test.own[i]);
        test.tested[i] = test.own[i];
    }
    return test;
}

/* Of a von Mises distribution, within 90 degrees of its middle. */
static double scatter_rms_deg(double deviation_deg) {
    double concentration = pow(180 / PI / deviation_deg, 2);
    double squares = 0;
    double sum = 0;
    for (int tenth = -900; tenth <= 900; tenth++) {
        double density = exp(concentration * cos(tenth * PI / 1800));
        squares += density * tenth * tenth / 100;
        sum += density;
    }
    return sqrt(squares / sum);
}

TEST(each_auditory_band_is_one_erb_wide_and_one_erb_from_the_next) {
    ear_spectra flat;
    assert_true(ear_spectra_init(&flat, &test_pool, 2048, 24000.0 / 2048));
    for (size_t bin = 0; bin < flat.bins; bin++)
        flat.left[bin] = flat.bin_hz;
    auditory_filters filters;
    assert_true(auditory_filters_init(&filters, &test_pool, &flat));
    auditory_levels levels = auditory_levels_of(&filters, &flat);

    assert_near(auditory_band_hz(0), 700, 1e-6);
    assert_below(auditory_band_hz(AUDITORY_BANDS - 1), 16000);
    assert_above(auditory_band_hz(AUDITORY_BANDS), 16000);
    for (size_t band = 0; band < AUDITORY_BANDS; band++) {
        double erb_hz = 24.7 + 0.108 * auditory_band_hz(band);
        assert_near(levels.db[0][band], 10 * log10(erb_hz), 0.02);
        assert_near((auditory_band_hz(band + 1) - auditory_band_hz(band)) / erb_hz, 1.05, 0.01);
    }
}

TEST(with_distinct_cues_only_the_scatter_of_pointing_is_left) {
    trials median = distinct_trials(0);
    assert_true(predict(&median, &predicted));
    assert_int_equal(predicted.targets, POLAR_STEPS);
    assert_below(predicted.quadrant_percent[HEARING_TESTED], 0.01);
    assert_near(predicted.polar_error_deg[HEARING_TESTED], scatter_rms_deg(17), 0.05);

    trials aside = distinct_trials(25);
    assert_true(predict(&aside, &predicted));
    assert_near(predicted.polar_error_deg[HEARING_TESTED], scatter_rms_deg(17 / cos(25 * PI / 180)),
                0.05);
}

TEST(with_no_cues_the_answers_are_uniform) {
    trials test = trials_on_cone(0);
    assert_true(predict(&test, &predicted));
    for (size_t through = 0; through < HEARINGS; through++) {
        assert_near(predicted.quadrant_percent[through], 50, 0.01);
        assert_near(predicted.polar_error_deg[through], 90 / sqrt(3), 0.05);
    }
    assert_near(predicted.tested_answers.percent[3 * POLAR_STEPS + 40], 100.0 / POLAR_STEPS, 1e-3);
}

TEST(a_colour_that_every_direction_has_changes_nothing) {
    trials test = distinct_trials(0);
    auditory_levels colour;
    randomise(&colour);
    for (size_t i = 0; i < POLAR_STEPS; i++)
        for (size_t ear = 0; ear < 2; ear++)
            for (size_t band = 0; band < AUDITORY_BANDS; band++)
                test.tested[i].db[ear][band] += colour.db[ear][band];

    assert_true(predict(&test, &predicted));
    assert_near(predicted.polar_error_deg[HEARING_TESTED], scatter_rms_deg(17), 0.05);
}

/* The right ear hears the opposite direction, so its weight is the rate of quadrant errors. */
TEST(the_nearer_ear_weighs_more) {
    for (int lateral_deg = -26; lateral_deg <= 26; lateral_deg += 13) {
        trials test = distinct_trials(lateral_deg);
        for (size_t i = 0; i < POLAR_STEPS; i++)
            memcpy(test.tested[i].db[1], test.own[(i + POLAR_STEPS / 2) % POLAR_STEPS].db[1],
                   sizeof test.tested[i].db[1]);

        assert_true(predict(&test, &predicted));
        assert_near(predicted.quadrant_percent[HEARING_TESTED], 100 / (1 + exp(lateral_deg / 13.0)),
                    0.1);
        assert_below(predicted.quadrant_percent[HEARING_OWN_EARS], 0.01);
    }
}

/* Two opposite directions are known, and the rest are like nothing. The sound has the slopes of the
 * first, and the second's rise by `distance_db` more. */
static double percent_for_second(float distance_db) {
    trials test = trials_on_cone(0);
    rising_slopes *templates = ARENA_NEW(&test_pool, rising_slopes, POLAR_STEPS);
    for (size_t i = 1; i < POLAR_STEPS; i++)
        for (size_t ear = 0; ear < 2; ear++)
            for (size_t band = 0; band < SLOPES; band++)
                templates[i].db[ear][band] = i == POLAR_STEPS / 2 ? distance_db : 50;

    model_listener listener = {.ears = test.ears, .templates = templates, .slopes = SLOPES};
    cone choices;
    assert_true(cone_init(&choices, test.ears, test.ears->directions[0]));
    double probabilities[POLAR_STEPS];
    listener_answer(&listener, &choices, &templates[0], probabilities);

    double percent = 0;
    for (size_t step = POLAR_STEPS / 4; step < 3 * POLAR_STEPS / 4; step++)
        percent += 100 * probabilities[step];
    return percent;
}

TEST(similarity_is_the_papers_sigmoid) {
    const float distances_db[] = {0.3F, 0.7F, 1.2F};
    for (size_t i = 0; i < COUNT_OF(distances_db); i++) {
        double first = 1 - 1 / (1 + exp(-6 * (0 - 0.7)));
        double second = 1 - 1 / (1 + exp(-6 * (distances_db[i] - 0.7)));
        assert_near(percent_for_second(distances_db[i]), 100 * second / (first + second), 0.02);
    }
}

TEST(only_rising_slopes_are_kept) {
    auditory_levels levels = {.db = {{0, 3, 1, 1, NAN}}};
    auditory_levels mean = {.db = {{0, 1, 1, 0, 0}}};
    rising_slopes slopes = rising_slopes_of(&levels, &mean);
    const float wanted_db[] = {2, 0, 1, 0, 0};
    assert_memory_equal(slopes.db[0], wanted_db, sizeof wanted_db);
}

TEST(the_map_puts_the_answers_where_the_sound_seems_to_be) {
    trials test = distinct_trials(0);
    const size_t turn_steps = 12;
    for (size_t i = 0; i < POLAR_STEPS; i++)
        test.tested[i] = test.own[(i + turn_steps) % POLAR_STEPS];
    assert_true(predict(&test, &predicted));

    const size_t front = 18;
    assert_near(answer_map_target_deg(front), 0, 1e-9);
    double mean_deg = 0;
    for (size_t step = 0; step < POLAR_STEPS; step++)
        mean_deg += answer_map_answer_deg(step) *
                    predicted.tested_answers.percent[step * POLAR_STEPS + front] / 100;
    assert_near(mean_deg, 60, 0.1);
}

/* The upper half has four times as many directions as the lower. */
TEST(a_dense_part_of_a_grid_weighs_no_more_than_its_area) {
    vec3 *directions = ARENA_NEW(&test_pool, vec3, 1000);
    for (size_t i = 0; i < 800; i++)
        directions[i] = spiral_direction(i, 1600);
    for (size_t i = 0; i < 200; i++)
        directions[800 + i] = spiral_direction(200 + i, 400);
    const coverage *ears = trials_at(directions, 1000).ears;

    double upper = 0;
    for (size_t i = 0; i < 800; i++)
        upper += ears->weights[i];
    assert_near(upper, 0.5, 0.02);
}

TEST(a_hole_is_not_covered_and_its_rim_is_not_given_its_area) {
    vec3 *directions = ARENA_NEW(&test_pool, vec3, 600);
    for (size_t i = 0; i < 600; i++)
        directions[i] = spiral_direction(i, 800);
    const coverage *ears = trials_at(directions, 600).ears;

    mesh_mix mix;
    assert_true(coverage_locate(ears, direction_of(70, -20), &mix));
    assert_false(coverage_locate(ears, direction_of(70, -40), &mix));
    for (size_t i = 0; i < 600; i++)
        assert_below(ears->weights[i], 2.0 / 800);
}

RUN_TESTS(CASE(each_auditory_band_is_one_erb_wide_and_one_erb_from_the_next),
          CASE(with_distinct_cues_only_the_scatter_of_pointing_is_left),
          CASE(with_no_cues_the_answers_are_uniform),
          CASE(a_colour_that_every_direction_has_changes_nothing), CASE(the_nearer_ear_weighs_more),
          CASE(similarity_is_the_papers_sigmoid), CASE(only_rising_slopes_are_kept),
          CASE(the_map_puts_the_answers_where_the_sound_seems_to_be),
          CASE(a_dense_part_of_a_grid_weighs_no_more_than_its_area),
          CASE(a_hole_is_not_covered_and_its_rim_is_not_given_its_area))
