/* Timestamps that are missing or wrong, and broadcasts that change as they go. */
#include "support/films.h"

TEST(a_gap_in_the_timestamps_is_silence) {
    save_noise("in.wav", 2, 3);
    ffmpeg(
        "-i in.wav -af \"asetnsamples=480,asetpts='PTS+gte(T,2)*0.5/TB'\" -c:a pcm_f32le gap.mkv");
    stereo whole = render("in.wav", "layout=binaural");
    stereo got = render("gap.mkv", "layout=binaural");

    assert_mentions(warnings(), "its timestamps jump");
    assert_int_equal(got.frames, whole.frames + RATE / 2);
    assert_below(energy(got.ears[0] + 2 * RATE, RATE / 2), 1e-9);
    assert_below(difference_db(got.ears[0] + 5 * RATE / 2, whole.ears[0] + 2 * RATE, RATE), -100);
}

TEST(timestamps_that_jitter_or_are_wrong_do_not_chop_the_sound) {
    stereo wanted = render(save_noise("in.wav", 2, 2), "layout=binaural");
    ffmpeg(
        "-i in.wav -af \"asetnsamples=2400,asetpts='PTS+mod(N,7200)/6'\" -c:a pcm_f32le jitter.mkv "
        "-af asetnsamples=480,asetpts=3*PTS -c:a pcm_f32le wrong.mkv");

    assert_below(stereo_difference_db(render("jitter.mkv", "layout=binaural"), wanted), -100);
    assert_string_equal(warnings(), "");
    assert_below(stereo_difference_db(render("wrong.mkv", "layout=binaural"), wanted), -100);
    assert_mentions(warnings(), "its audio lasts 0.33 times as long as its timestamps say");
}

TEST(one_wrong_timestamp_costs_no_sound) {
    stereo wanted = render(save_noise("in.wav", 2, 3), "layout=binaural");
    ffmpeg(
        "-i in.wav -af \"asetnsamples=1500,asetpts='PTS+eq(N,96000)*1400'\" -c:a pcm_f32le a.mkv");

    assert_below(stereo_difference_db(render("a.mkv", "layout=binaural"), wanted), -100);
    assert_string_equal(warnings(), "");
}

/* ffmpeg rounds the length of each packet to 1/90000 s, which adds up to 10 ms in 12 s. */
TEST(a_bare_stream_at_44_1_khz_keeps_every_sample) {
    ffmpeg("-f lavfi -i anoisesrc=d=66:r=44100:a=0.1:seed=1 -ac 2 -c:a ac3 -b:a 384k a.ac3");
    const char *plain = decoded("a.ac3", 1);
    stereo wanted = render(plain, "layout=binaural");
    assert_below(stereo_difference_db(render("a.ac3", "layout=binaural"), wanted), -100);
    assert_string_equal(warnings(), "");

    /* So far in, ffmpeg seeks, and the codec's noise is another. */
    wanted = render(plain, "layout=binaural start=65");
    assert_below(stereo_difference_db(render("a.ac3", "layout=binaural start=65"), wanted), -10);
}

TEST(a_broadcast_that_starts_in_stereo_keeps_its_surround) {
    ffmpeg("-i %s -ac 2 advert.ac3 programme.ac3", save_noise("in.wav", 6, 2));
    blob advert = load_file("advert.ac3");
    blob programme = load_file("programme.ac3");
    stereo wanted = render("programme.ac3", "blend=0");

    /* ffprobe looks at the first five seconds by itself. */
    const blob broadcasts[] = {JOIN(advert, programme),
                               JOIN(advert, advert, advert, advert, programme, programme)};
    for (size_t i = 0; i < COUNT_OF(broadcasts); i++) {
        ffmpeg("-i %s -c copy a.ts", save("both.ac3", broadcasts[i]));
        assert_int_equal(open_scene("a.ts", "")->model.track_count, 6);

        stereo got = render("a.ts", "blend=0");
        assert_mentions(warnings(), "its channels or its rate change");
        assert_below(difference_db(got.ears[0] + got.frames - RATE,
                                   wanted.ears[0] + wanted.frames - RATE, RATE),
                     -6);
    }
}

TEST(a_track_that_moves_to_another_identifier_is_followed) {
    ffmpeg("-i %s -c:a ac3 first.ts -c:a ac3 -mpegts_start_pid 300 second.ts",
           save_noise("in.wav", 6, 1));
    const char *both = save("both.ts", JOIN(load_file("first.ts"), load_file("second.ts")));

    assert_near(render(both, "blend=0").frames, 2 * RATE, RATE / 10.0);
}

TEST(a_surround_track_that_starts_late_is_found) {
    ffmpeg(
        "-f lavfi -i testsrc=s=32x32:r=10:d=21 -f lavfi -i sine=d=21:r=48000 -itsoffset 20 -i %s "
        "-map 0 -map 1 -map 2 -c:v mpeg4 -c:a ac3 late.ts",
        save_noise("in.wav", 6, 1));

    assert_int_equal(open_scene("late.ts", "")->model.track_count, 6);
    assert_near(render("late.ts", "blend=0").frames, RATE, RATE / 10.0);
}

RUN_TESTS(CASE(a_gap_in_the_timestamps_is_silence),
          CASE(timestamps_that_jitter_or_are_wrong_do_not_chop_the_sound),
          CASE(one_wrong_timestamp_costs_no_sound),
          CASE(a_bare_stream_at_44_1_khz_keeps_every_sample),
          CASE(a_broadcast_that_starts_in_stereo_keeps_its_surround),
          CASE(a_track_that_moves_to_another_identifier_is_followed),
          CASE(a_surround_track_that_starts_late_is_found))
