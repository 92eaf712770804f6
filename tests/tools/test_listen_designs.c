/* The statistics of each design, on invented answers whose results can be worked out by hand. */
#include "support/answers.h"

/* From the tables of t and z. */
#define T_975_OF_2 4.303
#define Z_OF_60 0.2533
#define Z_OF_70 0.5244
#define Z_OF_80 0.8416
#define Z_OF_95 1.6449

/* The two-sided p of t with 2 degrees of freedom, which has a closed form. */
static double p_of_2(double t) {
    return 1 - fabs(t) / sqrt(2 + t * t);
}

TEST(mushra_takes_the_listener_as_its_unit) {
    /* The listeners' means are 70, 80, 90 for "good", and 30, 50, 40 for "poor". */
    analyse(
        "listener,item,condition,score\n"
        "A,x,reference,100\nA,x,good,60\nA,x,poor,30\nA,y,reference,100\nA,y,good,80\nA,y,poor,30\n"
        "B,x,reference,100\nB,x,good,80\nB,x,poor,40\nB,y,reference,100\nB,y,good,80\nB,y,poor,60\n"
        "C,x,reference,100\nC,x,good,100\nC,x,poor,50\nC,y,reference,100\nC,y,good,80\nC,y,poor,"
        "30\n");
    assert_string_equal(warnings(), "");
    assert_string_equal(word("design"), "mushra");
    assert_string_equal(word("conditions/1/name"), "good");
    assert_near(figure("conditions/1/mean"), 80, 0);
    assert_near(figure("conditions/1/high"), 80 + T_975_OF_2 * 10 / sqrt(3), 0.01);
    assert_near(figure("conditions/1/items/0/low"), 80 - T_975_OF_2 * 20 / sqrt(3), 0.01);
    assert_near(figure("conditions/1/items/1/low"), 80, 0);

    /* The differences are 20, 60 and 40, each with a deviation of 10. */
    double error = 10 / sqrt(3);
    assert_near(figure("comparisons/2/t"), 40 / error, 1e-4);
    assert_near(figure("comparisons/1/p_holm"), 3 * p_of_2(60 / error), 1e-9);
    assert_near(figure("comparisons/2/p_holm"), 2 * p_of_2(40 / error), 1e-9);
    assert_near(figure("comparisons/0/p_holm"), p_of_2(20 / error), 1e-9);
    assert_true(figure("comparisons/2/differs"));
    assert_false(figure("comparisons/0/differs"));

    assert_mentions(report_form(PINNA_REPORT_TEXT),
                    "\"good\" leads with 80.0, and \"poor\" has 40.0");
    assert_mentions(report_form(PINNA_REPORT_CSV), "\n\"y\",\"good\",80.000,80.000,80.000,3\n");
    assert_mentions(report_form(PINNA_REPORT_HTML), "Score for each item");
}

/* The hidden reference gets 89 on the first `missed` items, and 90 on the others. */
static void add_screened(text *table, const char *listener, int items, int missed, int score) {
    for (int item = 0; item < items; item++)
        text_add(table, "%s,%d,Reference,%d\n%s,%d,system,%d\n", listener, item,
                 item < missed ? 89 : 90, listener, item, score);
}

TEST(mushra_screens_at_its_limits) {
    text table = {0};
    text_add(&table, "listener,item,condition,score\n");
    add_screened(&table, "at the limit", 20, 3, 40);
    add_screened(&table, "careless", 20, 4, 0);
    add_screened(&table, "careful", 20, 0, 60);
    add_screened(&table, "left early", 9, 0, 0);
    add_screened(&table, "left late", 10, 0, 80);
    analyse_built(&table);

    assert_int_equal(length_of("excluded"), 2);
    assert_string_equal(word("excluded/0"), "careless");
    assert_string_equal(word("excluded/1"), "left early");
    assert_near(figure("conditions/1/mean"), 60, 0);
    assert_mentions(report_form(PINNA_REPORT_TEXT), "under 90 on 4 of 20 items");
    assert_mentions(warnings(), "line 159: listener left late ends here, and lacks 20 ratings");
}

