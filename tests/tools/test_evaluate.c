#include "support/pinnae.h"
#include "support/reports.h"

TEST(the_direct_method_gives_a_minimum_phase_set_back) {
    hrtf_set set = toy_set(40, RATE);
    save_sofa("<a>.sofa", &set, (sofa_style){.delay_field = true});
    assert_string_equal(measure(pinna_hrtf_evaluate, "<a>.sofa", ""), "");
    assert_int_equal(figure("directions"), 40);
    assert_below(figure("third_octave_error_db"), 0.05);
    assert_below(figure("distortion_db/3"), 0.05);
    assert_below(figure("itd_error_us"), 2);
    assert_mentions(report_form(PINNA_REPORT_HTML), "&#60;a&#62;.sofa");
    assert_mentions(report_form(PINNA_REPORT_CSV), "12000,18000,");
}

/* At blend 0 the spectral law is 1 / sqrt 2 at both ears, so the errors are the set's own cues. */
TEST(a_centred_render_is_wrong_by_the_sets_own_cues) {
    hrtf_set set = toy_set(6, RATE);
    double ild_db = 0;
    double itd_us = 0;
    double distortion_db = 0;
    for (const vec3 *at = set.directions; at < set.directions + 6; at++) {
        if (fabsf(at->z) > 0.5F)
            continue;
        double left = 20 * log10(toy_gain(*at, 0) * sqrt(2));
        double right = 20 * log10(toy_gain(*at, 1) * sqrt(2));
        assert_true(toy_tilt(*at) == 0);
        ild_db += fabs(left - right) / 4;
        distortion_db += sqrt((left * left + right * right) / 2) / 4;
        itd_us += abs(toy_lag_frames(*at, 0) - toy_lag_frames(*at, 1)) * 1e6 / RATE / 4;
    }

    save_sofa("a.sofa", &set, (sofa_style){0});
    assert_string_equal(
        measure(pinna_hrtf_evaluate, "a.sofa", "blend=0 blend-law=spectral directions=horizontal"),
        "");
    assert_int_equal(figure("directions"), 4);
    assert_near(figure("distortion_db/2"), distortion_db, 0.02);
    assert_near(figure("ild_absolute_error_db/2"), ild_db, 0.02);
    assert_near(figure("ild_error_db/2"), 0, 0.02);
    assert_near(figure("itd_absolute_error_us/1"), itd_us, 2);
}

TEST(a_report_never_replaces_a_file_that_an_option_names) {
    hrtf_set set = toy_set(6, RATE);
    blob before = load_file(save_sofa("a.sofa", &set, (sofa_style){0}));
    outcome result = shell("pinna hrtf evaluate --hrtf a.sofa --report a.sofa");
    assert_int_equal(result.status, 1);
    assert_mentions(result.err, "would replace an input");
    assert_memory_equal(load_file("a.sofa").data, before.data, before.size);
}

TEST(the_method_is_given_as_options_to_every_caller) {
    hrtf_set set = toy_set(6, RATE);
    const char *path = save_sofa("a.sofa", &set, (sofa_style){0});

    pinna_report *report = NULL;
    assert_int_equal(pinna_hrtf_evaluate(&path, 1, NULL, &report, NULL), PINNA_OK);
    assert_mentions(pinna_report_text(report, PINNA_REPORT_TEXT), "--method direct");
    pinna_report_destroy(report);

    assert_mentions(shell("pinna hrtf evaluate a.sofa --blend 0.5").out,
                    "--method direct --blend 0.5");
}

