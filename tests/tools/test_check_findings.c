/* Each rule finds its fault where it is, and is quiet on what only looks like it. */
#include "support/adm_text.h"
#include "support/masters.h"

enum { FRAMES = 2 * RATE };

static const char *check_objects(float *const *tracks, size_t count, size_t frames) {
    save_tracks("objects.wav", still_objects((int)count), tracks, count, frames, 24);
    check_master("objects.wav", "profile=none");
    return found_rules();
}

static const char *check_track(float *samples) {
    return check_objects(&samples, 1, FRAMES);
}

static const char *check_bed(float *const tracks[6]) {
    check_master(save_tracks("bed.wav", NULL, tracks, 6, FRAMES, 24), "profile=none");
    return found_rules();
}

static float *scaled(const float *samples, double gain) {
    float *copy = zeros(FRAMES);
    for (size_t i = 0; i < FRAMES; i++)
        copy[i] = (float)(gain * samples[i]);
    return copy;
}

/* Noise through two poles at about `hz`. */
static float *dull_noise(double hz, double peak) {
    float *samples = noise(FRAMES, 1);
    double step = 1 - exp(-2 * PI * hz / RATE);
    double smooth[2] = {0};
    double highest = 0;
    for (size_t i = 0; i < FRAMES; i++) {
        smooth[0] += step * (samples[i] - smooth[0]);
        smooth[1] += step * (smooth[0] - smooth[1]);
        samples[i] = (float)smooth[1];
        highest = fmax(highest, fabs(smooth[1]));
    }
    return scaled(samples, peak / highest);
}

static float *silenced(float *samples, double from_s, double to_s) {
    for (long i = lround(from_s * RATE); i < lround(to_s * RATE); i++)
        samples[i] = 0;
    return samples;
}

/* From one second on, it is driven this many times harder into full scale. */
static float *driven(float *samples, float gain) {
    for (size_t i = RATE; i < FRAMES; i++)
        samples[i] = clampf(gain * samples[i], -1, 1 - 0x1p-23F);
    return samples;
}

TEST(clipping_is_found_at_full_scale_and_after_a_fader) {
    check_objects((float *[]){noise(FRAMES, 0.01), driven(tone(FRAMES, 440, 0.5), 2.1F)}, 2,
                  FRAMES);
    assert_mentions(found_message("clipping"), "Track 2 (Object 2) clips at full scale");
    assert_near(found_figure("clipping", "time_s"), 1, 0.002);
    assert_near(found_figure("clipping", "tracks/0"), 2, 0);

    /* Single samples, with no flat top. */
    assert_mentions(check_track(driven(noise(FRAMES, 0.5), 2.002F)), "warning clipping");

    float *lowered = scaled(driven(dull_noise(500, 0.5), 4), 0.25);
    for (size_t i = 0; i < FRAMES; i++)
        lowered[i] += (float)uniform(-0x1p-23, 0x1p-23);
    assert_string_equal(check_track(lowered), "warning clipping");
    assert_mentions(found_message("clipping"), "flat at -12.0 dBFS");
    assert_string_equal(check_track(scaled(driven(tone(FRAMES, 50, 0.5), 2.4F), 0.5)),
                        "warning clipping");

    float *over = tone(FRAMES, 100, 2);
    check_master(save_tracks("float.wav", NULL, &over, 1, FRAMES, 32), "profile=none");
    assert_mentions(found_message("clipping"), "by up to 6.0 dB");
}

/* To 16 bits, with triangular dither. */
static float *dithered(float *samples) {
    for (size_t i = 0; i < FRAMES; i++) {
        double steps = samples[i] * 32768.0 + uniform(-0.5, 0.5) + uniform(-0.5, 0.5);
        samples[i] = (float)(round(steps) / 32768);
    }
    return samples;
}

TEST(dither_at_16_bits_neither_hides_clipping_nor_looks_like_it) {
    float *clipped = dithered(scaled(driven(tone(FRAMES, 440, 0.5), 2.4F), 0.1));
    assert_string_equal(check_track(clipped), "warning clipping");
    assert_mentions(found_message("clipping"), "flat at -20.0 dBFS");
    assert_near(found_figure("clipping", "time_s"), 1, 0.02);

    /* The second that is clipped has 880 crests, and none may count twice. */
    double count = strtod(strstr(found_message("clipping"), "dBFS") + strlen("dBFS"), NULL);
    assert_near(count, 840, 40);

    for (int i = 0; i < 8; i++) {
        float *tracks[] = {dithered(tone(FRAMES, 31 * pow(1.8, i), 0.012)),
                           dithered(tone(FRAMES, 37 * pow(1.8, i), 0.1)),
                           dithered(tone(FRAMES, 23 * pow(1.8, i), 0.4))};
        assert_string_equal(check_objects(tracks, COUNT_OF(tracks), FRAMES), "");
    }
}

