#include "support/reports.h"

enum { FRAMES = 3 * RATE };

static stereo noises(size_t frames) {
    return (stereo){
        .ears = {noise(frames, 0.2), noise(frames, 0.2)}, .frames = frames, .rate_hz = RATE};
}

static stereo silence(size_t frames, int rate_hz) {
    return (stereo){.ears = {zeros(frames), zeros(frames)}, .frames = frames, .rate_hz = rate_hz};
}

static stereo in_both_ears(float *samples, size_t frames) {
    return (stereo){.ears = {samples, samples}, .frames = frames, .rate_hz = RATE};
}

static stereo part_of(stereo whole, size_t first, size_t frames) {
    return (stereo){.ears = {whole.ears[0] + first, whole.ears[1] + first},
                    .frames = frames,
                    .rate_hz = whole.rate_hz};
}

static const char *compare(stereo a, stereo b) {
    save_stereo("a.wav", a);
    save_stereo("b.wav", b);
    return measure(pinna_compare, "a.wav b.wav", "");
}

TEST(the_curve_is_the_filter_between_the_two) {
    const float taps[] = {0.4F, 0, 0, 0.3F}; /* a notch at 8 kHz */
    stereo a = noises(FRAMES);
    stereo b = silence(FRAMES, RATE);
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 600; i < FRAMES; i++)
            b.ears[ear][i] = taps[0] * a.ears[ear][i - 500] + taps[3] * a.ears[ear][i - 503];

    assert_string_equal(compare(a, b), "");
    assert_near(figure("offset_frames"), 500, 0);

    double sum = 0;
    double squares = 0;
    for (int band = 0; band < 59; band++) {
        double hz = figure(formatted("bands_hz/%d", band));
        double power = 0;
        for (int i = -10; i <= 10; i++)
            power += pow(cabs(response_at(taps, 4, hz * exp2(i / 126.0), RATE)), 2) / 21;
        assert_near(figure(formatted("difference_db/%d", band)), db_of_power(power), 0.25);
        sum += db_of_power(power) / 59;
        squares += pow(db_of_power(power), 2) / 59;
    }
    assert_near(figure("level_db"), sum, 0.05);
    assert_near(figure("rms_db"), sqrt(squares - sum * sum), 0.05);
    assert_above(figure("rms_4k_12k_db"), figure("rms_db"));
    assert_near(figure("dips/0/hz"), 8000, 1);
    /* White noise of this power, in the sixth octave at 8 kHz. */
    assert_near(figure("a_db/50"), db_of_power(0.04 / 3 * 8000 * 0.11559 / 24000), 0.2);
    assert_string_equal(warnings(), "");
}

TEST(the_interaural_cues_are_those_put_in) {
    stereo a = noises(FRAMES);
    stereo b = noises(FRAMES);
    for (size_t i = 12; i < FRAMES; i++) {
        b.ears[0][i] = a.ears[0][i];
        b.ears[1][i] = 0.5F * (0.8F * a.ears[0][i - 12] + 0.6F * a.ears[1][i]);
    }
    assert_string_equal(compare(a, b), "");
    for (int band = 2; band < 8; band++) {
        assert_near(figure(formatted("interaural/b_ild_db/%d", band)), 6.02, 0.3);
        assert_near(figure(formatted("interaural/b_itd_us/%d", band)), 250, 12);
        assert_near(figure(formatted("interaural/b_coherence/%d", band)), 0.8, 0.02);
        assert_below(figure(formatted("interaural/a_coherence/%d", band)), 0.1);
        assert_true(isnan(figure(formatted("interaural/a_itd_us/%d", band))));
    }
}

TEST(it_finds_an_excerpt_at_any_distance_either_way_round) {
    stereo whole = noises((size_t)20 * RATE);
    stereo excerpt = part_of(whole, 777777, RATE);
    assert_string_equal(compare(excerpt, whole), "");
    assert_near(figure("offset_frames"), 777777, 0);
    assert_string_equal(compare(whole, excerpt), "");
    assert_near(figure("offset_frames"), -777777, 0);
    assert_near(figure("duration_s"), 1, 0);
    assert_below(figure("rms_db"), 0.001);
    /* Two that share only an end and a beginning. */
    assert_string_equal(compare(part_of(whole, 0, 600000), part_of(whole, 500000, 460000)), "");
    assert_near(figure("offset_frames"), -500000, 0);
}