/* Of the four directions on the horizon, each has a distortion that the toy's gains give. */
TEST(the_intervals_are_students_over_the_directions) {
    const double t_of_3 = 3.182;
    const double t_of_6 = 2.447;
    hrtf_set set = toy_set(6, RATE);
    double sum_db = 0;
    double squares = 0;
    for (size_t i = 0; i < 4; i++) {
        double left_db = 20 * log10(toy_gain(set.directions[i], 0) * sqrt(2));
        double right_db = 20 * log10(toy_gain(set.directions[i], 1) * sqrt(2));
        double mean_square = (left_db * left_db + right_db * right_db) / 2;
        sum_db += sqrt(mean_square);
        squares += mean_square;
    }
    double mean_db = sum_db / 4;
    double standard_error_db = sqrt((squares - 4 * mean_db * mean_db) / 3 / 4);

    const char *options = "blend=0 blend-law=spectral directions=horizontal";
    save_sofa("a.sofa", &set, (sofa_style){0});
    assert_string_equal(measure(pinna_hrtf_evaluate, "a.sofa", options), "");
    assert_near(figure("distortion_low_db/2"), mean_db - t_of_3 * standard_error_db, 0.03);
    assert_near(figure("distortion_high_db/2"), mean_db + t_of_3 * standard_error_db, 0.03);
    assert_near(figure("third_octave_error_high_db"), mean_db + t_of_3 * standard_error_db, 0.05);
    assert_mentions(report_form(PINNA_REPORT_CSV),
                    "low_hz,high_hz,distortion_db,distortion_deviation_db,ild_error_db,"
                    "ild_absolute_error_db,itd_absolute_error_us,distortion_low_db,");

    /* measure() counts in pairs, so these are two sets. */
    assert_string_equal(measure(pinna_hrtf_evaluate, "a.sofa a.sofa a.sofa", options), "");
    assert_int_equal(figure("directions"), 8);
    assert_near(figure("distortion_high_db/2"), mean_db + t_of_6 * standard_error_db / sqrt(2),
                0.03);
}

TEST(a_method_is_predicted_to_cost_what_it_loses_of_the_pinna) {
    hrtf_set set = pinna_set(200, RATE, (pinna_shape){0});
    save_sofa("a.sofa", &set, (sofa_style){0});
    assert_string_equal(measure(pinna_hrtf_evaluate, "a.sofa", ""), "");
    double own_percent = figure("own_quadrant_percent");
    assert_below(own_percent, 20);
    assert_near(figure("quadrant_percent"), own_percent, 0.5);
    assert_near(figure("sets/0/polar_error_deg"), figure("own_polar_error_deg"), 0.5);
    assert_true(isnan(figure("quadrant_low_percent")));
    assert_mentions(report_form(PINNA_REPORT_JSON), "a model's");
    assert_mentions(report_form(PINNA_REPORT_TEXT), "No person was tested");

    assert_string_equal(measure(pinna_hrtf_evaluate, "a.sofa", "blend=0"), "");
    assert_near(figure("quadrant_percent"), 50, 2);
    assert_near(figure("own_quadrant_percent"), own_percent, 0.01);
}

TEST(the_horizon_alone_allows_no_prediction) {
    hrtf_set set = pinna_set(200, RATE, (pinna_shape){0});
    save_sofa("a.sofa", &set, (sofa_style){0});
    assert_string_equal(measure(pinna_hrtf_evaluate, "a.sofa", "directions=horizontal"), "");
    assert_true(isnan(figure("quadrant_percent")));
    assert_mentions(report_form(PINNA_REPORT_TEXT), "can predict nothing");

    assert_string_equal(measure(pinna_hrtf_evaluate, "a.sofa", "directions=upper"), "");
    assert_near(figure("quadrant_percent"), figure("own_quadrant_percent"), 0.5);
}

TEST(a_resonance_in_the_set_is_no_error_of_the_method) {
    hrtf_set set = resonant_set(60);
    save_sofa("a.sofa", &set, (sofa_style){0});
    assert_string_equal(measure(pinna_hrtf_evaluate, "a.sofa", ""), "");
    assert_below(figure("itd_error_us"), 10);
}

TEST(the_default_set_can_be_named) {
    assert_string_equal(measure(pinna_hrtf_evaluate, "default", "directions=horizontal"), "");
    assert_above(figure("directions"), 10);
}

TEST(a_ring_opens_with_its_answer_and_predicts_nothing) {
    assert_string_equal(measure(pinna_hrtf_evaluate, "sphere", "microphones=4"), "");
    const char *opening = "The ring is off by";
    assert_memory_equal(report_form(PINNA_REPORT_TEXT), opening, strlen(opening));
    assert_mentions(report_form(PINNA_REPORT_HTML), "Localisation is not predicted");
}

RUN_TESTS(CASE(a_resonance_in_the_set_is_no_error_of_the_method),
          CASE(the_intervals_are_students_over_the_directions),
          CASE(a_method_is_predicted_to_cost_what_it_loses_of_the_pinna),
          CASE(the_horizon_alone_allows_no_prediction), CASE(the_default_set_can_be_named),
          CASE(a_ring_opens_with_its_answer_and_predicts_nothing),
          CASE(the_method_is_given_as_options_to_every_caller),
          CASE(the_direct_method_gives_a_minimum_phase_set_back),
          CASE(a_centred_render_is_wrong_by_the_sets_own_cues),
          CASE(a_report_never_replaces_a_file_that_an_option_names))
