/* Headphone equalisers of every kind, as they are heard on a click. */
#include "dsp/biquad.h"
#include "support/heads.h"
#include "support/product.h"

enum { FRAMES = 24000, CLICK = 300 };

static const char *clicks(int rate_hz) {
    float *pair = zeros(2 * FRAMES);
    pair[2 * CLICK] = 1;
    pair[2 * CLICK + 1] = 1;
    return save_wave("click.wav", pair, 2, FRAMES, rate_hz);
}

static stereo heard_at(const char *path, int rate_hz) {
    return render(clicks(rate_hz),
                  formatted("layout=binaural blend=0 headphone-target=flat headphone-eq=%s", path));
}

static stereo heard(const char *content) {
    return heard_at(save("eq.txt", blob_text(content)), RATE);
}

static double level_db(stereo ears, size_t ear, double hz) {
    return level_db_at(ears.ears[ear], FRAMES, hz, ears.rate_hz);
}

static const char *refused(const char *content) {
    save("eq.txt", blob_text(content));
    return refusal(clicks(RATE), "blend=0 headphone-eq=eq.txt");
}

/* What each type is by its definition. */
TEST(each_filter_has_its_gain_where_it_should) {
    static const struct {
        const char *text;
        double hz[3];
        double db[3];
    } cases[] = {{"PK Fc 1000 Hz Gain 6 dB Q 2", {20, 1000, 20000}, {0, 6, 0}},
                 {"PEQ Fc 1 kHz Gain -8 dB BW Oct 2", {500, 1000, 2000}, {-4, -8, -4}},
                 {"LSC Fc 400 Hz Gain 6 dB Q 0.7", {10, 400, 20000}, {6, 3, 0}},
                 {"HSC 6 dB Fc 2.000 Hz Gain -4 dB", {20, 2000, 23900}, {0, -2, -4}},
                 {"LS Fc 400 Hz Gain 6 dB", {10, 400, 20000}, {6, 3, 0}},
                 {"LS 12dB Fc 400 Hz Gain 8 dB", {10, 503.57, 20000}, {8, 4, 0}},
                 {"HS Fc 4000 Hz Gain 8 dB Q 0.7071", {20, 3177.3, 23900}, {0, 4, 8}},
                 {"LP Fc 500 Hz", {20, 500, 1000}, {0, -3.01, -12.32}},
                 {"HPQ Fc 100 Hz Q 2", {50, 100, 20000}, {-10, 6.02, 0}},
                 {"BP Fc 200 Hz Q 1", {123.6, 200, 323.6}, {-3.01, 0, -3.01}},
                 {"NO Fc 1000 Hz", {100, 1016.8, 9000}, {0, -3, 0}},
                 {"AP Fc 900 Hz Q 3", {100, 900, 9000}, {0, 0, 0}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        stereo ears = heard(formatted("Preamp: -2 dB\nFilter 1: ON %s\n", cases[i].text));
        for (size_t k = 0; k < 3; k++)
            assert_near(level_db(ears, k % 2, cases[i].hz[k]), cases[i].db[k] - 2, 0.04);
    }
}

TEST(a_filter_equals_its_difference_equation) {
    float *wanted = zeros(FRAMES);
    float *click = zeros(FRAMES);
    biquad section = biquad_high_pass(30, RATE);
    click[CLICK] = 1;
    biquad_add(&section, click, wanted, FRAMES);
    assert_below(difference_db(heard("Filter: ON HP Fc 30 Hz").ears[1], wanted, FRAMES), -90);
}

TEST(text_as_people_save_it_is_the_same_equaliser) {
    stereo clean = heard("Preamp: -4.5 dB\nFilter 1: ON PK Fc 210.5 Hz Gain -3.5 dB Q 0.9\n");
    stereo messy =
        heard("\xEF\xBB\xBF"
              "Filter Settings file\r\n\r\nRoom EQ V5.19\r\nDated: 1 May 2020 10:11:12\r\n"
              "Equaliser: Generic\r\n# mine\r\nDevice: all\r\npreamp:\xE2\x88\x92"
              "4,5dB # safe\r\n"
              "Filter\xC2\xA0 1:  ON  PK  Fc 210,5Hz\tGain -3,5 dB  Q 0,900\r\n"
              "Filter 2: OFF PK Fc 900 Hz Gain 9 dB Q 1\r\nFilter 3: ON None\r\n");
    assert_below(stereo_difference_db(messy, clean), -200);
}

TEST(each_ear_may_have_its_own) {
    stereo ears = heard(
        "Channel: L\nPreamp: -6 dB\nChannel: R\nGraphicEQ: 100 3\nChannel: all\nPreamp: 1 dB\n");
    assert_near(level_db(ears, 0, 700), -5, 0.01);
    assert_near(level_db(ears, 1, 700), 4, 0.01);
}

TEST(a_curve_is_straight_over_log_frequency_and_prompt) {
    static const char *const forms[] = {
        "GraphicEQ: 100 6; 1600 -6,0;", "frequency,raw,equalization\n100,9,6\n1600,9,-6\n",
        "Gain (dB);Frequency (kHz)\n-6;1,6\n6;0,1\n", "100,0\t6\n1600\t-6\n"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        stereo ears = heard(forms[i]);
        assert_near(level_db(ears, 0, 30), 6, 0.02);
        assert_near(level_db(ears, 0, 200), 3, 0.02);
        assert_near(level_db(ears, 1, 9000), -6, 0.02);
        assert_above(energy(ears.ears[0] + CLICK, 48) / energy(ears.ears[0], FRAMES), 0.95);
    }
}

TEST(a_filter_that_the_rate_cannot_hold_leaves_its_skirt) {
    save("eq.txt", blob_text("Filter: ON HSC Fc 12000 Hz Gain 6 dB Q 0.7\n"));
    assert_near(level_db(heard_at("eq.txt", 16000), 0, 500), 0, 0.05);
    assert_between(level_db(heard_at("eq.txt", 16000), 0, 7000), 0.05, 0.5);
}

TEST(a_wav_filter_keeps_its_gain_and_the_sync_at_any_rate) {
    float *taps = zeros(2 * 401);
    taps[2 * 147] = 0.5F;
    taps[2 * 147 + 1] = 0.25F;
    for (int rate_hz = 44100; rate_hz <= RATE; rate_hz += 3900) {
        stereo ears = heard_at(save_wave("filter.wav", taps, 2, 401, rate_hz), RATE);
        for (size_t ear = 0; ear < 2; ear++)
            assert_below(cabs(response_at(ears.ears[ear], FRAMES, 4000, RATE) - 0.5 / (1 + ear)),
                         1e-3);
    }
}

TEST(a_measurement_is_inverted_for_each_ear_within_a_limit) {
    hrtf_set seatings = toy_set(6, RATE);
    memset(seatings.responses, 0, 12 * TOY_TAPS * sizeof(float));
    for (size_t i = 0; i < 6; i++) {
        float *left = hrtf_set_response(&seatings, i, 0) + i;
        float *right = hrtf_set_response(&seatings, i, 1);
        left[0] = 0.01F;
        right[0] = 0.01F;
        left[3] = 0.004F;
        right[4] = 0.01F; /* a null at 6 kHz */
    }
    stereo ears = heard_at(
        save_sofa("phones.sofa", &seatings, (sofa_style){.convention = "SimpleHeadphoneIR"}), RATE);

    /* The headphones and their correction together are flat. */
    double first_db = 0;
    for (double hz = 300; hz < 5000; hz *= 1.3) {
        double sum_db = level_db(ears, 0, hz) + level_db_at(seatings.responses, TOY_TAPS, hz, RATE);
        if (first_db == 0)
            first_db = sum_db;
        assert_near(sum_db, first_db, 0.4);
    }
    assert_between(level_db(ears, 1, 6000), 10, 14);
    assert_near(level_db(ears, 1, 20), level_db(ears, 1, 60), 0.1);

    save_sofa("eq.sofa", &seatings, (sofa_style){0});
    assert_mentions(refusal("click.wav", "blend=0 headphone-eq=eq.sofa"), "belongs with --hrtf");
}

TEST(what_cannot_be_honoured_is_an_error_with_its_line) {
    assert_mentions(refused("Preamp: -1 dB\n\nDelay: 3 ms\n"),
                    "eq.txt: line 3: Pinna cannot honour the command \"Delay\"");
    assert_mentions(refused("Preamp: -1 dB\nFilter: ON IIR Order 2\n"),
                    "line 2: Pinna has no filter of the type \"IIR\"");
    assert_mentions(refused("Filter: ON PK Fc 100 Hz Gain 1 dB\n"), "that can be applied");
    assert_mentions(refused("Filter: ON PK Fc 100 Hz Gain 1 dB Q -1\n"), "out of range");
    assert_mentions(refused("Filter: ON PK Fc 100 Hz Gain 1 5 dB Q 1\n"), "out of place");
    assert_mentions(refused("Filter: ON PK Fc 105.000 Hz Gain 1 dB Q 1\n"), "three decimals");
    assert_mentions(refused("Device: Phones\nPreamp: 1\nDevice: HDMI\n"), "two devices");
    assert_mentions(refused("GraphicEQ: 20 1 30 2\n"), "out of place");
    assert_mentions(refused("frequency,gain\n20,85\n1000,90\n"), "not a measured level");
    assert_mentions(refused("hello\n"), "needs a header");
}

TEST(an_excerpt_equals_the_whole) {
    save("eq.txt", blob_text("Filter: ON PK Fc 40 Hz Gain 9 dB Q 4\n"));
    save_wave("a.wav", noise(2 * RATE, 0.1), 2, RATE, RATE);
    stereo whole = render("a.wav", "blend=0 headphone-eq=eq.txt");
    stereo end = {.ears = {whole.ears[0] + 36000, whole.ears[1] + 36000}, .frames = 12000};
    assert_below(
        stereo_difference_db(render("a.wav", "blend=0 headphone-eq=eq.txt start=0.75"), end), -110);
}

TEST(a_wav_filter_at_another_rate_keeps_the_treble) {
    const float click[] = {1, 0, 0, 0};
    stereo ears = heard_at(save_wave("flat.wav", click, 1, COUNT_OF(click), 44100), RATE);
    for (int hz = 16000; hz <= 20000; hz += 1000)
        assert_near(level_db(ears, 0, hz), 0, 0.02);
}

RUN_TESTS(CASE(a_wav_filter_at_another_rate_keeps_the_treble),
          CASE(each_filter_has_its_gain_where_it_should),
          CASE(a_filter_equals_its_difference_equation),
          CASE(text_as_people_save_it_is_the_same_equaliser), CASE(each_ear_may_have_its_own),
          CASE(a_curve_is_straight_over_log_frequency_and_prompt),
          CASE(a_filter_that_the_rate_cannot_hold_leaves_its_skirt),
          CASE(a_wav_filter_keeps_its_gain_and_the_sync_at_any_rate),
          CASE(a_measurement_is_inverted_for_each_ear_within_a_limit),
          CASE(what_cannot_be_honoured_is_an_error_with_its_line),
          CASE(an_excerpt_equals_the_whole))
