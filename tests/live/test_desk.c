/* The page's volume, meter, waveform and tracks, and what it says of the sound. */
#include "live/asking.h"
#include "live/measures.h"
#include "support/adm_text.h"
#include "support/heads.h"

#define PASSED_THROUGH "layout=binaural"

static double level_db(stereo heard) {
    return db_of_power(energy(heard.ears[0], heard.frames) / (double)heard.frames);
}

static const char *save_twin_tones(double hz, double peak) {
    const float *samples = tone(5 * (size_t)RATE, hz, peak);
    float *frames = zeros(10 * (size_t)RATE);
    interleave(frames, samples, samples, 5 * (size_t)RATE);
    return save_wave("tones.wav", frames, 2, 5 * (size_t)RATE, RATE);
}

/* Three objects, of which the second is on the right. */
static const char *save_trio(const float *samples, size_t frames) {
    double length_s = (double)frames / RATE;
    const char *body = "";
    for (int i = 1; i <= 3; i++)
        body = formatted(
            "%s%s", body,
            adm_object(i, "", "", adm_block_at(0, length_s, adm_polar(i == 2 ? -90 : 90, 0))));
    return save_adm("trio.wav", body, adm_object_rows(3), samples, 3, frames);
}

TEST(the_volume_falls_at_once_rises_slowly_and_never_amplifies) {
    live_session *session = stepped_open(save_twin_tones(200, 0.3), PASSED_THROUGH, WITH_PAGE);
    stepped_play(0.2);
    double full_db = level_db(stepped_play(0.2));

    give_command(session, "volume", -40);
    stepped_play(0.2);
    assert_near(level_db(stepped_play(0.2)), full_db - 40, 0.01);
    assert_near(member_number(api_state(&session->desk), "peaks_db.0"), 20 * log10(0.3), 0.3);

    give_command(session, "volume", 20);
    assert_below(level_db(stepped_play(0.25)), full_db - 30);
    stepped_play(1);
    assert_near(level_db(stepped_play(0.2)), full_db, 0.01);

    give_command(session, "volume", -1000);
    stepped_play(0.2);
    assert_below(level_db(stepped_play(0.1)), -290);
    stepped_set_rate(44100);
    assert_below(level_db(stepped_play(0.3)), -290);

    /* The file itself starts with a corner. */
    stereo heard = stepped_recording();
    assert_no_click((stereo){.ears = {heard.ears[0] + 1000}, .frames = heard.frames - 1000}, 200);
}

/* EBU Tech 3341: a tone of 1 kHz at -23 dBFS in both channels reads -23 LUFS. */
TEST(the_meter_reads_a_standard_tone_whatever_the_volume) {
    static const char *const readings[] = {"meter.momentary_lufs", "meter.short_term_lufs",
                                           "meter.integrated_lufs", "meter.highest_peaks_db.1"};
    live_session *session =
        stepped_open(save_twin_tones(1000, gain_of_db(-23)), PASSED_THROUGH, WITH_PAGE);
    give_command(session, "volume", -10);
    stepped_play(3.5);
    for (size_t i = 0; i < COUNT_OF(readings); i++)
        assert_near(member_number(api_state(&session->desk), readings[i]), -23, 0.11);

    give_command(session, "pause", 1);
    stepped_play(1);
    assert_string_equal(text_at(api_state(&session->desk), readings[0]), "null");
    assert_near(member_number(api_state(&session->desk), readings[2]), -23, 0.3);

    give_command(session, "reset-meter", 0);
    stepped_play(0.1);
    assert_string_equal(text_at(api_state(&session->desk), readings[2]), "null");
    assert_near(member_number(api_state(&session->desk), readings[3]), -90, 0);
}

