/* Solos, mutes and the modes of single tracks, against files that have only those tracks. */
#include "pinna/player.h"
#include "support/adm_text.h"
#include "support/heads.h"
#include "support/product.h"

enum { TRACKS = 3, FRAMES = RATE / 4 };

static const float *three_noises(void) {
    static const float *samples;
    if (!samples)
        samples = noise((size_t)TRACKS * FRAMES, 0.1);
    return samples;
}

/* Three objects, with silence in each track whose letter in `kept` is a space. */
static const char *save_mix(const char *path, const char *kept) {
    float *samples = zeros((size_t)TRACKS * FRAMES);
    for (size_t i = 0; i < (size_t)TRACKS * FRAMES; i++)
        samples[i] = kept[i % TRACKS] == ' ' ? 0 : three_noises()[i];

    const char *body = "";
    for (int n = 1; n <= TRACKS; n++)
        body = JOINED(body, adm_object(n, "", "", adm_block(adm_polar(70 * n, 10))));
    return save_adm(path, body, adm_object_rows(TRACKS), samples, TRACKS, FRAMES);
}

static stereo render_with(const char *path, const char *options) {
    return render(path, formatted("%s room=modes %s", toy_options(), options));
}

static stereo sum_of(stereo first, stereo second) {
    stereo sum = {{zeros(FRAMES), zeros(FRAMES)}, FRAMES};
    for (size_t ear = 0; ear < 2; ear++)
        for (size_t i = 0; i < FRAMES; i++)
            sum.ears[ear][i] = first.ears[ear][i] + second.ears[ear][i];
    return sum;
}

TEST(a_solo_or_a_mute_sounds_as_the_file_would_without_the_other_tracks) {
    static const char *const cases[][2] = {{"solo=2", " x "},
                                           {"mute=2", "x x"},
                                           {"solo=1-2", "xx "},
                                           {"solo=1,3 mute=3", "x  "},
                                           {"solo=none mute=none", "xxx"}};
    save_mix("whole.wav", "xxx");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        stereo wanted = render_with(save_mix("part.wav", cases[i][1]), "");
        assert_below(stereo_difference_db(render_with("whole.wav", cases[i][0]), wanted), -120);
        assert_string_equal(warnings(), "");
    }
}

TEST(a_track_s_mode_replaces_that_of_all_tracks_for_it_alone) {
    static const char *const cases[][3] = {
        {"track-mode=2=near", "binaural-mode=near", ""},
        {"track-mode=2=off", "binaural-mode=off", ""},
        {"binaural-mode=off track-mode=2=far", "binaural-mode=far", "binaural-mode=off"},
        {"track-mode=1-3=far,2=near", "binaural-mode=near", "binaural-mode=far"}};
    save_mix("whole.wav", "xxx");
    save_mix("second.wav", " x ");
    save_mix("others.wav", "x x");

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        stereo wanted =
            sum_of(render_with("second.wav", cases[i][1]), render_with("others.wav", cases[i][2]));
        assert_below(stereo_difference_db(render_with("whole.wav", cases[i][0]), wanted), -100);
        assert_string_equal(warnings(), "");
    }
}

TEST(a_player_takes_them_as_a_render_does) {
    const char *options = "solo=1,3 track-mode=3=off block=128";
    stereo wanted = render_with(save_mix("whole.wav", "xxx"), options);

    pinna_scene *input = open_scene("whole.wav", "");
    pinna_player *player = NULL;
    const pinna_settings *settings =
        settings_of(formatted("%s room=modes %s", toy_options(), options));
    assert_int_equal(pinna_player_open(input, settings, &player, NULL), PINNA_OK);

    stereo got = {{zeros(FRAMES), zeros(FRAMES)}, FRAMES};
    size_t frames = 0;
    pinna_player_read(player, 0, got.ears[0], got.ears[1], FRAMES, &frames, NULL);
    assert_below(stereo_difference_db(got, wanted), -100);
    pinna_player_close(player);
}

TEST(an_engine_s_sources_are_its_tracks) {
    pinna_engine *engine = NULL;
    pinna_error error;
    const char *options = formatted("%s mute=2", toy_options());
    assert_int_equal(pinna_engine_create(RATE, 2, settings_of(options), &engine, NULL), PINNA_OK);

    const float *inputs[] = {zeros(FRAMES), noise(FRAMES, 0.1)};
    float *ears[] = {zeros(FRAMES), zeros(FRAMES)};
    pinna_engine_process(engine, inputs, ears[0], ears[1], FRAMES);
    assert_true(energy(ears[0], FRAMES) == 0);
    inputs[0] = inputs[1];
    pinna_engine_process(engine, inputs, ears[0], ears[1], FRAMES);
    assert_above(energy(ears[0], FRAMES), 1);
    pinna_engine_destroy(engine);

    assert_int_not_equal(pinna_engine_create(RATE, 1, settings_of(options), &engine, &error),
                         PINNA_OK);
    assert_mentions(error.message, "names track 2, and the last track is 1");
}

TEST(what_cannot_be_done_is_said) {
    save_mix("whole.wav", "xxx");
    assert_mentions(refusal("whole.wav", "blend=0 solo=2-4"), "track 4, and the last track is 3");
    assert_mentions(refusal("whole.wav", "track-mode=9=off"), "names track 9");

    render_with("whole.wav", "solo=1 mute=1");
    assert_mentions(warnings(), "leave no track to be heard");
    render_with("whole.wav", "room=off track-mode=1=far");
    assert_mentions(warnings(), "--track-mode has no effect between near, mid and far");
    render_with(save_wave("six.wav", noise(600, 0.1), 6, 100, RATE), "track-mode=3-4=far");
    assert_mentions(warnings(), "no effect on track 4: only objects and speakers");

    static const char *const wrong[] = {
        "--solo 0",       "--solo 3-1",           "--mute kick",
        "--track-mode 3", "--track-mode 3=close", "--track-mode 3=near,"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(shell("pinna render whole.wav %s", wrong[i]).status, 2);
}

TEST(the_summary_names_them_and_a_settings_file_cannot_hide_them) {
    save_mix("whole.wav", "xxx");
    outcome run = shell("pinna render whole.wav --hrtf sphere --solo 1,2 --track-mode 2=off");
    assert_mentions(run.out, "tracks 1-2 soloed, track 2 in mode off");

    run = shell("echo 'mute = 3' >mine.conf; pinna render whole.wav --settings mine.conf");
    assert_mentions(run.err, "line 1: it is for every file, and \"mute\" names the tracks of one");
    assert_int_equal(run.status, 1);

    run = shell("pinna export -o ears.wav --hrtf sphere --room off --solo 1");
    assert_mentions(run.err, "--solo has no effect on an export");
    assert_null(strstr(run.out, "soloed"));
}

RUN_TESTS(CASE(a_solo_or_a_mute_sounds_as_the_file_would_without_the_other_tracks),
          CASE(a_track_s_mode_replaces_that_of_all_tracks_for_it_alone),
          CASE(a_player_takes_them_as_a_render_does), CASE(an_engine_s_sources_are_its_tracks),
          CASE(what_cannot_be_done_is_said),
          CASE(the_summary_names_them_and_a_settings_file_cannot_hide_them))
