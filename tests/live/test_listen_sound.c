/* What a listening test plays. The booth is called a period at a time, with no device. */
#include "live/listen/anchor.h"
#include "live/listen/booth.h"
#include "live/listen/preparer.h"
#include "live/listen/survey.h"
#include "live/listening.h"
#include "live/measures.h"
#include "platform/clock.h"
#include "support/heads.h"

enum { PERIOD_FRAMES = 100, SECOND = RATE };

static workshop maker;
static stimulus_set *set;
static booth speaker;
static warning_list told;

static int close_test(void **state) {
    (void)state;
    stimulus_set_destroy(set);
    workshop_close(&maker);
    set = NULL;
    maker = (workshop){0};
    return 0;
}
#define SOUND_CASE(name) cmocka_unit_test_teardown(name, close_test)

/* Makes the first panel ready to play. Returns the error, or "". */
static const char *try_test(const char *design, const char *lines) {
    close_test(NULL);
    test_plan *plan = read_plan(save_test(design, lines));
    pinna_error error = {0};
    told.count = 0;
    diag log = {.error = &error, .warnings = &told};
    maker = (workshop){.plan = plan, .base = settings_or_defaults(NULL), .rate_hz = RATE};

    uint64_t mark = 0;
    survey_findings findings;
    if (survey_recipes(plan, maker.base, &mark, &log) &&
        survey_sounds(&findings, plan, &maker, &log))
        set = workshop_make(&maker, 0, &log);

    speaker = (booth){0};
    assert_true(booth_init(&speaker, &test_pool, RATE));
    booth_set_gain(&speaker, 1);
    return formatted("%s", error.message);
}

/* The warning of a heavy load depends on the machine, and is left out. */
static const char *told_lines(void) {
    const char *lines = "";
    for (size_t i = 0; i < told.count; i++)
        if (!strstr(told.lines[i], "of a core"))
            lines = formatted("%s%s\n", lines, told.lines[i]);
    return lines;
}

static void open_test(const char *design, const char *lines) {
    assert_string_equal(try_test(design, lines), "");
}

static stereo silence(size_t frames) {
    return (stereo){.ears = {zeros(frames), zeros(frames)}, .frames = frames, .rate_hz = RATE};
}

static stereo part_of(stereo whole, size_t first, size_t frames) {
    return (stereo){
        .ears = {whole.ears[0] + first, whole.ears[1] + first}, .frames = frames, .rate_hz = RATE};
}

static stereo play_into(stereo heard) {
    for (size_t done = 0; done < heard.frames; done += PERIOD_FRAMES) {
        device_period period = {.ears = {heard.ears[0] + done, heard.ears[1] + done},
                                .frames = MIN(PERIOD_FRAMES, heard.frames - done),
                                .rate_hz = RATE};
        booth_process(&speaker, &period);
    }
    return heard;
}

static void start(size_t index, bool loops) {
    booth_stop(&speaker);
    play_into(silence(SECOND / 50));
    assert_true(booth_has_obeyed(&speaker));
    booth_start(
        &speaker,
        (booth_order){.set = set, .stimulus = index, .span = {.end = set->frames, .loops = loops}});
}

static stereo play_once(size_t index, size_t frames) {
    start(index, false);
    return play_into(silence(frames));
}

static size_t peak_frame(stereo heard) {
    size_t peak = 0;
    for (size_t i = 0; i < heard.frames; i++)
        if (fabsf(heard.ears[0][i]) > fabsf(heard.ears[0][peak]))
            peak = i;
    return peak;
}

/* How much of `wanted` the left ear lacks, in dB, once delay and gain are taken out. */
static double mismatch_db(stereo heard, stereo wanted) {
    size_t lag = delay_between(wanted.ears[0] + 1000, heard.ears[0] + 1000, 2048);
    size_t frames = MIN(heard.frames - lag, wanted.frames) - 2000;
    const float *got = heard.ears[0] + 1000 + lag;
    float *scaled = zeros(frames);

    double gain = sqrt(energy(wanted.ears[0] + 1000, frames) / energy(got, frames));
    for (size_t i = 0; i < frames; i++)
        scaled[i] = (float)gain * got[i];
    return difference_db(scaled, wanted.ears[0] + 1000, frames);
}