/* Track 1 sounds in the first half. Track 2 has one sample, the file's last. Track 3 has dither. */
TEST(the_survey_draws_the_file_and_finds_its_silent_tracks) {
    enum { FRAMES = 23 * RATE + 1 };
    float *samples = zeros(3 * (size_t)FRAMES);
    for (size_t i = 0; i < FRAMES; i++) {
        float level = i < FRAMES / 4 ? 0.4F : 0.1F;
        samples[3 * i] = i < FRAMES / 2 ? level : 0;
        samples[3 * i + 2] = i % 2 ? 0x1p-16F : 0;
    }
    samples[3 * FRAMES - 2] = 0.001F;

    live_session *session = stepped_open(save_trio(samples, FRAMES), "", WITH_PAGE);
    const desk *target = &session->desk;
    await_desk(session);
    assert_string_equal(text_at(api_state(target), "tracks.0.silent"), "false");
    assert_string_equal(text_at(api_state(target), "tracks.1.silent"), "false");
    assert_string_equal(text_at(api_state(target), "tracks.2.silent"), "true");

    assert_near(member_number(api_waveform(target), "all.100"), 1000, 1);
    assert_near(member_number(api_waveform(target), "heard.510"), 250, 1);
    assert_near(member_number(api_waveform(target), "all.513"), 0, 1);

    give_track_command(session, "mute", 1, 1);
    assert_near(member_number(api_waveform(target), "all.100"), 1000, 1);
    assert_near(member_number(api_waveform(target), "heard.100"), 0, 1);
}

TEST(a_file_that_needs_a_decoder_is_surveyed_beside_its_playing) {
    if (shell("command -v ffmpeg").status)
        skip();
    shell("ffmpeg -y -i %s tones.flac", save_twin_tones(400, 0.3));

    live_session *session = stepped_open("tones.flac", PASSED_THROUGH, WITH_PAGE);
    stepped_play(0.5);
    await_desk(session);
    assert_above(member_number(api_waveform(&session->desk), "all.1000"), 900);
    assert_true(is_tone_of(stepped_play(0.2), 400));
}

TEST(a_live_input_is_silent_until_it_has_sounded) {
    live_session *session = stepped_open(NULL, "", (live_options){.inputs = "1", .ui = "0"});
    stepped_play(0.05);
    assert_string_equal(text_at(api_state(&session->desk), "tracks.0.silent"), "true");

    stepped_feed(tone(RATE, 400, 0.01), RATE);
    stepped_play(0.05);
    assert_string_equal(text_at(api_state(&session->desk), "tracks.0.silent"), "false");
    assert_string_equal(text_at(api_waveform(&session->desk), "stage"), "none");
    assert_string_equal(text_at(api_sound(&session->desk), "render_options"), "null");
}

TEST(the_command_line_s_solos_and_mutes_are_the_desk_s) {
    const char *path = save_trio(noise(9 * (size_t)RATE, 0.1), 3 * (size_t)RATE);
    live_session *session = stepped_open(path, "solo=2-3 mute=3", WITH_PAGE);
    assert_string_equal(text_at(api_state(&session->desk), "tracks.1.solo"), "true");
    assert_near(balance_db(stepped_play(0.2)), toy_side_db(-90), 0.5);

    /* A new engine must not bring them back. */
    give_command(session, "clear-solos", 0);
    give_track_command(session, "mute", 1, 2);
    give_track_command(session, "mode", PINNA_MODE_NEAR, 1);
    await_desk(session);
    stepped_play(0.2);
    assert_near(balance_db(stepped_play(0.2)), toy_side_db(90), 0.5);
}