TEST(tones_and_square_waves_are_not_clipped) {
    const double tones_hz[] = {20, 997, 8000};
    for (size_t i = 0; i < COUNT_OF(tones_hz); i++) {
        assert_null(strstr(check_track(tone(FRAMES, tones_hz[i], 1 - 0x1p-23)), "clipping"));

        float *quiet = tone(FRAMES, tones_hz[i], 0.02);
        check_master(save_tracks("16.wav", NULL, &quiet, 1, FRAMES, 16), "profile=none");
        assert_string_equal(found_rules(), "");
    }

    float *square = zeros(FRAMES);
    for (size_t i = 0; i < FRAMES; i++)
        square[i] = i / 100 % 2 ? 0.2F : -0.2F;
    assert_string_equal(check_track(square), "");
    assert_string_equal(check_track(dithered(square)), "");
}

TEST(a_drop_out_is_found_wherever_it_falls) {
    for (int i = 0; i < 6; i++) {
        double from_s = uniform(0.2, 1.4);
        double length_s = 0.001 * pow(3.2, i);
        float *cut = silenced(tone(FRAMES, 3001, 0.1), from_s, from_s + length_s);
        assert_string_equal(check_objects((float *[]){noise(FRAMES, 0.1), cut}, 2, FRAMES),
                            "warning drop-out");
        assert_near(found_figure("drop-out", "time_s"), from_s, 0.001);
        assert_near(found_figure("drop-out", "tracks/0"), 2, 0);
    }

    float *tracks[3];
    for (size_t i = 0; i < 3; i++)
        tracks[i] = silenced(dull_noise(4000, 0.2), 1, 1.01);
    assert_string_equal(check_objects(tracks, 3, FRAMES), "warning drop-out");
    assert_mentions(found_message("drop-out"), "tracks 1-3 drops out at 00:00:01.000, for 10 ms");
}

TEST(rests_gates_and_clicks_are_no_drop_outs) {
    float *edited = noise(FRAMES, 0.1);
    float *drums = noise(FRAMES, 0.3);
    float *gated = noise(FRAMES, 0.1);
    float *clicks = zeros(FRAMES);
    for (int i = 0; i < FRAMES; i++) {
        edited[i] *= clampf((float)(abs(i - RATE) - 500) / 240, 0, 1);
        drums[i] *= expf(-(float)(i % 24000) / 1200);
        gated[i] *= (float)(i % 16000 < 10000);
        clicks[i] = i % 1000 == 0 ? 0.1F : 0;
    }
    assert_string_equal(check_objects((float *[]){edited, drums, gated, clicks}, 4, FRAMES), "");
}

TEST(silence_is_told_by_where_and_how_long_it_is) {
    enum { LONG = 8 * RATE };
    assert_string_equal(check_objects((float *[]){silenced(noise(LONG, 0.1), 2, 5)}, 1, LONG),
                        "warning silence");
    assert_mentions(found_message("silence"), "for 3.0 s");
    assert_near(found_figure("silence", "time_s"), 2, 0.011);
    assert_near(figure("tracks/0/active_s"), 5, 0.03);

    check_objects((float *[]){silenced(noise(LONG, 0.1), 2, 3)}, 1, LONG);
    assert_mentions(found_message("silence"), "fall silent");
    check_objects((float *[]){silenced(noise(LONG, 0.1), 4, 8)}, 1, LONG);
    assert_mentions(found_message("silence"), "ends with 4.0 s");
    check_objects((float *[]){silenced(noise(LONG, 0.1), 0, 3)}, 1, LONG);
    assert_mentions(found_message("silence"), "starts with 3.0 s");

    float *usual = silenced(silenced(noise(LONG, 0.1), 0, 1), 6.5, 8);
    assert_string_equal(
        check_objects((float *[]){usual, silenced(noise(LONG, 0.1), 0, 8 - 2.5)}, 2, LONG), "");
}

TEST(a_silent_master_fails_under_any_profile) {
    assert_string_equal(check_objects((float *[]){NULL, NULL}, 2, FRAMES), "error silence");
    assert_true(!figure("passed") && isnan(figure("integrated_lufs")));
    assert_true(isnan(figure("tracks/1/peak_dbfs")) && figure("tracks/1/active_s") == 0);

    assert_string_equal(check_track(noise(FRAMES, 0x1p-15)), "error silence");
    assert_near(figure("tracks/0/peak_dbfs"), -90.3, 0.05);
    assert_string_equal(check_objects((float *[]){NULL}, 1, 0), "error silence");
}