TEST(the_anchors_keep_within_the_recommendation_at_every_rate) {
    static const int rates_hz[] = {32000, 44100, 48000, 96000, 192000};

    for (size_t i = 0; i < 2 * COUNT_OF(rates_hz); i++) {
        int rate_hz = rates_hz[i / 2];
        double scale = i % 2 == 0 ? 1 : 2;
        anchor_filter filter = anchor_design(&test_pool, 3500 * scale, rate_hz);

        for (int hz = 0; hz * scale < rate_hz / 2.0; hz += hz < 6000 ? 25 : 475) {
            double level_db = level_db_at(filter.taps, filter.count, hz * scale, rate_hz);
            if (hz <= 3500)
                assert_near(level_db, 0, 0.1);
            else if (hz >= 4000)
                assert_below(level_db, hz >= 4500 ? -50 : -25);
        }
    }
}

TEST(a_condition_sounds_as_its_settings_render) {
    save_wave("x.wav", noise(SECOND, 0.2), 1, SECOND, RATE);
    open_test("mushra", "yaw = 15\nroll = 10\nstart = 0.25\nduration = 0.5\n[reference]\n"
                        "[condition a]\nmethod = speakers\ncompensation = none\n"
                        "[item x]\nfile = x.wav\nposition = 50,20\n");

    const char *shared =
        formatted("%s yaw=15 roll=10 position=50,20 start=0.25 duration=0.5", toy_options());
    stereo direct = render("x.wav", shared);
    stereo virtual = render("x.wav", formatted("%s method=speakers compensation=none", shared));
    assert_below(mismatch_db(play_once(0, SECOND / 2), direct), -80);
    assert_below(mismatch_db(play_once(1, SECOND / 2), virtual), -80);
    assert_above(mismatch_db(play_once(1, SECOND / 2), direct), -30);
}

TEST(a_click_comes_at_the_same_frame_in_every_condition) {
    float *click = zeros(SECOND / 2);
    click[3000] = 0.9F;
    save_wave("x.wav", click, 1, SECOND / 2, RATE);
    save_stereo("ready.wav",
                (stereo){.ears = {click, click}, .frames = SECOND / 2, .rate_hz = RATE});
    open_test("mushra", "[reference]\n[condition speakers]\nmethod = speakers\nblock = 200\n"
                        "[condition ready]\nbinaural = ready.wav\n[condition panned]\nblend = 0\n"
                        "[item x]\nfile = x.wav\n");

    booth_set_gain(&speaker, 0.01);
    size_t reference_frame = peak_frame(play_once(0, SECOND / 4));
    for (size_t i = 1; i < set->count; i++)
        assert_near(peak_frame(play_once(i, SECOND / 4)), reference_frame, 2);
    assert_int_equal(set->count, 6);
}

/* By BS.1770, a 997 Hz tone at full scale in one channel is -3.01 LUFS. */
TEST(all_are_equally_loud_but_for_a_stated_gain) {
    save_tone("x.wav", 997, 1);
    save_stereo("ready.wav",
                (stereo){.ears = {tone(44100, 997.0 * RATE / 44100, 0.01), zeros(44100)},
                         .frames = 44100,
                         .rate_hz = 44100});
    open_test("mushra",
              "[reference]\n[condition side]\nyaw = 80\n[condition ready]\n"
              "binaural = ready.wav\n[condition soft]\ngain = -6\n[item x]\nfile = x.wav\n");

    for (size_t i = 0; i < set->count; i++) {
        stereo heard = part_of(play_once(i, SECOND / 2), SECOND / 4, SECOND / 4);
        double power = (energy(heard.ears[0], heard.frames) + energy(heard.ears[1], heard.frames)) /
                       (double)heard.frames;
        assert_near(db_of_power(power), i == 3 ? -29 : -23, 0.15);
    }
    assert_string_equal(told_lines(), "");
}

TEST(a_switch_fades_through_silence_and_keeps_the_position) {
    save_tone("x.wav", 1000, 0.5);
    open_test("mushra", "[reference]\n[condition a]\nyaw = 70\n[item x]\nfile = x.wav\n");
    start(1, true);
    stereo unswitched = play_into(silence(SECOND));

    start(0, true);
    stereo heard = silence(SECOND);
    play_into(part_of(heard, 0, 10000));
    booth_switch(&speaker, 0);
    play_into(part_of(heard, 10000, 10000));
    booth_switch(&speaker, 1);
    play_into(part_of(heard, 20000, SECOND - 20000));

    assert_no_click(heard, 1000);
    assert_below(
        stereo_difference_db(part_of(heard, 21000, 27000), part_of(unswitched, 21000, 27000)),
        -100);

    /* The first switch was between two buttons of the reference, and dips like any other. */
    size_t dip =
        (size_t)(STIMULUS_FADE_S * RATE) + limiter_latency_frames(RATE, LIMITER_LIVE_ATTACK_S);
    double steady = energy(heard.ears[0] + 5000, 48);
    assert_below(energy(heard.ears[0] + 10000 + dip - 24, 48), steady / 1000);
    assert_below(energy(heard.ears[0] + 20000 + dip - 24, 48), steady / 1000);
}

