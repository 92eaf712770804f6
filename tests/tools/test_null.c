#include "support/containers.h"
#include "support/pages.h"

enum { FRAMES = 2 * RATE };

static stereo original(void) {
    return (stereo){
        .ears = {noise(FRAMES, 0.2), noise(FRAMES, 0.2)}, .frames = FRAMES, .rate_hz = RATE};
}

static stereo copy_of(stereo sound, size_t delay_frames, float gain) {
    size_t frames = sound.frames + delay_frames;
    stereo copy = {.ears = {zeros(frames), zeros(frames)}, .frames = frames, .rate_hz = RATE};
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 0; i < sound.frames; i++)
            copy.ears[ear][delay_frames + i] = gain * sound.ears[ear][i];
    return copy;
}

static void compare(stereo a, stereo b, const char *verdict) {
    save_stereo("a.wav", a);
    save_stereo("b.wav", b);
    assert_string_equal(measure(pinna_compare, "a.wav b.wav", ""), "");
    assert_mentions(report_form(PINNA_REPORT_JSON), formatted("\"verdict\": \"%s\"", verdict));
}

TEST(only_the_same_samples_are_identical) {
    stereo a = original();
    compare(a, a, "identical");
    assert_opens_with("A and B are identical, sample for sample.\n");
    assert_true(isnan(figure("null_db")));

    stereo b = copy_of(a, 0, 1);
    b.ears[1][FRAMES - 1] += 1e-6F;
    compare(a, b, "nulls");
    assert_near(figure("null_test/peak_dbfs"), -120, 0.2);

    b.frames -= 100;
    compare(a, b, "nulls");
    assert_opens_with("B nulls against A exactly, apart from being 100 samples shorter.\n");
    assert_mentions(report_form(PINNA_REPORT_HTML), "class=\"verdict good\"");

    b.frames = FRAMES - 5 * RATE / 4;
    compare(a, b, "nulls");
    assert_opens_with("B nulls against A exactly, apart from being 1.25 s shorter.\n");
    assert_mentions(report_form(PINNA_REPORT_HTML), "class=\"verdict caution\"");
}

TEST(delay_gain_polarity_and_swapped_ears_are_taken_out_and_named) {
    stereo a = original();
    compare(a, copy_of(a, 37, 0.5F), "nulls");
    assert_opens_with(
        "B nulls against A exactly, apart from a delay of 37 samples and a gain of -6.02 dB.\n");

    compare(copy_of(a, 480, 1), copy_of(a, 0, -1), "nulls");
    assert_opens_with("B nulls against A exactly, apart from its polarity and a lead of 480");
    assert_near(figure("null_test/start_s"), 0.01, 0);

    compare(a, (stereo){.ears = {a.ears[1], a.ears[0]}, .frames = FRAMES, .rate_hz = RATE},
            "nulls");
    assert_opens_with("B nulls against A exactly, apart from its swapped ears.\n");
    assert_mentions(report_form(PINNA_REPORT_HTML), "class=\"verdict bad\"");
}

TEST(what_is_left_is_what_was_added) {
    stereo a = original();
    stereo other = original();
    stereo b = copy_of(a, 0, 1);
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 0; i < FRAMES; i++)
            b.ears[ear][i] = 3 * (a.ears[ear][i] + 0.01F * other.ears[ear][i]);

    compare(a, b, "differs");
    assert_near(figure("null_db"), -40, 0.1);
    assert_near(figure("null_test/gain_db"), 20 * log10(3), 0.01);
    assert_near(figure("null_test/a_dbfs/7"), db_of_power(0.04 / 3), 0.2);
    assert_near(number_at(plot_numbers("Null test"), 1, 1), db_of_power(0.04 / 3) - 40, 0.2);

    compare(a, other, "unrelated");
    assert_opens_with("A and B look unrelated");
}

TEST(a_change_is_found_where_it_is_and_does_not_spoil_the_rest) {
    stereo a = original();
    stereo b = copy_of(a, 0, 0.7F);
    for (size_t i = RATE / 2; i < RATE + RATE / 5; i++)
        b.ears[0][i] *= 0.5F;
    compare(a, b, "differs_in_places");
    assert_opens_with("B differs from A only between 0:00.50 and 0:01.20, apart from a gain of");
    assert_below(figure("null_test/residue_dbfs/4"), -130);
    assert_near(figure("null_test/residue_dbfs/5"), db_of_power(0.04 / 3 / 4 / 2), 0.3);

    b = copy_of(a, 0, 1);
    b.ears[0][12000] += 0.01F;
    b.ears[0][84000] += 0.02F;
    compare(a, b, "differs_in_places");
    assert_opens_with("B differs from A only for 0.2 s in all, between 0:00.20 and 0:01.80.\n");
    assert_near(figure("null_test/peak_s"), 1.75, 0);
}

TEST(a_change_is_told_in_the_timecode_of_a) {
    enum { TIME_REFERENCE_BYTE = 338, HEADER_BYTES = 12 };
    stereo a = original();
    stereo b = copy_of(a, 0, 1);
    b.ears[0][84000] += 0.02F;
    compare(a, b, "differs_in_places");

    blob plain = load_file("a.wav");
    blob chunks = blob_of(plain.data + HEADER_BYTES, plain.size - HEADER_BYTES);
    blob bext = blob_patched(bext_fields("", ""), TIME_REFERENCE_BYTE, little(3599ULL * RATE, 8));
    save("a.wav", riff_file(JOIN(riff_chunk("bext", bext), chunks)));

    assert_string_equal(measure(pinna_compare, "a.wav b.wav", ""), "");
    assert_opens_with("B differs from A only between 01:00:00.700 and 01:00:00.800.\n");
    assert_mentions(report_form(PINNA_REPORT_HTML), "dBFS, at 01:00:00.750");
    assert_mentions(plot_numbers("Null test"), "1.75,\"01:00:00.750\"");
    assert_near(figure("null_test/peak_s"), 1.75, 0);

    /* Half of the last label, of 12 letters, lies to the right of the plot. */
    assert_mentions(report_form(PINNA_REPORT_HTML), "padding:0 20px");
}

TEST(the_table_of_several_pairs_shows_a_delay_that_was_taken_out) {
    stereo a = original();
    compare(a, copy_of(a, 600, 1), "nulls");
    assert_string_equal(measure(pinna_compare, "a.wav a.wav a.wav b.wav", ""), "");
    assert_mentions(report_form(PINNA_REPORT_TEXT), " 12.50 ");
}

TEST(dither_at_16_bits_is_no_difference_even_in_quiet_music) {
    stereo a = copy_of(original(), 0, 0.01F);
    stereo b = copy_of(a, 0, 1);
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 0; i < FRAMES; i++)
            b.ears[ear][i] =
                (float)(round(a.ears[ear][i] * 32768 + uniform(-0.5, 0.5) + uniform(-0.5, 0.5)) /
                        32768);
    compare(a, b, "nulls");
    assert_near(figure("null_test/residue_dbfs/3"), -96.3, 0.3);
}

RUN_TESTS(CASE(only_the_same_samples_are_identical),
          CASE(delay_gain_polarity_and_swapped_ears_are_taken_out_and_named),
          CASE(what_is_left_is_what_was_added),
          CASE(a_change_is_found_where_it_is_and_does_not_spoil_the_rest),
          CASE(a_change_is_told_in_the_timecode_of_a),
          CASE(the_table_of_several_pairs_shows_a_delay_that_was_taken_out),
          CASE(dither_at_16_bits_is_no_difference_even_in_quiet_music))
