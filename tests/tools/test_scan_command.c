/* From a mesh file to an HRTF, on coarse grids. */
#include "support/product.h"
#include "support/scans.h"

static hrtf_set simulated(triangle_mesh mesh, const char *options) {
    pinna_error error = {""};
    scan_save_obj("scan.obj", mesh);
    if (pinna_hrtf_simulate("scan.obj", "out.sofa", settings_of(options), NULL, &error) != PINNA_OK)
        fail_msg("%s", error.message);
    assert_string_equal(warnings(), "");
    return scan_read_set("out.sofa");
}

static const char *ears_options(vec3 left, vec3 right) {
    return formatted("left-ear=%s right-ear=%s", scan_point_text(left), scan_point_text(right));
}

/* Cells of 5 mm are valid up to 3.4 kHz, and are simulated up to 8.6 kHz. */
TEST(a_ball_follows_the_exact_series) {
    const vec3 ears_mm[] = {{-21, 72, 0}, {10, -70, -25}};
    hrtf_set set =
        simulated(scan_ball(75), formatted("cell=5 %s", ears_options(ears_mm[0], ears_mm[1])));
    assert_above(set.count, 1000);
    assert_near(set.rate_hz, 48000, 0);
    assert_near(set.distance_m, 1, 1e-6);

    scan_error error = scan_error_from_sphere(&set, ears_mm, 3400, 41);
    assert_below(error.worst_band_db, 0.3);
    assert_below(error.itd_us, 5);

    for (size_t i = 0; i < set.count; i += 41) {
        /* At 20 Hz only the nearness of the source counts, by under 1.1 dB. */
        const float *taps = hrtf_set_response(&set, i, 0);
        assert_near(level_db_at(taps, set.taps, 20, RATE), 0, 1.1);

        /* Above what is simulated the level is flat, and nothing rings at either end. */
        assert_near(level_db_at(taps, set.taps, 12000, RATE),
                    level_db_at(taps, set.taps, 19000, RATE), 0.3);
        double ends = energy(taps, 8) + energy(taps + set.taps - 64, 64);
        assert_below(db_of_power(ends / energy(taps, set.taps)), -30);
    }
}

TEST(a_spoilt_copy_of_a_head_sounds_the_same) {
    hrtf_set clean = simulated(scan_head(), "cell=6");

    scan_move move = scan_turn(-100, 20, 60);
    move.scale = 0.1F;
    triangle_mesh copy = scan_joined(scan_with_holes(scan_head(), 9),
                                     scan_scaled(scan_ball(15), 1, (vec3){0, 110, 30}));
    const char *ears = ears_options(scan_moved_point(SCAN_LEFT_EAR_MM, move),
                                    scan_moved_point(SCAN_RIGHT_EAR_MM, move));
    const char *nose = scan_point_text(scan_moved_point(SCAN_NOSE_MM, move));
    hrtf_set spoilt = simulated(scan_moved(copy, move), formatted("cell=6 %s nose=%s", ears, nose));

    scan_error error = scan_difference(&clean, &spoilt, 2900, 41);
    assert_below(error.worst_band_db, 0.3);
    assert_below(error.itd_us, 5);

    outcome described = shell("pinna info out.sofa");
    assert_int_equal(described.status, 0);
    assert_string_equal(described.err, "");
}

TEST(the_scan_is_shown_without_the_solver) {
    scan_save_obj("<b>.obj", scan_head());
    outcome shown = shell("pinna hrtf simulate '<b>.obj' --report head.html --json --cell 0.05");
    assert_int_equal(shown.status, 0);
    assert_mentions(shown.err, "would fit");
    assert_mentions(shown.out, "\"output\": null");

    const char *page = load_file("head.html").data;
    static const char *const parts[] = {"From the left", "From the right", "From the front",
                                        "Left ear", "Nose"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_mentions(page, parts[i]);
    assert_null(strstr(page, "<b>.obj"));

    /* From the front, labels as long as this would run together on a phone. */
    assert_null(strstr(page, "Right ear</text>"));
}

TEST(the_command_states_its_memory_and_its_limit) {
    scan_save_obj("ball.obj", scan_ball(45));
    outcome made = shell("pinna hrtf simulate ball.obj -o ball.sofa --cell 10 --report ball.html");
    assert_int_equal(made.status, 0);
    assert_mentions(made.err, "MiB of memory");
    assert_mentions(made.out, "valid up to 1.7 kHz");
    assert_mentions(load_file("ball.html").data, "ITD");
    assert_int_equal(shell("grep -aq 'Valid up to 1715 Hz' ball.sofa").status, 0);
}

TEST(wrong_calls_are_refused_before_any_work) {
    static const struct {
        const char *options;
        int status;
        const char *reason;
    } cases[] = {{"", 2, "-o FILE.sofa"},
                 {"-o x.sofa --left-ear 1,2", 2, "X,Y,Z"},
                 {"-o x.sofa --nose 45,0,0", 2, "--left-ear and --right-ear"},
                 {"-o ball.obj", 1, "input"},
                 {"-o missing/x.sofa", 1, "missing/x.sofa"},
                 {"-o x.sofa --cell 0.05", 1, "would fit"}};
    scan_save_obj("ball.obj", scan_ball(45));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome refused = shell("pinna hrtf simulate ball.obj %s", cases[i].options);
        assert_int_equal(refused.status, cases[i].status);
        assert_mentions(refused.err, cases[i].reason);
        assert_null(strstr(refused.err, "simulating"));
    }
}

static bool stop_half_way(void *user, double done, double total) {
    *(double *)user = done / total;
    return done < total / 2;
}

TEST(a_cancelled_run_leaves_nothing) {
    double fraction = 0;
    pinna_settings *settings = settings_of("cell=10");
    pinna_settings_set_callbacks(settings, NULL, stop_half_way, &fraction);
    scan_save_obj("ball.obj", scan_ball(45));
    shell("mkdir empty");

    assert_int_equal(pinna_hrtf_simulate("ball.obj", "empty/a.sofa", settings, NULL, NULL),
                     PINNA_CANCELLED);
    assert_between(fraction, 0.5, 0.55);
    assert_string_equal(shell("ls -A empty").out, "");
}

RUN_TESTS(CASE(a_ball_follows_the_exact_series), CASE(a_spoilt_copy_of_a_head_sounds_the_same),
          CASE(the_scan_is_shown_without_the_solver),
          CASE(the_command_states_its_memory_and_its_limit),
          CASE(wrong_calls_are_refused_before_any_work), CASE(a_cancelled_run_leaves_nothing))