TEST(a_gap_does_not_pass_for_a_difference) {
    /* The two are alike on each item, and nobody has "b" for the easy one. */
    analyse("listener,item,condition,score\n1,easy,a,90\n1,hard,a,20\n1,hard,b,20\n"
            "2,easy,a,80\n2,hard,a,30\n2,hard,b,30\n");
    assert_near(figure("comparisons/0/difference"), 0, 0);
    assert_mentions(warnings(), "condition \"b\" has scores for 1 of the 2 items");
    assert_mentions(warnings(), "no condition is named \"reference\"");
}

TEST(too_few_listeners_give_no_interval) {
    analyse("listener,item,condition,score\n1,x,reference,100\n1,x,a,30\n");
    assert_near(figure("conditions/1/mean"), 30, 0);
    assert_true(isnan(figure("conditions/1/low")));
    assert_true(isnan(figure("comparisons/0/p")));

    analyse("listener,item,condition,score\n1,x,reference,10\n1,x,a,30\n");
    assert_true(isnan(figure("conditions/0/mean")));
    assert_mentions(warnings(), "every listener is left out");

    analyse("listener,real,answer\n1,1,0\n1,0,1\n");
    assert_false(figure("plausible"));
    assert_mentions(report_form(PINNA_REPORT_TEXT), "cannot be tested on one listener");

    analyse("listener,quality,condition,rating\n1,distance,a,0.5\n");
    assert_false(figure("ratings/0/differs"));
    assert_mentions(warnings(), "a median needs 6 listeners");
}

/* `each` real trials and as many simulated. `who` is the listener and the group. */
static void add_judge(text *table, const char *who, int each, int hits, int false_alarms) {
    if (table->length == 0)
        text_add(table, "listener,group,real,answer\n");
    for (int i = 0; i < each; i++)
        text_add(table, "%s,1,%d\n%s,0,%d\n", who, i < hits, who, i < false_alarms);
}

TEST(plausibility_has_each_listeners_sensitivity_and_bias) {
    text table = {0};
    add_judge(&table, "A,", 10, 8, 4);
    add_judge(&table, "B,", 10, 10, 0);
    analyse_built(&table);

    assert_near(figure("by_listener/0/d_prime"), Z_OF_80 + Z_OF_60, 2e-4);
    assert_near(figure("by_listener/0/criterion"), -(Z_OF_80 - Z_OF_60) / 2, 2e-4);

    /* Beta is the ratio of the two normal densities at the criterion. */
    double beta = exp(-Z_OF_80 * Z_OF_80 / 2) / exp(-Z_OF_60 * Z_OF_60 / 2);
    assert_near(figure("by_listener/0/beta"), beta, 2e-4);
    assert_near(figure("beta"), sqrt(beta * 1), 2e-4);

    /* Rates of 1 and 0 become 19/20 and 1/20. */
    assert_near(figure("by_listener/1/d_prime"), 2 * Z_OF_95, 2e-4);
    double mean = (Z_OF_80 + Z_OF_60 + 2 * Z_OF_95) / 2;
    assert_near(figure("d_prime"), mean, 2e-4);
    assert_near(figure("correct"), (1 + erf(mean / 2)) / 2, 2e-4);

    assert_near(figure("trials_needed"), 1071, 0);
    assert_false(figure("enough_trials"));
    assert_mentions(warnings(), "too few trials: 40 of the 1071");
}

TEST(plausibility_tests_each_group_and_compares_them) {
    /* With half of the false alarms, d' is z of the hits. */
    static const int hits[2][3] = {{80, 100, 120}, {120, 140, 160}};
    text table = {0};
    for (size_t i = 0; i < 3; i++) {
        add_judge(&table, formatted("A%zu,fooled", i), 200, hits[0][i], 100);
        add_judge(&table, formatted("B%zu,sharp", i), 200, hits[1][i], 100);
    }
    analyse_built(&table);
    assert_string_equal(warnings(), "");

    /* Its p of 0.17 passes at the test's 25%, and would not at 5%. */
    double t = -0.1777 / (Z_OF_60 / sqrt(3));
    assert_near(figure("groups/0/t"), t, 1e-3);
    assert_near(figure("groups/0/p"), p_of_2(t) / 2, 1e-4);
    assert_true(figure("groups/0/plausible"));
    assert_true(figure("groups/0/enough_trials"));
    assert_false(figure("groups/1/plausible"));

    double mean = (Z_OF_60 + Z_OF_70 + Z_OF_80) / 3;
    double squares = pow(Z_OF_60 - mean, 2) + pow(Z_OF_70 - mean, 2) + pow(Z_OF_80 - mean, 2);
    double pooled = (2 * Z_OF_60 * Z_OF_60 + squares) / 4;
    assert_near(figure("comparisons/0/t"), -mean / sqrt(pooled * 2 / 3), 1e-3);
    assert_near(figure("comparisons/0/df"), 4, 0);
    assert_mentions(report_form(PINNA_REPORT_TEXT), "plausible in 1 of the 2 groups");
}