TEST(spare_tracks_are_one_note_and_a_lost_side_is_a_warning) {
    float *tracks[40] = {noise(RATE / 2, 0.1), [5] = noise(RATE / 2, 0.1)};
    assert_string_equal(check_objects(tracks, 40, RATE / 2), "note silent-track");
    assert_mentions(found_message("silent-track"), "38 of the 40 tracks");
    assert_mentions(found_message("silent-track"), "tracks 2-5, 7-40");

    assert_string_equal(check_bed((float *[6]){noise(FRAMES, 0.1), NULL, noise(FRAMES, 0.1)}),
                        "warning silent-track, note silent-track");
    assert_near(found_figure("silent-track", "tracks/0"), 2, 0);
}

static const char *check_lfe(float *lfe) {
    return check_bed((float *[]){noise(FRAMES, 0.1), noise(FRAMES, 0.1), noise(FRAMES, 0.1), lfe,
                                 noise(FRAMES, 0.1), noise(FRAMES, 0.1)});
}

TEST(an_lfe_may_have_the_treble_that_a_gentle_filter_leaves) {
    assert_string_equal(check_lfe(dull_noise(80, 0.5)), "");
    assert_string_equal(check_lfe(tone(FRAMES, 120, 0.5)), "");

    float *kicks = zeros(FRAMES);
    for (int i = 0; i < FRAMES; i++)
        kicks[i] =
            (float)(0.5 * cos(2 * PI * 55 * (i % 24000) / RATE) * exp(-(i % 24000) / 4000.0));
    assert_string_equal(check_lfe(kicks), "");

    assert_string_equal(check_lfe(dull_noise(500, 0.1)), "warning lfe-treble");
    assert_string_equal(check_lfe(silenced(tone(FRAMES, 1000, 0.01), 0, 1.2)),
                        "warning lfe-treble");
    assert_near(found_figure("lfe-treble", "time_s"), 1.2, 0.011);
    assert_near(found_figure("lfe-treble", "tracks/0"), 4, 0);
}

static const char *check_blocks(const char *blocks, float *samples) {
    save_tracks("blocks.wav", adm_object(1, "", "", blocks), &samples, 1, FRAMES, 24);
    check_master("blocks.wav", "profile=none");
    return found_rules();
}

TEST(sound_that_the_metadata_leaves_out_is_found) {
    const char *front = adm_cube(0, 1, 0);
    const char *with_gap = JOINED(adm_block_at(0, 0.5, front), adm_block_at(0.8, 1.2, front));
    assert_string_equal(check_blocks(with_gap, tone(FRAMES, 500, 0.1)), "warning outside-blocks");
    assert_mentions(found_message("outside-blocks"), "300 ms from 00:00:00.500 on, at up to -20.0");

    const char *early = adm_block_at(0, 1.501, front);
    assert_string_equal(check_blocks(early, silenced(noise(FRAMES, 0.1), 1.501, 2)), "");
    assert_string_equal(check_blocks(early, noise(FRAMES, 0.1)), "warning outside-blocks");
    assert_near(found_figure("outside-blocks", "time_s"), 1.501, 0);

    const char *muted = JOINED(front, "<gain>0</gain>");
    const char *fading = JOINED(adm_block_at(0, 1, front), adm_block_at(1, 1, muted));
    assert_string_equal(check_blocks(fading, noise(FRAMES, 0.1)), "");
    const char *cut = JOINED(adm_block_at(0, 1, front),
                             adm_block_at(1, 1, JOINED(muted, "<jumpPosition>1</jumpPosition>")));
    assert_string_equal(check_blocks(cut, noise(FRAMES, 0.1)), "warning muted");

    assert_string_equal(check_blocks(adm_block_at(0, 5, front), noise(FRAMES, 0.1)),
                        "warning file");
    assert_mentions(found_message("file"), "goes on for 3.0 s more");
}

