/* The general statistics, against published tables, closed forms and simulation. */
#include "support/check.h"
#include "tools/statistics/bootstrap.h"
#include "tools/statistics/distributions.h"
#include "tools/statistics/localisation.h"
#include "tools/statistics/t_test.h"

/* Student's (1908) ten patients: the further hours of sleep with each of two drugs. */
static const double FIRST_DRUG[] = {0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0};
static const double SECOND_DRUG[] = {1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4};

TEST(the_normal_distribution_matches_its_tables) {
    assert_near(normal_cdf(0), 0.5, 1e-15);
    assert_near(normal_cdf(1), 0.841344746068543, 1e-14);
    assert_near(normal_cdf(-3), 1 - 0.998650101968370, 1e-14);

    static const double table[][2] = {{0.75, 0.67449},  {0.9, 1.28155},  {0.95, 1.64485},
                                      {0.975, 1.95996}, {0.99, 2.32635}, {0.999, 3.09023}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        assert_near(normal_quantile(table[i][0]), table[i][1], 5e-6);
        assert_near(normal_quantile(1 - table[i][0]), -table[i][1], 5e-6);
    }

    assert_true(normal_quantile(0) == -INFINITY);
    assert_true(isnan(normal_quantile(1.1)));
    assert_true(isnan(normal_quantile(NAN)));
}

TEST(students_t_matches_its_table) {
    static const double probabilities[] = {0.75, 0.95, 0.975, 0.995};
    static const struct {
        double freedom;
        double t[4];
    } table[] = {{1, {1.000, 6.314, 12.706, 63.657}}, {2, {0.816, 2.920, 4.303, 9.925}},
                 {5, {0.727, 2.015, 2.571, 4.032}},   {10, {0.700, 1.812, 2.228, 3.169}},
                 {14, {0.692, 1.761, 2.145, 2.977}},  {30, {0.683, 1.697, 2.042, 2.750}},
                 {120, {0.677, 1.658, 1.980, 2.617}}, {1000, {0.675, 1.646, 1.962, 2.581}}};

    for (size_t row = 0; row < COUNT_OF(table); row++)
        for (size_t i = 0; i < COUNT_OF(probabilities); i++)
            assert_near(student_quantile(probabilities[i], table[row].freedom), table[row].t[i],
                        5e-4);
}

TEST(students_t_matches_its_closed_forms) {
    for (int i = 0; i < 200; i++) {
        double t = sinh(uniform(-6, 6));
        assert_near(student_cdf(t, 1), 0.5 + atan(t) / PI, 1e-13);
        assert_near(student_cdf(t, 2), 0.5 + t / (2 * sqrt(2 + t * t)), 1e-13);
    }

    /* Far out, a p value keeps its digits. */
    assert_near(student_cdf(-1e9, 1) * 1e9 * PI, 1, 1e-12);

    /* At 200 degrees of freedom the beta function changes its method. */
    assert_near(student_cdf(-2, 200 - 1e-9), student_cdf(-2, 200), 1e-12);
}

TEST(t_tests_give_the_known_results_for_students_data) {
    double gains[COUNT_OF(FIRST_DRUG)];
    for (size_t i = 0; i < COUNT_OF(gains); i++)
        gains[i] = SECOND_DRUG[i] - FIRST_DRUG[i];

    t_test paired = t_test_of_mean(gains, COUNT_OF(gains), 0);
    assert_near(paired.t, 4.0621, 1e-4);
    assert_near(paired.p, 0.002833, 1e-6);
    assert_near(paired.p_below, 1 - 0.002833 / 2, 1e-6);

    estimate gain = sample_mean_interval(gains, COUNT_OF(gains), 0.95);
    assert_near(gain.low, 0.7001, 1e-4);
    assert_near(gain.high, 2.4599, 1e-4);

    t_test groups = t_test_of_groups(FIRST_DRUG, 10, SECOND_DRUG, 10);
    assert_near(groups.t, -1.8608, 1e-4);
    assert_near(groups.freedom, 18, 0);
    assert_near(groups.p, 0.07919, 1e-5);

    assert_near(sample_correlation(FIRST_DRUG, SECOND_DRUG, 10), 0.7952, 1e-4);
}