TEST(plausibility_leaves_out_those_with_no_sound_d_prime) {
    text table = {0};
    add_judge(&table, "A,", 10, 8, 5);
    add_judge(&table, "B,", 10, 8, 5);
    add_judge(&table, "C,", 4, 0, 4);
    for (int i = 0; i < 20; i++)
        text_add(&table, "D,,1,1\n");
    analyse_built(&table);

    assert_near(figure("d_prime"), Z_OF_80, 2e-4);
    assert_int_equal(length_of("excluded"), 2);
    assert_mentions(warnings(), "line 49: listener C ends here with 8 trials, where 20 are usual");
    assert_mentions(warnings(), "listener D ends here with no answer to a simulated trial");
}

TEST(saqi_has_medians_sums_correlations_and_factors) {
    text table = {0};
    text_add(&table, "listener,quality,condition,rating,\"room, kind\",age,site\n");
    for (int i = 0; i < 9; i++) {
        double steps[2] = {i + 1, i - 4};
        for (int wet = 0; wet < 2; wet++) {
            const char *rest = formatted("%s,%d,lab", wet ? "wet" : "dry", 20 + i);
            text_add(&table, "%d,vertical direction,c%d,%g,%s\n", i, wet, 10 * steps[wet], rest);
            text_add(&table, "%d,tone colour,c%d,%g,%s\n", i, wet, -steps[wet] / 10, rest);
            text_add(&table, "%d,clarity,c%d,0,%s\n", i, wet, rest);
        }
    }
    analyse_built(&table);
    assert_string_equal(warnings(), "");

    assert_string_equal(word("ratings/0/quality"), "tone colour");
    assert_near(figure("ratings/0/median"), -0.5, 0);
    assert_between(figure("ratings/0/high"), -0.3, -0.1);
    assert_true(figure("ratings/0/differs"));
    assert_false(figure("ratings/1/differs"));
    assert_near(figure("ratings/2/median"), 50, 0);
    assert_near(figure("ratings/4/high"), 0, 0);
    assert_false(figure("ratings/4/differs"));

    assert_near(figure("differing"), 2, 0);
    assert_near(figure("qualities/1/differing"), 1, 0);
    assert_near(figure("conditions/0/differing"), 2, 0);
    assert_near(figure("conditions/1/differing"), 0, 0);
    assert_mentions(report_form(PINNA_REPORT_HTML), "c0 (2)");
    assert_mentions(report_form(PINNA_REPORT_TEXT), "darker");

    assert_near(figure("correlations/0/r"), -1, 0);
    assert_true(isnan(figure("correlations/1/r")));

    assert_int_equal(length_of("conditions/1/factors"), 1);
    assert_string_equal(word("conditions/1/factors/0/level"), "wet");
    assert_mentions(report_form(PINNA_REPORT_CSV), ",listeners,room__kind\n");
    assert_mentions(report_form(PINNA_REPORT_CSV), ",0,9,\"wet\"\n");
}

TEST(a_unit_decides_a_qualitys_range) {
    analyse("listener,quality,condition,rating,unit\n1,tilt,a,30,degrees\n1,width,a,0.5,\n"
            "2,width,a,30,\n");
    assert_near(figure("ratings/0/median"), 30, 0);
    assert_near(figure("ratings/1/median"), 0.5, 0);
    assert_mentions(warnings(), "line 4: rating is 30, which is outside -1 to 1");
}

#define POINTING_HEADER "listener,condition,azimuth,elevation,heard_azimuth,heard_elevation\n"

