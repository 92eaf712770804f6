/* The match in loudness. The truth is the loudness of what the device is given, or of a render. */
#include "live/asking.h"
#include "offline/loudness.h"
#include "support/heads.h"

/* The numbers of the page's choices. */
enum { LARGE_ROOM_CHOICE = 3, SPHERE = 1, AMBISONIC = 2, NO_EQ = 1 };

static double loudness_lufs(stereo heard) {
    float *frames = zeros(2 * heard.frames);
    interleave(frames, heard.ears[0], heard.ears[1], heard.frames);
    ebur128_state *meter = loudness_meter_create(heard.rate_hz);
    ebur128_add_frames_float(meter, frames, heard.frames);

    /* The histogram's own result is rounded to a tenth. */
    double lufs = 0;
    assert_int_equal(ebur128_loudness_window(meter, 400, &lufs), 0);
    ebur128_destroy(&meter);
    return lufs;
}

static double settled_lufs(live_session *session) {
    await_desk(session);
    return loudness_lufs(stepped_play(1));
}

/* Two objects, to the left and behind. `samples` are interleaved. */
static const char *save_pair(const float *samples, size_t seconds) {
    double length_s = (double)seconds;
    const char *body =
        formatted("%s%s", adm_object(1, "", "", adm_block_at(0, length_s, adm_polar(70, 0))),
                  adm_object(2, "", "", adm_block_at(0, length_s, adm_polar(180, 20))));
    return save_adm("pair.wav", body, adm_object_rows(2), samples, 2, seconds * RATE);
}

static live_session *open_noise(const char *settings) {
    return stepped_open(save_pair(noise(4 * (size_t)RATE, 0.1), 2), settings,
                        (live_options){.ui = "0", .loop = true});
}

TEST(every_sound_is_as_loud_as_the_first) {
    static const struct {
        const char *name;
        double value;
    } changes[] = {{"blend", 0.37},  {"room", LARGE_ROOM_CHOICE}, {"blend", 0.8},
                   {"hrtf", SPHERE}, {"method", AMBISONIC},       {"headphone-eq", NO_EQ}};
    save("eq.txt", blob_text("Preamp: -9 dB\nFilter 1: ON PK Fc 3000 Hz Gain 4 dB Q 1\n"));
    live_session *session = open_noise("headphone-eq=eq.txt");
    double first_lufs = settled_lufs(session);

    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        give_command(session, changes[i].name, changes[i].value);
        assert_near(settled_lufs(session), first_lufs, 0.25);
        assert_string_equal(text_at(api_state(&session->desk), "match"), "matched");
    }

    /* The trim that is shown is the one that is applied. */
    double trim_db = member_number(api_state(&session->desk), "trim_db");
    assert_above(fabs(trim_db), 3);
    give_command(session, "match", 0);
    assert_near(settled_lufs(session), first_lufs - trim_db, 0.25);
    assert_near(member_number(api_state(&session->desk), "trim_db"), 0, 0);
}

TEST(the_spectral_law_is_matched_between_its_points) {
    live_session *session = open_noise("blend-law=spectral");
    double first_lufs = settled_lufs(session);

    give_command(session, "blend", 0.4);
    assert_near(settled_lufs(session), first_lufs, 0.25);
}

/* The two slots differ by 15 dB before the match, and a tone shows any step in the level. */
TEST(the_level_does_not_move_while_slots_change) {
    enum { WINDOW_FRAMES = 240 };
    save("eq.txt", blob_text("Preamp: -15 dB\nFilter 1: ON PK Fc 9000 Hz Gain 1 dB Q 1\n"));
    const char *path =
        save_wave("tone.wav", tone(4 * (size_t)RATE, 400, 0.3), 1, 4 * (size_t)RATE, RATE);
    live_session *session = stepped_open(path, "headphone-eq=eq.txt", WITH_PAGE);
    size_t from = stepped_play(0.2).frames;

    give_command(session, "slot", 1);
    give_command(session, "headphone-eq", NO_EQ);
    for (int turn = 0; turn < 3; turn++) {
        stepped_play(0.02);
        await_desk(session);
        stepped_play(0.2);
        give_command(session, "slot", turn % 2);
    }

    stereo heard = stepped_recording();
    double first_db = db_of_power(energy(heard.ears[0] + from, WINDOW_FRAMES));
    for (size_t i = from; i + WINDOW_FRAMES <= heard.frames; i += WINDOW_FRAMES)
        assert_near(db_of_power(energy(heard.ears[0] + i, WINDOW_FRAMES)), first_db, 0.3);
    assert_near(member_number(api_sound(&session->desk), "slots.1.trim_db"), -15, 0.1);
}