TEST(values_that_do_not_vary_give_no_test) {
    static const double same[] = {0.1, 0.1, 0.1};
    assert_true(isnan(t_test_of_mean(same, 3, 0).p));
    assert_true(isnan(t_test_of_mean(same, 1, 0).p));
    assert_true(isnan(t_test_of_groups(same, 0, FIRST_DRUG, 10).p));
    assert_true(isnan(sample_correlation(same, FIRST_DRUG, 3)));
    assert_true(isnan(sample_mean_interval(same, 1, 0.95).low));
}

TEST(holm_steps_down_and_never_falls) {
    static const double p[] = {0.01, 0.04, NAN, 0.03, 0.005};
    double corrected[COUNT_OF(p)];
    holm_correct(p, COUNT_OF(p), corrected);
    assert_near(corrected[4], 4 * 0.005, 1e-15);
    assert_near(corrected[0], 3 * 0.01, 1e-15);
    assert_near(corrected[3], 2 * 0.03, 1e-15);
    assert_near(corrected[1], 2 * 0.03, 1e-15);
    assert_true(isnan(corrected[2]));

    static const double tied[] = {0.02, 0.02, 0.6, 0.7};
    holm_correct(tied, COUNT_OF(tied), corrected);
    assert_near(corrected[1], 4 * 0.02, 1e-15);
    assert_near(corrected[3], 1, 0);
}

static estimate resampled(const double *values, size_t count, bootstrap_plan plan) {
    estimate found;
    assert_true(bootstrap_interval(values, count, &plan, &found));
    return found;
}

static double plug_in_variance(const double *values, size_t count) {
    return sample_variance(values, count) * (double)(count - 1) / (double)count;
}

/* Efron and Tibshirani (1993), chapter 14: for the variance of these scores the 90% BCa interval is
 * 115.8 to 259.6, where plain percentiles give 100.8 to 233.9. Theirs is one draw of 2,000. */
TEST(bca_matches_the_textbook_example) {
    static const double scores[] = {48, 36, 20, 29, 42, 42, 20, 42, 22, 41, 45, 14, 6,
                                    0,  33, 28, 34, 4,  32, 24, 47, 41, 24, 26, 30, 41};
    for (uint32_t seed = 1; seed <= 3; seed++) {
        bootstrap_plan plan = {.statistic = plug_in_variance, .confidence = 0.9, .seed = seed};
        estimate found = resampled(scores, COUNT_OF(scores), plan);
        assert_near(found.value, 171.5, 0.05);
        assert_near(found.low, 115.8, 7);
        assert_near(found.high, 259.6, 12);
    }
}

TEST(a_bootstrap_depends_on_its_seed_and_not_on_order) {
    double reversed[COUNT_OF(FIRST_DRUG)];
    for (size_t i = 0; i < COUNT_OF(reversed); i++)
        reversed[i] = FIRST_DRUG[COUNT_OF(reversed) - 1 - i];

    bootstrap_plan plan = {.statistic = sample_mean, .confidence = 0.9, .seed = 1};
    estimate forwards = resampled(FIRST_DRUG, 10, plan);
    estimate backwards = resampled(reversed, 10, plan);
    assert_memory_equal(&forwards, &backwards, sizeof forwards);

    plan.seed = 2;
    estimate other = resampled(FIRST_DRUG, 10, plan);
    assert_memory_not_equal(&forwards, &other, sizeof forwards);
}

TEST(ties_leave_a_bootstrap_finite_and_even_handed) {
    bootstrap_plan plan = {.statistic = sample_median, .confidence = 0.95, .seed = 1};
    static const double same[] = {0.3, 0.3, 0.3, 0.3};
    assert_near(resampled(same, 4, plan).low, 0.3, 0);
    assert_near(resampled(same, 4, plan).high, 0.3, 0);
    assert_true(isnan(resampled(same, 1, plan).low));

    /* A resample's median is 1 in 12% of draws, and -1 as often. The jackknife does not vary. */
    static const double steps[] = {-1, -1, -1, -1, 0, 0, 0, 1, 1, 1, 1};
    assert_near(resampled(steps, COUNT_OF(steps), plan).low, -1, 0);
    assert_near(resampled(steps, COUNT_OF(steps), plan).high, 1, 0);
}