TEST(localisation_counts_each_error_among_its_own_targets) {
    analyse(POINTING_HEADER "1,a,20,0,160,0\n" /* reversed, and a quadrant error */
                            "1,a,0,0,0,30\n"
                            "1,a,180,-10,-180,30\n"
                            "1,a,60,0,120,0\n" /* reversed, and too far to the side */
                            "1,a,270,0,-50,0\n");
    assert_near(figure("conditions/0/front_back_percent"), 100 * 2 / 4.0, 0.01);
    assert_near(figure("conditions/0/quadrant_percent"), 100 / 3.0, 0.01);
    assert_near(figure("conditions/0/polar_error_deg"), sqrt((30 * 30 + 40 * 40) / 2.0), 0.01);
    assert_near(figure("conditions/0/lateral_error_deg"), sqrt(40 * 40 / 5.0), 0.01);
    assert_near(figure("conditions/0/angle_error_deg"), (140 + 30 + 40 + 60 + 40) / 5.0, 0.01);
    assert_mentions(report_form(PINNA_REPORT_HTML), "a: polar angle");
}

TEST(localisation_picks_the_best_and_tests_its_lead) {
    /* One listener's trials are compared: errors of 10 and 20 against 50 and 60. */
    analyse(POINTING_HEADER "1,far,0,0,50,0\n1,far,0,0,60,0\n1,near,0,0,10,0\n1,near,0,0,20,0\n");
    assert_string_equal(word("best"), "near");
    assert_near(figure("best_p"), p_of_2(40 / sqrt(50)), 1e-5);

    /* Several listeners are compared with themselves: by 10, 20 and 30. */
    analyse(POINTING_HEADER "1,far,0,0,20,0\n1,near,0,0,10,0\n2,far,0,0,70,0\n2,near,0,0,50,0\n"
                            "3,far,0,0,60,0\n3,near,0,0,30,0\n");
    assert_near(figure("best_p"), p_of_2(20 / (10 / sqrt(3))), 1e-5);
    assert_near(figure("by_listener/2/angle_error_deg"), 70, 0.01);

    analyse(POINTING_HEADER "1,near,0,0,9,0\n1,near,0,0,9,0\n1,near,0,0,9,0\n1,naer,0,0,0,0\n");
    assert_string_equal(word("best"), "near");
    assert_mentions(warnings(), "line 5: condition \"naer\" has too few trials to be ranked");
}

TEST(an_unfinished_listener_does_not_turn_the_ranking_round) {
    /* Three do better with b, by 10, 20 and 30 degrees. A poor one has heard only b. */
    analyse(POINTING_HEADER "1,a,0,0,20,0\n1,b,0,0,10,0\n2,a,0,0,30,0\n2,b,0,0,10,0\n"
                            "3,a,0,0,40,0\n3,b,0,0,10,0\n4,b,0,0,170,0\n");
    assert_string_equal(word("best"), "b");
    assert_near(figure("best_p"), p_of_2(20 / (10 / sqrt(3))), 1e-5);
    assert_mentions(warnings(), "\"a\" has the least error over all trials");
}

TEST(swapped_sides_are_told) {
    for (int sign = -1; sign <= 1; sign += 2) {
        text table = {0};
        text_add(&table, POINTING_HEADER);
        for (int azimuth = -150; azimuth <= 180; azimuth += 30)
            text_add(&table, "1,a,%d,0,%d,0\n", azimuth, sign * azimuth);
        analyse_built(&table);
        assert_int_equal(strstr(warnings(), "left and right swapped") != NULL, sign < 0);
    }
}

RUN_TESTS(CASE(mushra_takes_the_listener_as_its_unit), CASE(mushra_screens_at_its_limits),
          CASE(a_gap_does_not_pass_for_a_difference), CASE(too_few_listeners_give_no_interval),
          CASE(plausibility_has_each_listeners_sensitivity_and_bias),
          CASE(plausibility_tests_each_group_and_compares_them),
          CASE(plausibility_leaves_out_those_with_no_sound_d_prime),
          CASE(saqi_has_medians_sums_correlations_and_factors),
          CASE(a_unit_decides_a_qualitys_range),
          CASE(localisation_counts_each_error_among_its_own_targets),
          CASE(localisation_picks_the_best_and_tests_its_lead),
          CASE(an_unfinished_listener_does_not_turn_the_ranking_round),
          CASE(swapped_sides_are_told))