static double rendered_lufs(const char *path, const char *options) {
    render(path, formatted("%s %s", toy_options(), options));
    return rendered("loudness_lufs");
}

/* Track 1 is bass throughout. Track 2 is treble, for one second in forty. The equaliser takes far
 * more from the one than from the other, so the trim shows which has been measured. */
TEST(the_trim_follows_solos_and_the_region_in_a_long_file) {
    enum { SECONDS = 40 };
    static const char equaliser[] = "headphone-eq=eq.txt";
    save("eq.txt", blob_text("Filter 1: ON HSC Fc 1500 Hz Gain -10 dB Q 0.7\n"));
    const float *bass = tone(RATE, 200, 0.1);
    const float *treble = tone(RATE, 6000, 0.1);
    float *samples = zeros(2 * (size_t)SECONDS * RATE);
    for (size_t i = 0; i < (size_t)SECONDS * RATE; i++) {
        samples[2 * i] = bass[i % RATE];
        samples[2 * i + 1] = i / RATE == 26 ? treble[i % RATE] : 0;
    }

    const char *path = save_pair(samples, SECONDS);
    const char *const parts[] = {"", "solo=2", "start=25.5 duration=2"};
    double wanted_db[COUNT_OF(parts)];
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        wanted_db[i] = rendered_lufs(path, formatted("%s %s", equaliser, parts[i])) -
                       rendered_lufs(path, parts[i]);
    assert_below(wanted_db[1], wanted_db[0] - 5);

    live_session *session = stepped_open(path, equaliser, WITH_PAGE);
    give_command(session, "headphone-eq", NO_EQ);
    await_desk(session);
    assert_near(member_number(api_state(&session->desk), "trim_db"), wanted_db[0], 0.3);

    give_track_command(session, "solo", 1, 2);
    await_desk(session);
    assert_near(member_number(api_state(&session->desk), "trim_db"), wanted_db[1], 0.3);

    give_command(session, "clear-solos", 0);
    assert_true(try_command(session, "region", "'value': [25.5, 27.5]"));
    await_desk(session);
    assert_near(member_number(api_state(&session->desk), "trim_db"), wanted_db[2], 0.3);
}

TEST(live_inputs_are_matched_on_noise_and_at_any_rate) {
    save("eq.txt", blob_text("Preamp: -6 dB\nFilter 1: ON PK Fc 9000 Hz Gain 0.1 dB Q 1\n"));
    live_session *session =
        stepped_open(NULL, "headphone-eq=eq.txt", (live_options){.inputs = "2", .ui = "0"});
    stepped_feed(tone(RATE, 400, 0.1), RATE);
    double first_lufs = settled_lufs(session);

    give_command(session, "headphone-eq", NO_EQ);
    assert_near(settled_lufs(session), first_lufs, 0.1);
    stepped_set_rate(44100);
    assert_near(settled_lufs(session), first_lufs, 0.2);
}

TEST(silence_gets_no_trim_and_says_so) {
    live_session *session = stepped_open(save_pair(NULL, 1), "", WITH_PAGE);
    give_command(session, "room", LARGE_ROOM_CHOICE);
    await_desk(session);

    assert_string_equal(text_at(api_state(&session->desk), "match"), "unmatched");
    assert_near(member_number(api_state(&session->desk), "trim_db"), 0, 0);
    assert_int_equal(session->desk.switcher.playing.room.kind, ROOM_SIMULATED);
}

TEST(a_sound_that_is_refused_leaves_the_last_one_matched) {
    live_session *session = open_noise("blend-law=spectral");
    give_command(session, "method", AMBISONIC);
    await_desk(session);

    assert_mentions(text_at(api_state(&session->desk), "refusal"), "spectral");
    assert_string_equal(text_at(api_state(&session->desk), "match"), "matched");
    assert_near(member_number(api_state(&session->desk), "chosen.method"), 0, 0);
}

RUN_TESTS(STEPPED_CASE(every_sound_is_as_loud_as_the_first),
          STEPPED_CASE(the_spectral_law_is_matched_between_its_points),
          STEPPED_CASE(the_level_does_not_move_while_slots_change),
          STEPPED_CASE(the_trim_follows_solos_and_the_region_in_a_long_file),
          STEPPED_CASE(live_inputs_are_matched_on_noise_and_at_any_rate),
          STEPPED_CASE(silence_gets_no_trim_and_says_so),
          STEPPED_CASE(a_sound_that_is_refused_leaves_the_last_one_matched))