TEST(the_options_render_what_is_heard) {
    const char *path = save_trio(noise(6 * (size_t)RATE, 0.1), 2 * (size_t)RATE);
    live_session *session =
        stepped_open(path, "track-mode=3=far", (live_options){.ui = "0", .paused = true});
    give_command(session, "blend", 0.6);
    give_track_command(session, "mode", PINNA_MODE_OFF, 2);
    give_track_command(session, "mute", 1, 1);
    assert_true(try_command(session, "head", "'value': [30, 0, 0]"));
    await_desk(session);
    stepped_play(0.2);
    give_command(session, "pause", 0);
    stereo heard = stepped_play(1);

    const char *options = text_at(api_sound(&session->desk), "render_options");
    assert_mentions(options, "--track-mode 2=off,3=far");
    assert_int_equal(shell("pinna render %s -o again.wav --format f32 %s", path, options).status,
                     0);
    stereo wanted = read_stereo("again.wav");
    const float *late = heard.ears[0] + RATE / 4 + stepped_delay_frames();
    assert_below(difference_db(late, wanted.ears[0] + RATE / 4, RATE / 2), -55);

    assert_true(try_command(session, "region", "'value': [0.5, 1.25]"));
    options = text_at(api_sound(&session->desk), "render_options");
    assert_mentions(options, "--start 0.5 --duration 0.75");
    assert_mentions(options, "--blend 0.6 ");

    assert_string_equal(text_at(api_scene(&session->desk), "tracks.1.binaural_mode"), "off");
    assert_false(try_command(session, "mode", "'value': 5, 'track': 1"));
    assert_false(try_command(session, "mode", "'value': 1, 'track': 4"));
}

TEST(a_control_with_no_effect_says_why) {
    live_session *session = stepped_open(save_trio(NULL, RATE), "", WITH_PAGE);
    assert_string_equal(text_at(api_sound(&session->desk), "idle.hrtf"), "absent");
    assert_mentions(text_at(api_sound(&session->desk), "idle.track-mode"), "unless a room");

    give_command(session, "blend", 0);
    assert_string_equal(text_at(api_sound(&session->desk), "idle.hrtf"), "with blend 0");
    assert_string_equal(text_at(api_sound(&session->desk), "idle.blend"), "absent");
    stepped_close(NULL);

    session = stepped_open(save_twin_tones(400, 0.1), PASSED_THROUGH, WITH_PAGE);
    assert_mentions(text_at(api_sound(&session->desk), "idle.yaw"), "binaural already");
}

/* Two tracks, which a matrix sums into the left ear. */
static const char *save_matrix(void) {
    const char *block = adm_block(JOINED(xml_tag("outputChannelFormatIDRef", "", "AC_00050001"),
                                         xml_tag("coefficient", "", "AC_00010001"),
                                         xml_tag("coefficient", "", "AC_00010002")));
    const char *body = JOINED(adm_object_of_tracks(2, adm_ref("PackFormat", "AP_00021001")),
                              adm_pack("AP_00021001", adm_ref("ChannelFormat", "AC_00021001")),
                              adm_channel("AC_00021001", "", block));
    return save_adm("matrix.wav", body, adm_rows("AC_00010001 AC_00010002"),
                    noise(4 * (size_t)RATE, 0.1), 2, 2 * (size_t)RATE);
}

TEST(tracks_that_a_matrix_mixes_are_muted_together) {
    live_session *session = stepped_open(save_matrix(), "", WITH_PAGE);
    assert_above(level_db(stepped_play(0.2)), -40);

    give_track_command(session, "mute", 1, 2);
    stepped_play(0.2);
    assert_below(level_db(stepped_play(0.1)), -120);
    assert_string_equal(text_at(api_state(&session->desk), "tracks.0.mute"), "true");

    assert_mentions(refusal("matrix.wav", "mute=2"), "a matrix decodes tracks 1 and 2 together");
}

RUN_TESTS(STEPPED_CASE(tracks_that_a_matrix_mixes_are_muted_together),
          STEPPED_CASE(the_volume_falls_at_once_rises_slowly_and_never_amplifies),
          STEPPED_CASE(the_meter_reads_a_standard_tone_whatever_the_volume),
          STEPPED_CASE(the_survey_draws_the_file_and_finds_its_silent_tracks),
          STEPPED_CASE(a_file_that_needs_a_decoder_is_surveyed_beside_its_playing),
          STEPPED_CASE(a_live_input_is_silent_until_it_has_sounded),
          STEPPED_CASE(the_command_line_s_solos_and_mutes_are_the_desk_s),
          STEPPED_CASE(the_options_render_what_is_heard),
          STEPPED_CASE(a_control_with_no_effect_says_why))
