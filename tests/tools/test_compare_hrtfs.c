#include "support/pinnae.h"
#include "support/reports.h"

static const char *save_set(const char *path, hrtf_set set) {
    return save_sofa(path, &set, (sofa_style){0});
}

static hrtf_set usual(size_t count) {
    return pinna_set(count, RATE, (pinna_shape){0});
}

static void compare(const char *paths) {
    assert_string_equal(measure(pinna_compare, paths, ""), "");
}

static void scale_ear(hrtf_set *set, size_t index, size_t ear, double db) {
    for (size_t tap = 0; tap < set->taps; tap++)
        hrtf_set_response(set, index, ear)[tap] *= (float)gain_of_db(db);
}

static void keep_heights(hrtf_set *set, float lowest, float highest) {
    bool *keep = ARENA_NEW(&test_pool, bool, set->count);
    for (size_t i = 0; i < set->count; i++)
        keep[i] = set->directions[i].z >= lowest && set->directions[i].z <= highest;
    hrtf_set_keep(set, keep);
}

TEST(a_set_is_no_different_from_itself) {
    save_set("<a>.sofa", usual(300));
    compare("<a>.sofa <a>.sofa");
    assert_string_equal(warnings(), "");
    assert_int_equal(figure("directions"), 300);
    assert_near(figure("rms_db"), 0, 1e-9);
    assert_near(figure("itd_us"), 0, 1e-9);
    assert_below(figure("quadrant_percent"), 20);
    assert_near(figure("quadrant_percent"), figure("own_quadrant_percent"), 1e-9);
    assert_near(figure("chance_quadrant_percent"), 50, 0.1);

    assert_mentions(report_form(PINNA_REPORT_JSON), "a model's");
    assert_mentions(report_form(PINNA_REPORT_TEXT), "a model predicts");
    assert_mentions(report_form(PINNA_REPORT_HTML), "&#60;a&#62;.sofa");
    assert_null(strstr(report_form(PINNA_REPORT_HTML), "<a>.sofa"));
}

/* The left ear gains 7 dB and the right 3, and the upper half 1 dB more than the lower. */
TEST(level_colour_and_direction_are_told_apart) {
    hrtf_set b = usual(300);
    for (size_t i = 0; i < b.count; i++) {
        double tilt_db = b.directions[i].z > 0 ? 0.5 : -0.5;
        scale_ear(&b, i, 0, 7 + tilt_db);
        scale_ear(&b, i, 1, 3 + tilt_db);
    }
    save_set("a.sofa", usual(300));
    save_set("b.sofa", b);
    compare("a.sofa b.sofa");

    assert_near(figure("level_db"), 5, 0.01);
    assert_near(figure("difference_db/20"), 5, 0.01);
    assert_near(figure("rms_db"), hypot(2, 0.5), 0.01);
    assert_near(figure("directional_rms_db"), 0.5, 0.01);
    assert_near(figure("ild_db"), 4, 0.01);
    assert_near(figure("by_direction/ild_difference_db/7"), 4, 0.01);
    assert_near(figure("quadrant_percent"), figure("own_quadrant_percent"), 0.1);
}

TEST(a_larger_head_differs_in_itd) {
    const pinna_shape small = {.lag_frames = 12};
    const pinna_shape large = {.lag_frames = 20};
    hrtf_set b = pinna_set(300, RATE, large);
    save_set("a.sofa", pinna_set(300, RATE, small));
    save_set("b.sofa", b);
    compare("a.sofa b.sofa");

    double mean_square = 0;
    for (size_t i = 0; i < b.count; i++) {
        long frames =
            pinna_lag_frames(large, b.directions[i]) - pinna_lag_frames(small, b.directions[i]);
        double gap_us = 1e6 * (double)frames / RATE;
        assert_near(figure(formatted("by_direction/itd_difference_us/%zu", i)), gap_us, 0.5);
        mean_square += gap_us * gap_us / (double)b.count;
    }
    assert_near(figure("itd_us"), sqrt(mean_square), 1);
    assert_near(figure("by_direction/azimuth_deg/150"), azimuth_deg_of(b.directions[150]), 0.01);
    assert_mentions(report_form(PINNA_REPORT_CSV), "a,b,azimuth_deg,elevation_deg,rms_db,");
}