TEST(a_first_level_is_quiet_and_rises_slowly) {
    save_tone("x.wav", 1000, 1);
    open_test("mushra", "[reference]\n[condition a]\n[item x]\nfile = x.wav\n");
    double full = energy(play_once(0, SECOND / 2).ears[0] + 4800, 480);

    booth_start(&speaker, (booth_order){.set = set, .first_gain = 0.1F});
    stereo heard = play_into(silence(SECOND));
    assert_near(db_of_power(energy(heard.ears[0] + 4800, 480) / full), -18.5, 0.3);
    assert_near(db_of_power(energy(heard.ears[0] + 43200, 480) / full), -6.5, 0.3);
}

/* The toy head is measured at 90 degrees, and nowhere else within 10 degrees of it. */
TEST(the_nearest_reference_takes_a_measurement_as_it_is) {
    open_test("mushra",
              "sound = noise\nduration = 0.2\nposition = 90,0\n[reference]\n"
              "[condition near]\nyaw = 3\nresponses = nearest\n[condition mixed]\nyaw = 3\n"
              "[item x]\n");

    stereo measured = play_once(0, SECOND / 5);
    assert_below(stereo_difference_db(play_once(1, SECOND / 5), measured), -100);
    assert_above(stereo_difference_db(play_once(2, SECOND / 5), measured), -40);
}

TEST(a_tracker_turns_the_head_within_its_pose_unless_tracking_is_off) {
    open_test("mushra", "sound = noise\nduration = 0.3\nyaw = 20\n[reference]\n"
                        "[condition still]\ntracking = off\n[item x]\n");
    stimulus_set_turn_head(set, rotation_of_head(40, 0, 0), (vec3){0}, 0);

    assert_near(balance_db(play_once(0, SECOND / 5)), toy_side_db(-60), 0.4);
    assert_near(balance_db(play_once(1, SECOND / 5)), toy_side_db(-20), 0.4);
}

TEST(a_ring_sounds_as_a_recording_of_it_would) {
    save_wave("x.wav", noise(SECOND / 2, 0.1), 1, SECOND / 2, RATE);
    assert_int_equal(shell("pinna mtb simulate x.wav --position 40,0 --microphones 5 --room off "
                           "--format f32 -o ring.wav")
                         .status,
                     0);
    stereo recorded = render("ring.wav", "yaw=25 mtb-method=linear");

    open_test("saqi", "file = x.wav\nposition = 40,0\nyaw = 25\n[reference]\n[condition a]\n"
                      "ring = 5\nmtb-method = linear\n");
    assert_below(mismatch_db(play_once(1, SECOND / 2), recorded), -30);
    assert_above(mismatch_db(play_once(0, SECOND / 2), recorded), -10);
}

TEST(each_sound_fills_a_layout_and_has_treble_for_the_anchors_to_take) {
    static const char *const sounds[] = {"noise",  "bursts", "rain",  "drums",
                                         "plucks", "bells",  "reeds", "voice"};

    for (size_t i = 0; i < COUNT_OF(sounds); i++) {
        open_test("mushra", formatted("anchors = mid\nlayout = 5.1\nduration = 0.9\n[reference]\n"
                                      "[condition a]\nsound = %s 2\n[item x]\nsound = %s\n",
                                      sounds[i], sounds[i]));
        const clip *audio = set->stimuli[0].audio;
        assert_near(energy(clip_row(audio, 3), audio->frames), 0, 0);

        stereo whole = play_once(0, SECOND);
        assert_above(stereo_difference_db(play_once(1, SECOND), whole), -3);
        assert_above(stereo_difference_db(play_once(2, SECOND), whole), -35);
    }
}