TEST(intervals_cover_the_true_median) {
    enum { TESTS = 200, LISTENERS = 15 };
    bootstrap_plan plan = {.statistic = sample_median, .confidence = 0.95, .seed = 1};
    int covering = 0;
    for (int test = 0; test < TESTS; test++) {
        double ratings[LISTENERS];
        for (size_t i = 0; i < LISTENERS; i++)
            ratings[i] = uniform(-1, 1);

        estimate found = resampled(ratings, LISTENERS, plan);
        covering += found.low <= 0 && found.high >= 0;
    }
    assert_between(covering, 0.88 * TESTS, 0.99 * TESTS);
}

static interaural_angles at(float azimuth_deg, float elevation_deg) {
    return interaural_angles_of(direction_of(azimuth_deg, elevation_deg));
}

TEST(interaural_angles_go_round_the_ears_axis) {
    assert_near(at(30, 0).lateral_deg, 30, 1e-4);
    assert_near(at(-150, 0).lateral_deg, -30, 1e-4);
    assert_near(at(-150, 0).polar_deg, 180, 1e-4);
    assert_near(at(180, -45).polar_deg, 225, 1e-4);
    assert_near(at(90, 60).lateral_deg, 30, 1e-4);
    assert_near(at(90, 60).polar_deg, 90, 1e-4);
    assert_near(at(180, -90).polar_deg, -90, 1e-4);
    assert_near(at(90, 0).polar_deg, 0, 0);
    assert_near(at(-90, 0).polar_deg, 0, 0);
    assert_near(polar_distance_deg(260, -80), 20, 1e-12);
}

static localisation_errors errors_of(interaural_angles target, interaural_angles heard) {
    localisation_tally tally = {0};
    localisation_add(&tally, target, heard, 1);
    return localisation_errors_of(&tally);
}

TEST(a_target_on_a_limit_is_on_its_stated_side) {
    static const float sides[] = {1, -1};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        float side = sides[i];
        assert_near(errors_of(at(30 * side, 0), at(150, 0)).quadrant_percent, 100, 0);
        assert_near(errors_of(at(150 * side, 0), at(30, 0)).quadrant_percent, 100, 0);
        assert_true(isnan(errors_of(at(31 * side, 0), at(150, 0)).quadrant_percent));

        assert_true(isnan(errors_of(at(80 * side, 0), at(100, 0)).front_back_percent));
        assert_true(isnan(errors_of(at(100 * side, 0), at(80, 0)).front_back_percent));
        assert_near(errors_of(at(79 * side, 0), at(91, 0)).front_back_percent, 100, 0);
        assert_near(errors_of(at(0, 0), at(90 * side, 0)).front_back_percent, 0, 0);
        assert_near(errors_of(at(180, 0), at(90 * side, 0)).front_back_percent, 0, 0);

        assert_near(errors_of(at(0, 0), at(0, 90 * side)).polar_error_deg, 90, 1e-3);
    }
}

RUN_TESTS(CASE(the_normal_distribution_matches_its_tables), CASE(students_t_matches_its_table),
          CASE(students_t_matches_its_closed_forms),
          CASE(t_tests_give_the_known_results_for_students_data),
          CASE(values_that_do_not_vary_give_no_test), CASE(holm_steps_down_and_never_falls),
          CASE(bca_matches_the_textbook_example),
          CASE(a_bootstrap_depends_on_its_seed_and_not_on_order),
          CASE(ties_leave_a_bootstrap_finite_and_even_handed),
          CASE(intervals_cover_the_true_median), CASE(interaural_angles_go_round_the_ears_axis),
          CASE(a_target_on_a_limit_is_on_its_stated_side))