/* A source at polar angle p is heard at 180 - p, which is a quadrant error for half of them. */
TEST(ears_that_face_backwards_swap_front_and_back) {
    save_set("a.sofa", usual(300));
    save_set("b.sofa", pinna_set(300, RATE, (pinna_shape){.is_backwards = true}));
    compare("a.sofa b.sofa");
    assert_near(figure("quadrant_percent"), 50, 5);
    assert_below(figure("own_quadrant_percent"), 20);
}

TEST(a_resonance_does_not_put_the_itd_a_cycle_off) {
    save_set("a.sofa", toy_set(60, RATE));
    save_set("b.sofa", resonant_set(60));
    compare("a.sofa b.sofa");
    assert_near(figure("by_direction/b_itd_us/1"), 28e6 / RATE, 20);
}

TEST(another_grid_and_rate_make_next_to_no_difference) {
    save_set("a.sofa", usual(200));
    save_set("b.sofa", pinna_set(700, 2 * RATE, (pinna_shape){0}));
    compare("a.sofa b.sofa");
    assert_int_equal(figure("directions"), 200);
    assert_near(figure("level_db"), 0, 0.05);
    assert_below(figure("rms_db"), 0.2);
    assert_near(figure("quadrant_percent"), figure("own_quadrant_percent"), 0.5);
}

TEST(a_hole_is_left_out_and_colours_nothing) {
    hrtf_set upper = usual(300);
    keep_heights(&upper, -0.2F, 1);
    save_set("a.sofa", usual(300));
    save_set("b.sofa", upper);
    compare("a.sofa b.sofa");
    assert_between(figure("directions"), (double)upper.count, (double)upper.count + 6);
    assert_below(figure("rms_db"), 0.2);
    assert_near(figure("quadrant_percent"), figure("own_quadrant_percent"), 0.3);

    hrtf_set top = usual(300);
    hrtf_set bottom = usual(300);
    keep_heights(&top, 0.5F, 1);
    keep_heights(&bottom, -1, -0.5F);
    save_set("top.sofa", top);
    save_set("bottom.sofa", bottom);
    assert_mentions(measure(pinna_compare, "top.sofa bottom.sofa", ""), "no direction in common");
}

TEST(a_ring_is_compared_but_allows_no_prediction) {
    save_set("a.sofa", usual(300));
    save_set("ring.sofa", pinna_set(72, RATE, (pinna_shape){.is_ring = true}));
    static const char *const orders[] = {"a.sofa ring.sofa", "ring.sofa a.sofa"};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        compare(orders[i]);
        assert_int_equal(figure("directions"), 72);
        assert_below(figure("rms_db"), 0.3);
        assert_true(isnan(figure("quadrant_percent")));
        assert_true(isnan(figure("polar_error_deg")));
        assert_mentions(report_form(PINNA_REPORT_TEXT), "can predict nothing");
    }
}

TEST(a_low_rate_is_compared_where_it_has_sound) {
    hrtf_set slow = usual(100);
    slow.rate_hz = 16000;
    save_set("a.sofa", usual(100));
    save_set("b.sofa", slow);
    compare("a.sofa b.sofa");
    assert_between(figure("rms_db"), 0.5, 10);
    assert_mentions(report_form(PINNA_REPORT_HTML), "from 0.2 to 7.1 kHz");
    assert_above(figure("quadrant_percent"), figure("own_quadrant_percent"));
}

TEST(a_near_set_beside_a_far_one_gets_a_warning) {
    hrtf_set set = usual(60);
    float *radii_m = zeros(set.count);
    for (size_t i = 0; i < set.count; i++)
        radii_m[i] = 0.25F;
    save_sofa("near.sofa", &set, (sofa_style){.radii_m = radii_m});
    save_set("far.sofa", set);

    compare("far.sofa near.sofa");
    assert_mentions(warnings(), "near.sofa is measured at 0.25 m");
    compare("near.sofa near.sofa");
    assert_string_equal(warnings(), "");
}