/* The same 300 tones, swelling and fading, at any rate. */
static stereo chord(int rate_hz, double delay_s) {
    stereo out = silence(2 * (size_t)rate_hz, rate_hz);
    for (uint64_t k = 0; k < 300; k++) {
        double hz = 20 * pow(950, random_at(k));
        double complex phasor = cexp(2 * PI * I * (random_at(k + 999) - hz * delay_s));
        double complex step = cexp(2 * PI * I * hz / rate_hz);
        for (size_t i = 0; i < out.frames; i++) {
            double from_peak_s = fabs((double)i / rate_hz - delay_s - 0.9);
            float swell = smoothstepf((float)(1 - from_peak_s / 0.85));
            out.ears[k % 2][i] += (float)(0.01 * creal(phasor) * swell);
            phasor *= step;
        }
    }
    return out;
}

TEST(the_same_sound_at_another_rate_is_the_same) {
    assert_string_equal(compare(chord(48000, 0), chord(44100, 0.01)), "");
    assert_near(figure("offset_frames"), 480, 0);
    assert_below(figure("rms_db"), 0.05);
    assert_string_equal(compare(chord(44100, 0), chord(96000, 0)), "");
    assert_near(figure("level_db"), 0, 0.02);
}

TEST(a_tone_equals_itself_and_an_inverted_ear_is_still_related) {
    stereo line_up = in_both_ears(tone(300000, 1000, 0.25), 300000);
    assert_string_equal(compare(line_up, line_up), "");
    assert_true(figure("offset_frames") == 0 && figure("rms_db") == 0);
    assert_string_equal(compare(line_up, part_of(line_up, 7, 100001)), "");
    assert_below(figure("rms_db"), 0.05);

    stereo a = noises(RATE);
    stereo b = silence(RATE, RATE);
    for (size_t i = 0; i < RATE; i++) {
        b.ears[0][i] = a.ears[0][i];
        b.ears[1][i] = -a.ears[1][i];
    }
    assert_string_equal(compare(a, b), "");
    assert_true(figure("related"));
    assert_mentions(warnings(), "opposite polarity");
}

TEST(what_cannot_be_compared_says_so) {
    stereo a = noises(FRAMES);
    assert_mentions(compare(a, silence(FRAMES, RATE)), "b.wav: it is silent");
    assert_mentions(compare(a, part_of(a, 0, 1000)), "b.wav is too short");
    save_wave("b.wav", a.ears[0], 1, FRAMES, RATE);
    assert_mentions(measure(pinna_compare, "a.wav b.wav", ""), "b.wav: it is mono");
    assert_string_equal(compare(a, noises(RATE)), "");
    assert_mentions(warnings(), "look unrelated");
    assert_true(isnan(figure("offset_frames")) && !figure("related"));
    assert_string_equal(compare(a, in_both_ears(a.ears[0], FRAMES)), "");
    assert_mentions(warnings(), "its two channels are the same");
}

TEST(a_name_stays_text_in_every_form) {
    const char *name = "=<img\tsrc=x>&\",.wav";
    save_stereo(name, noises(RATE));
    assert_string_equal(
        measure(pinna_compare, formatted("%s %s %s %s", name, name, name, name), ""), "");
    assert_null(strstr(report_form(PINNA_REPORT_HTML), "<img"));
    assert_mentions(report_form(PINNA_REPORT_HTML), "=&#60;img?src=x&#62;&#38;&#34;,.wav</li>");
    assert_mentions(report_form(PINNA_REPORT_CSV), "\n\"'=<img?src=x>&\"\",.wav\",");
    assert_near(figure("pairs/1/rms_db"), 0, 0);
    assert_mentions(report_form(PINNA_REPORT_TEXT), "Over 2 related pairs");
}

TEST(the_command_writes_each_form_and_spares_its_inputs) {
    save_stereo("a.wav", noises(RATE));
    assert_mentions(shell("pinna compare a.wav a.wav --report page.html --csv").out,
                    "a,b,band_hz,");
    assert_mentions(load_file("page.html").data, ">2k</text>");
    assert_mentions(shell("pinna compare --csv numbers.csv a.wav a.wav").out,
                    "Spectra     0.00 dB RMS apart");
    assert_mentions(load_file("numbers.csv").data, "\"a.wav\",1000.0,");
    assert_int_equal(shell("pinna compare a.wav a.wav --report ./a.wav").status, 1);
    assert_int_equal(read_stereo("a.wav").frames, RATE);
    assert_int_equal(shell("pinna compare a.wav").status, 2);
}

RUN_TESTS(CASE(the_curve_is_the_filter_between_the_two), CASE(the_interaural_cues_are_those_put_in),
          CASE(it_finds_an_excerpt_at_any_distance_either_way_round),
          CASE(the_same_sound_at_another_rate_is_the_same),
          CASE(a_tone_equals_itself_and_an_inverted_ear_is_still_related),
          CASE(what_cannot_be_compared_says_so), CASE(a_name_stays_text_in_every_form),
          CASE(the_command_writes_each_form_and_spares_its_inputs))