TEST(a_sound_that_cannot_be_played_is_found_beforehand) {
    const char *head = "[reference]\n[condition a]\n[item good]\nsound = noise\nduration = 0.1\n";
    save_wave("silent.wav", zeros(4800), 1, 4800, RATE);
    save_wave("two.wav", noise(9600, 0.1), 2, 4800, RATE);
    save_wave("nan.wav", (float[]){0, NAN, 0}, 1, 3, RATE);

    assert_mentions(try_test("mushra", formatted("%s[item x]\nfile = silent.wav", head)),
                    "line 6: [reference] with [item x]: it is silent");
    assert_mentions(try_test("mushra", formatted("%s[item x]\nfile = nan.wav", head)), "NaN");
    assert_mentions(try_test("mushra", formatted("%s[item x]\nfile = test.conf", head)),
                    "[item x]: test.conf: ");
    assert_mentions(try_test("mushra", formatted("%s[condition b]\nhrtf = two.wav", head)),
                    "line 11: [condition b] with [item good]: two.wav: ");
    assert_mentions(try_test("mushra", formatted("%s[item x]\nsound = rain\nduration = 500", head)),
                    "can have 120 s");
    assert_mentions(
        try_test("mushra", formatted("loudness = -14\n%s[item x]\nsound = drums", head)),
        "line 6: the sounds' peaks allow a \"loudness\" of");
    assert_mentions(
        try_test("plausibility", "[item x]\nfile = two.wav\n[loudspeaker 1]\nport = none"),
        "a loudspeaker plays a mono sound");

    open_test("mushra", formatted("%s[condition b]\ncompensation = none", head));
    assert_mentions(told_lines(), "under line 11: \"compensation\" has no effect");

    assert_mentions(try_test("localisation", "directions = 0,0\nlayout = stereo\n[condition a]"),
                    "the direction 0,0: \"position\" is for a mono file");
    open_test("localisation", "directions = 0,0\npitch = 0\n[condition a]\nyaw = 30");
    assert_mentions(told_lines(), "line 9: \"yaw\" moves each sound away from its target");
    assert_null(strstr(told_lines(), "pitch"));
}

TEST(a_file_that_changes_during_the_test_is_not_played) {
    save_tone("x.wav", 1000, 0.1);
    open_test("mushra", "[reference]\n[condition a]\n[item x]\nfile = x.wav\n");
    save_tone("x.wav", 500, 0.1);

    pinna_error error;
    assert_null(workshop_make(&maker, 0, &(diag){.error = &error}));
    assert_mentions(error.message, "has changed since the test was started");
}

/* Only the earliest time is tested, which a busy machine cannot spoil. */
TEST(a_quick_trial_is_not_ready_sooner_than_the_slowest) {
    open_test("localisation", "directions = 0,0\nduration = 0.05\n[condition a]\n");
    preparer next;
    preparer_init(&next, &maker, 0.2);
    next.wanted_panel = 0;

    double began_s = clock_now_s();
    stimulus_set *taken = NULL;
    while (!taken && !next.has_failed) {
        preparer_poll(&next, &(diag){0});
        taken = preparer_take(&next);
        clock_sleep_s(0.002);
    }

    assert_above(clock_now_s() - began_s, 0.3);
    assert_non_null(taken);
    stimulus_set_destroy(taken);
    preparer_close(&next);
}

RUN_TESTS(CASE(the_anchors_keep_within_the_recommendation_at_every_rate),
          SOUND_CASE(a_condition_sounds_as_its_settings_render),
          SOUND_CASE(a_click_comes_at_the_same_frame_in_every_condition),
          SOUND_CASE(all_are_equally_loud_but_for_a_stated_gain),
          SOUND_CASE(a_switch_fades_through_silence_and_keeps_the_position),
          SOUND_CASE(a_first_level_is_quiet_and_rises_slowly),
          SOUND_CASE(the_nearest_reference_takes_a_measurement_as_it_is),
          SOUND_CASE(a_tracker_turns_the_head_within_its_pose_unless_tracking_is_off),
          SOUND_CASE(a_ring_sounds_as_a_recording_of_it_would),
          SOUND_CASE(each_sound_fills_a_layout_and_has_treble_for_the_anchors_to_take),
          SOUND_CASE(a_sound_that_cannot_be_played_is_found_beforehand),
          SOUND_CASE(a_file_that_changes_during_the_test_is_not_played),
          SOUND_CASE(a_quick_trial_is_not_ready_sooner_than_the_slowest))
