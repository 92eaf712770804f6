#include "support/heads.h"
#include "support/pages.h"

enum { OBJECTS = 4, FRAMES = RATE, DELAY_FRAMES = 321 };

static const char *options;

/* The master rendered at these settings, then delayed and turned down. */
static stereo reference(const char *path, const char *settings) {
    if (!options) {
        const char *body = "";
        for (int n = 1; n <= OBJECTS; n++)
            body = formatted(
                "%s%s", body,
                adm_object(n, "", "", adm_block_at(0, 1, adm_polar(75 * n - 170, 15 * n))));
        save_adm("master.wav", body, adm_object_rows(OBJECTS), noise((size_t)OBJECTS * FRAMES, 0.1),
                 OBJECTS, FRAMES);
        options = toy_options();
    }

    stereo out = render("master.wav", formatted("%s %s", options, settings));
    size_t frames = FRAMES + DELAY_FRAMES;
    stereo moved = {.ears = {zeros(frames), zeros(frames)}, .frames = frames, .rate_hz = RATE};
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 0; i < FRAMES; i++)
            moved.ears[ear][i + DELAY_FRAMES] = 0.4F * out.ears[ear][i];
    save_stereo(path, moved);
    return moved;
}

TEST(it_recovers_the_blend_of_each_track) {
    reference("a.wav", "blend=0.15");
    reference("b.wav", "blend=0.83");
    assert_string_equal(measure(pinna_fit, "master.wav a.wav master.wav b.wav", options), "");
    assert_near(figure("pairs/0/blend"), 0.15, 0);
    assert_near(figure("pairs/1/blend"), 0.83, 0);
    assert_near(figure("pairs/0/blend_by_cues"), 0.15, 0);
    assert_true(figure("pairs/0/explained") && figure("pairs/1/explained"));
    assert_between(figure("blend"), 0, 1);
    assert_string_equal(warnings(), "");
}

/* The curve comes from cross-spectra, with no render at 0.6; compare has to make one. */
TEST(its_curve_is_what_a_render_at_each_blend_would_give) {
    reference("a.wav", "blend=0.15");
    reference("b.wav", "blend=0.6");
    assert_string_equal(measure(pinna_compare, "b.wav a.wav", ""), "");

    double mean = 0;
    double squares = 0;
    for (int band = 0; band < 57; band++) { /* a fit stops at 16 kHz */
        mean += figure(formatted("difference_db/%d", band)) / 57;
        squares += pow(figure(formatted("difference_db/%d", band)), 2) / 57;
    }
    assert_string_equal(measure(pinna_fit, "master.wav a.wav", options), "");
    assert_near(figure("curve/60/rms_db"), sqrt(squares - mean * mean), 0.003);
    assert_opens_with("Blend 0.15 explains a.wav");
    assert_mentions(report_form(PINNA_REPORT_HTML), "cx=\"15%\"");
    assert_mentions(report_form(PINNA_REPORT_HTML), ">Best: 0.15</text>");
}

TEST(it_recovers_the_spectral_law) {
    reference("a.wav", "blend=0.37 blend-law=spectral");
    assert_string_equal(
        measure(pinna_fit, "master.wav a.wav", formatted("%s blend-law=spectral", options)), "");
    assert_near(figure("blend"), 0.37, 0);
}

TEST(it_says_when_no_blend_explains_the_reference) {
    stereo sound = reference("a.wav", "blend=0.15");
    for (size_t i = sound.frames - 1; i >= 20; i--) /* the same spectrum, and the wrong ITD */
        sound.ears[1][i] = sound.ears[1][i - 20];
    assert_string_equal(
        measure(pinna_fit, formatted("master.wav %s", save_stereo("a.wav", sound)), options), "");
    assert_true(figure("rms_db") < 0.1 && !figure("cues_agree") && !figure("explained"));
    assert_mentions(report_form(PINNA_REPORT_TEXT), "No blend explains");

    /* A low-pass filter makes the spectrum wrong too. */
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 1; i < sound.frames; i++)
            sound.ears[ear][i] += 0.7F * sound.ears[ear][i - 1];
    assert_string_equal(
        measure(pinna_fit, formatted("master.wav %s", save_stereo("a.wav", sound)), options), "");
    assert_mentions(warnings(), "its spectrum is over 1 dB RMS from every one");
}

TEST(it_gives_no_figure_for_nonsense) {
    reference("a.wav", "blend=0");
    assert_string_equal(
        measure(pinna_fit, "master.wav a.wav", formatted("%s binaural-mode=off", options)), "");
    assert_mentions(warnings(), "the figure means nothing");
    assert_mentions(
        measure(pinna_fit,
                formatted("master.wav %s",
                          save_wave("b.wav", noise((size_t)2 * FRAMES, 0.1), 2, FRAMES, RATE)),
                options),
        "looks unrelated");
    assert_mentions(
        measure(pinna_fit,
                formatted("%s a.wav", save_wave("b.wav", zeros(FRAMES), 1, FRAMES, RATE)), options),
        "b.wav: it is silent");
}

RUN_TESTS(CASE(it_recovers_the_blend_of_each_track),
          CASE(its_curve_is_what_a_render_at_each_blend_would_give),
          CASE(it_recovers_the_spectral_law), CASE(it_says_when_no_blend_explains_the_reference),
          CASE(it_gives_no_figure_for_nonsense))
