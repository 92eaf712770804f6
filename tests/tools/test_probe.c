#include "support/pages.h"

static pinna_status analyse_first(const char *const *paths, size_t pairs,
                                  const pinna_settings *settings, pinna_report **report,
                                  pinna_error *error) {
    (void)pairs;
    return pinna_probe_analyse(paths[0], settings, report, error);
}

/* A made-up renderer's output for version 1 of the probe, whose times are spelt out here because
 * renders of it must go on working. */
static stereo made_up(int rate_hz, double delay_s, float level, double hiss) {
    static const double times_s[] = {1.0, 3.0, 5.3, 7.9};
    size_t frames = (size_t)((10 + delay_s) * rate_hz);
    stereo out = {
        .ears = {noise(frames, hiss), noise(frames, hiss)}, .frames = frames, .rate_hz = rate_hz};
    size_t at[4];
    for (size_t click = 0; click < 4; click++)
        at[click] = (size_t)llround((times_s[click] + delay_s) * rate_hz);

    /* From the left, the far ear is 30 frames late. */
    out.ears[0][at[0]] += level;
    out.ears[1][at[0] + 30] += level / 3;

    /* The front has an echo with 1/17 of its energy, which the click from above lacks. */
    for (size_t ear = 0; ear < 2; ear++) {
        out.ears[ear][at[1]] += level;
        out.ears[ear][at[1] + 399] += level / 4;
        out.ears[ear][at[2]] += level;
    }

    /* From the front left, 0.6 of the far ear's amplitude comes within the 1 ms of the coherence.
     */
    out.ears[0][at[3]] += level;
    out.ears[1][at[3] + 9] += 0.6F * level;
    out.ears[1][at[3] + 200] += 0.8F * level;
    return out;
}

TEST(the_four_figures_are_those_put_in_at_any_delay_level_and_rate) {
    static const struct {
        int rate_hz;
        double delay_s;
        float level;
        double hiss;
    } cases[] = {{48000, 0, 0.5F, 0}, {44100, 2.34567, 0.001F, 0}, {96000, -0.99, 0.2F, 1e-5}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int rate_hz = cases[i].rate_hz;
        save_stereo("a.wav", made_up(rate_hz, cases[i].delay_s, cases[i].level, cases[i].hiss));
        assert_string_equal(measure(analyse_first, "a.wav", ""), "");

        assert_near(figure("offset_frames"), rate_hz * cases[i].delay_s, 1);
        assert_near(figure("itd_us"), 30e6 / rate_hz, 1);
        assert_near(figure("response_frames"), 400, 0);
        assert_near(figure("elevation_residual_db"), db_of_power(1 / 17.0), 0.1);
        assert_near(figure("coherence"), 0.6, 0.02);
        assert_string_equal(warnings(), "");
    }
}

TEST(it_tells_panning_from_a_head) {
    assert_int_equal(shell("pinna probe make --binaural-mode far").status, 0);
    assert_int_equal(open_scene("probe.wav", "")->model.tracks[3].binaural_mode, PINNA_MODE_FAR);
    render("probe.wav", "blend=0 format=s16");
    assert_string_equal(measure(analyse_first, "out.wav", ""), "");
    assert_true(figure("itd_us") == 0 && figure("response_frames") == 1 &&
                figure("coherence") == 1);
    assert_mentions(report_form(PINNA_REPORT_HTML), "this is panning");
    assert_opens_with(
        "This renderer pans, with no delay between the ears, adds no room, and gives");
    render("probe.wav", "hrtf=sphere room=off");
    assert_string_equal(measure(analyse_first, "out.wav", ""), "");
    assert_between(figure("itd_us"), 600, 800);
    assert_below(figure("elevation_residual_db"), -40); /* a sphere has no cue for height */
    assert_mentions(report_form(PINNA_REPORT_HTML), "a full HRTF is at work");
    assert_opens_with(
        "This renderer uses a full HRTF, adds no room, and gives no cue for height.\n");
}

TEST(anything_else_is_refused) {
    stereo sound = made_up(RATE, 0, 0.001F, 0.01);
    assert_mentions(measure(analyse_first, save_stereo("a.wav", sound), ""),
                    "four clicks are not in it");

    sound = made_up(RATE, 0, 0.5F, 0);
    size_t third_click = (size_t)llround(5.3 * RATE);
    sound.ears[0][third_click] = 0;
    sound.ears[1][third_click] = 0;
    assert_mentions(measure(analyse_first, save_stereo("a.wav", sound), ""),
                    "four clicks are not in it");

    sound.frames = (size_t)5 * RATE;
    assert_mentions(measure(analyse_first, save_stereo("a.wav", sound), ""), "too short");
}

RUN_TESTS(CASE(the_four_figures_are_those_put_in_at_any_delay_level_and_rate),
          CASE(it_tells_panning_from_a_head), CASE(anything_else_is_refused))