TEST(copies_are_found_at_any_gain_and_through_dither) {
    float *voice = dull_noise(1000, 0.2);
    float *copy = scaled(voice, -0.5);
    for (size_t i = 0; i < FRAMES; i++)
        copy[i] += (float)uniform(-0x1p-15, 0x1p-15);
    assert_string_equal(check_objects((float *[]){voice, noise(FRAMES, 0.1), copy}, 3, FRAMES),
                        "warning duplicate");
    assert_mentions(found_message("duplicate"), "Track 3 (Object 3) is a duplicate of track 1 "
                                                "(Object 1), 6.0 dB lower, with its polarity");

    assert_string_equal(check_objects((float *[]){voice, voice, voice}, 3, FRAMES),
                        "warning duplicate");
    assert_string_equal(check_bed((float *[]){voice, voice, scaled(voice, 0.5), NULL, NULL, NULL}),
                        "note silent-track, note duplicate");
    assert_mentions(check_bed((float *[6]){voice, scaled(voice, -1)}), "warning duplicate");
}

/* The first object goes from the left of the front to the left of the back. */
static const char *check_two_objects(float *left, float *right, double last_x_of_right) {
    const char *lefts =
        JOINED(adm_block_at(0, 1, adm_cube(-1, 1, 0)), adm_block_at(1, 1, adm_cube(-1, -1, 0)));
    const char *rights = JOINED(adm_block_at(0, 1, adm_cube(1, 1, 0)),
                                adm_block_at(1, 1, adm_cube(last_x_of_right, -1, 0)));
    const char *body = JOINED(adm_object(1, "", "", lefts), adm_object(2, "", "", rights));
    check_master(save_tracks("pair.wav", body, (float *[]){left, right}, 2, FRAMES, 24),
                 "profile=none");
    return found_rules();
}

TEST(a_mono_sound_on_a_stereo_pair_of_objects_is_a_note) {
    float *voice = dull_noise(1000, 0.2);
    assert_string_equal(check_two_objects(voice, voice, 1), "note duplicate");
    assert_mentions(found_message("duplicate"), "that pair is mono");

    assert_string_equal(check_two_objects(voice, voice, 0), "warning duplicate");
    assert_string_equal(check_two_objects(voice, scaled(voice, -1), 1), "warning duplicate");
    assert_string_equal(check_two_objects(voice, scaled(voice, 0.5), 1), "warning duplicate");
}

TEST(tracks_that_are_only_alike_are_no_copies) {
    float *tracks[24];
    for (size_t i = 0; i < 22; i++)
        tracks[i] = tone(FRAMES, 30 + (double)i, 0.02);
    tracks[22] = noise(FRAMES, 0.1);
    tracks[23] = silenced(scaled(tracks[22], 1), 1.9, 2);
    assert_string_equal(check_objects(tracks, 24, FRAMES), "");
}

TEST(a_flood_of_one_fault_is_summed_up) {
    enum { COUNT = 20, SHORT = RATE / 2 };
    float *tracks[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        tracks[i] =
            silenced(noise(SHORT, 0.02), 0.11 + 0.015 * (double)i, 0.112 + 0.015 * (double)i);
    check_objects(tracks, COUNT, SHORT);
    assert_mentions(report_form(PINNA_REPORT_JSON), "A drop-out is also found on tracks 13-20");
}

TEST(unset_modes_matter_on_tracks_that_sound) {
    check_objects((float *[]){noise(FRAMES, 0.1), NULL, noise(FRAMES, 0.1)}, 3, FRAMES);
    assert_mentions(found_message("binaural-mode"), "tracks 1, 3");

    check_master("objects.wav", "profile=broadcast");
    assert_int_equal(figure("warning_count"), 0);

    assert_int_equal(shell("pinna probe make -o set.wav --binaural-mode far").status, 0);
    check_master("set.wav", "");
    assert_null(strstr(report_form(PINNA_REPORT_JSON), "binaural-mode"));
}

RUN_TESTS(CASE(clipping_is_found_at_full_scale_and_after_a_fader),
          CASE(dither_at_16_bits_neither_hides_clipping_nor_looks_like_it),
          CASE(a_mono_sound_on_a_stereo_pair_of_objects_is_a_note),
          CASE(tones_and_square_waves_are_not_clipped), CASE(a_drop_out_is_found_wherever_it_falls),
          CASE(rests_gates_and_clicks_are_no_drop_outs),
          CASE(silence_is_told_by_where_and_how_long_it_is),
          CASE(a_silent_master_fails_under_any_profile),
          CASE(spare_tracks_are_one_note_and_a_lost_side_is_a_warning),
          CASE(an_lfe_may_have_the_treble_that_a_gentle_filter_leaves),
          CASE(sound_that_the_metadata_leaves_out_is_found),
          CASE(copies_are_found_at_any_gain_and_through_dither),
          CASE(tracks_that_are_only_alike_are_no_copies), CASE(a_flood_of_one_fault_is_summed_up),
          CASE(unset_modes_matter_on_tracks_that_sound))