TEST(what_is_no_hrtf_is_refused_by_name) {
    hrtf_set set = usual(60);
    save_set("a.sofa", set);
    save_sofa("phones.sofa", &set, (sofa_style){.convention = "SimpleHeadphoneIR"});
    save_sofa("room.sofa", &set, (sofa_style){.convention = "SingleRoomSRIR"});
    save_wave("b.wav", noise(2000, 0.2), 2, 1000, RATE);

    assert_mentions(measure(pinna_compare, "a.sofa phones.sofa", ""),
                    "phones.sofa: it is a headphone");
    assert_mentions(measure(pinna_compare, "room.sofa a.sofa", ""), "room.sofa: it is a room");
    assert_mentions(measure(pinna_compare, "b.wav a.sofa", ""), "b.wav is no SOFA file");
    assert_mentions(measure(pinna_compare, "b.wav b.wav a.sofa a.sofa", ""), "only recordings");
    assert_mentions(measure(pinna_compare, "a.sofa gone.sofa", ""), "gone.sofa: cannot open");
}

TEST(the_sphere_needs_no_file_and_a_recording_may_have_its_name) {
    save_set("a.sofa", usual(100));
    compare("a.sofa sphere");
    assert_near(figure("quadrant_percent"), 50, 3);

    save_wave("sphere", noise(2 * RATE, 0.2), 2, RATE, RATE);
    compare("sphere sphere");
    assert_int_equal(figure("related"), 1);
    assert_int_equal(remove("sphere"), 0);
}

TEST(several_pairs_give_a_mean_or_the_best_for_one_listener) {
    save_set("a.sofa", usual(100));
    save_set("same.sofa", usual(150));
    save_set("back.sofa", pinna_set(100, RATE, (pinna_shape){.is_backwards = true}));
    save_set("ring.sofa", pinna_set(72, RATE, (pinna_shape){.is_ring = true}));
    compare("a.sofa back.sofa a.sofa same.sofa a.sofa ring.sofa");
    assert_mentions(report_form(PINNA_REPORT_TEXT), "that same.sofa does best");

    /* The ring has no prediction, so the mean is of two, whose t is 12.706. */
    double first = figure("pairs/0/quadrant_percent");
    double second = figure("pairs/1/quadrant_percent");
    assert_near(figure("quadrant_percent"), (first + second) / 2, 0.1);
    assert_near(figure("quadrant_high_percent"), (first + second + 12.706 * (first - second)) / 2,
                1);

    compare("a.sofa back.sofa same.sofa same.sofa");
    assert_near(figure("mean_rms_db"), figure("pairs/0/rms_db") / 2, 0.002);
    assert_mentions(report_form(PINNA_REPORT_TEXT), "In the mean of 2 pairs");
}

TEST(a_report_never_replaces_a_set) {
    blob before = load_file(save_set("a.sofa", usual(60)));
    assert_int_equal(shell("pinna compare sphere a.sofa --report a.sofa").status, 1);
    assert_memory_equal(load_file("a.sofa").data, before.data, before.size);
}

RUN_TESTS(CASE(a_resonance_does_not_put_the_itd_a_cycle_off),
          CASE(a_set_is_no_different_from_itself), CASE(level_colour_and_direction_are_told_apart),
          CASE(a_larger_head_differs_in_itd), CASE(ears_that_face_backwards_swap_front_and_back),
          CASE(another_grid_and_rate_make_next_to_no_difference),
          CASE(a_hole_is_left_out_and_colours_nothing),
          CASE(a_ring_is_compared_but_allows_no_prediction),
          CASE(a_low_rate_is_compared_where_it_has_sound),
          CASE(a_near_set_beside_a_far_one_gets_a_warning),
          CASE(what_is_no_hrtf_is_refused_by_name),
          CASE(the_sphere_needs_no_file_and_a_recording_may_have_its_name),
          CASE(several_pairs_give_a_mean_or_the_best_for_one_listener),
          CASE(a_report_never_replaces_a_set))
