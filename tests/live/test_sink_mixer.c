/* What a sink asks of the mixer: its volume, its rest in silence, and idleness. The device is
 * stepped, so that every sample can be trusted. */
#include "live/asking.h"
#include "live/measures.h"

#define TONE_HZ 200.0
#define ROOM "layout=mono room=5x4x3@0.3"

static live_session *open_like_a_sink(const char *settings) {
    live_session *session = stepped_open(NULL, settings, (live_options){.inputs = "1", .ui = "0"});
    session->mixer.rests_in_silence = true;
    return session;
}

static double level_db(stereo heard) {
    return db_of_power(energy(heard.ears[0], heard.frames) / (double)heard.frames);
}

static bool is_silent(stereo heard) {
    return energy(heard.ears[0], heard.frames) + energy(heard.ears[1], heard.frames) == 0;
}

/* 0.2 s are a whole number of both the tone's cycles and the periods. */
TEST(the_volume_glides_to_its_factor) {
    static const float gains[] = {0.125F, 2, 0.001F, 1};
    live_session *session = open_like_a_sink("");
    stepped_feed(tone(RATE, TONE_HZ, 0.2), RATE);
    stepped_play(0.2);
    double full_db = level_db(stepped_play(0.2));

    for (size_t i = 0; i < COUNT_OF(gains); i++) {
        atomic_store(&session->output->gain, gains[i]);
        stepped_play(0.2);
        assert_near(level_db(stepped_play(0.2)), full_db + 20 * log10f(gains[i]), 0.01);
    }

    /* The mute comes at a crest, where a step would be largest. */
    stepped_play(0.016);
    atomic_store(&session->output->gain, 0);
    stepped_play(0.2);
    assert_true(is_silent(stepped_play(0.1)));
    assert_no_click(stepped_recording(), TONE_HZ);
}

TEST(a_muted_sink_starts_silent_and_can_change_its_rate) {
    live_session *session = open_like_a_sink(ROOM);
    atomic_store(&session->output->gain, 0);
    stepped_feed(noise(RATE, 0.2), RATE);
    stepped_play(0.1);
    stepped_set_rate(44100);
    stepped_play(0.1);

    assert_int_equal(session->mixer.rate_hz, 44100);
    assert_true(is_silent(stepped_recording()));
}

/* Two bursts, with a silence between that is far longer than the room's decay. */
static stereo play_bursts(bool rests, unsigned long long *blocks) {
    static float *bursts;
    if (!bursts) {
        bursts = zeros(2 * RATE);
        memcpy(bursts + 1000, noise(2000, 0.2), 2000 * sizeof(float));
    }

    live_session *session = open_like_a_sink(ROOM);
    session->mixer.rests_in_silence = rests;
    stepped_feed(bursts, 2 * RATE);
    stereo heard = stepped_play(3);
    *blocks = atomic_load(&session->mixer.blocks);

    float *left = zeros(heard.frames);
    memcpy(left, heard.ears[0], heard.frames * sizeof(float));
    stepped_close(NULL);
    return (stereo){.ears = {left}, .frames = heard.frames};
}

TEST(resting_in_silence_saves_blocks_and_cuts_nothing_off) {
    unsigned long long all_blocks = 0;
    unsigned long long blocks = 0;
    stereo wanted = play_bursts(false, &all_blocks);
    stereo heard = play_bursts(true, &blocks);

    assert_below(difference_db(heard.ears[0], wanted.ears[0], heard.frames), -100);
    assert_below((double)blocks, 0.8 * (double)all_blocks);
}

TEST(a_resting_sink_switches_and_changes_its_rate) {
    live_session *session = open_like_a_sink("");
    stepped_play(1.5);
    assert_true(session->mixer.is_resting);

    assert_true(live_command(session, "method", 1));
    await_desk(session);
    stepped_play(0.01);
    assert_false(switcher_is_busy(&session->desk.switcher));

    stepped_set_rate(44100);
    stepped_play(0.1);
    assert_int_equal(session->mixer.rate_hz, 44100);
}

TEST(the_next_sound_has_none_of_the_last_one_s_room) {
    live_session *session = open_like_a_sink(ROOM);
    stepped_feed(noise(RATE, 0.2), RATE);
    assert_false(is_silent(stepped_play(0.2)));

    diag log = {0};
    session->output->is_idle = true;
    assert_true(session_follow_device(session, &log));
    session->output->is_idle = false;

    stepped_feed(zeros(RATE), RATE);
    session->mixer.rests_in_silence = false;
    assert_true(is_silent(stepped_play(0.1)));
}

RUN_TESTS(STEPPED_CASE(the_volume_glides_to_its_factor),
          STEPPED_CASE(a_muted_sink_starts_silent_and_can_change_its_rate),
          STEPPED_CASE(resting_in_silence_saves_blocks_and_cuts_nothing_off),
          STEPPED_CASE(a_resting_sink_switches_and_changes_its_rate),
          STEPPED_CASE(the_next_sound_has_none_of_the_last_one_s_room))
