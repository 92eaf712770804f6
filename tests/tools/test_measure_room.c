/* Measuring a known room, with takes that the test records itself. */
#include "support/people.h"
#include "support/sweeps.h"
#include "tools/personal/sweeps/band_decay.h"

#define DECAY_S 0.4
#define ONE_TAKE "file,azimuth,elevation\na.wav,90,0\n"
#define AS_ROOM "--as room -o room.sofa"

static const recording_style ORDINARY = {.latency_s = 0.1, .after_s = 0.8, .noise_peak = 1e-3};

/* The near ear is early by the head's radius, and the far one late by half as much again. */
static void make_ears(samples pair[2], double heard_deg) {
    double leftward = sin(heard_deg * PI / 180);
    for (size_t ear = 0; ear < 2; ear++) {
        double nearness = ear == 0 ? leftward : -leftward;
        long lag_frames = lround(-nearness * (nearness > 0 ? 12 : 18));
        pair[ear] = made_up_response(0.2 + 0.1 * nearness, (int)lag_frames, DECAY_S);
    }
}

static void assert_comes_back(const brir_set *room, size_t yaw, size_t speaker,
                              const samples truth[2]) {
    for (size_t ear = 0; ear < 2; ear++) {
        samples got = ear_of(room, yaw, speaker, ear);
        assert_below(worst_band_gap_db(got, truth[ear], 50, RATE), 0.5);
        assert_below(worst_decay_gap(got, truth[ear], RATE), 0.05);
    }

    enum { DIRECT_FRAMES = 320 };
    assert_near(itd_us_of(brir_response(room, yaw, speaker, 0),
                          brir_response(room, yaw, speaker, 1), DIRECT_FRAMES, RATE),
                itd_us_of(truth[0].values, truth[1].values, DIRECT_FRAMES, RATE), 10);
}

TEST(speakers_and_yaws_come_back_from_takes_that_start_at_any_time) {
    make_sweep(1, RATE);
    const double azimuths_deg[] = {30, -30};
    const double yaws_deg[] = {-60, 0};
    samples truth[4][2];
    for (size_t i = 0; i < 4; i++) {
        make_ears(truth[i], azimuths_deg[i % 2] - yaws_deg[i / 2]);
        recording_style style = ORDINARY;
        style.latency_s = uniform(0, 0.4);
        record_take(formatted("%zu.wav", i), truth[i], 2, style);
    }
    outcome result = measure_table("Yaw;File;Azimuth;Elevation\n;2.wav;30;0\n300;1.wav;330;0\n"
                                   "0;3.wav;-30;0\n-60;0.wav;30;0\n",
                                   AS_ROOM);
    assert_string_equal(result.err, "");
    assert_mentions(result.out, "2 speakers at 2 yaws");

    brir_set room = load_room("room.sofa");
    assert_true(room.speakers == 2 && room.yaws == 2);
    double centre_frame = (double)peak_frame(ear_of(&room, 0, 0, 0)) + 12;
    for (size_t i = 0; i < 4; i++) {
        assert_near(room.yaws_deg[i / 2], yaws_deg[i / 2], 0.01);
        assert_near(azimuth_deg_of(room.directions[i % 2]), azimuths_deg[i % 2], 0.01);
        assert_comes_back(&room, i / 2, i % 2, truth[i]);

        /* Every sound passes the head's centre at the same time. */
        double lag_frames = (double)peak_frame(truth[i][0]) - 200;
        assert_near((double)peak_frame(ear_of(&room, i / 2, i % 2, 0)), centre_frame + lag_frames,
                    1);
    }

    outcome described = shell("pinna info room.sofa");
    assert_string_equal(described.err, "");
    assert_mentions(described.out, "2 speakers, at 2 yaws");

    /* With the head turned right, a source at the left speaker is heard through its own take. */
    float *click = zeros(RATE);
    click[1000] = 1;
    save_wave("click.wav", click, 1, RATE, RATE);
    stereo heard = render("click.wav", "room=room.sofa hrtf-eq=none position=30,0 yaw=-60");
    assert_string_equal(warnings(), "");
    for (size_t ear = 0; ear < 2; ear++)
        assert_below(worst_band_gap_db((samples){heard.ears[ear], RATE}, truth[0][ear], 500, RATE),
                     1);
}

TEST(the_noise_is_faded_and_the_decay_goes_on) {
    samples truth[2];
    make_ears(truth, 90);
    record_take("a.wav", truth, 2, (recording_style){.after_s = 1.5, .noise_peak = 2e-3});
    assert_string_equal(measure_table(ONE_TAKE, AS_ROOM).err, "");
    brir_set room = load_room("room.sofa");
    assert_comes_back(&room, 0, 0, truth);
    assert_between((double)room.taps / RATE, DECAY_S, 2 * DECAY_S);

    /* From 0.3 s on, the take's noise is far above the room. */
    enum { LATE = 3 * RATE / 10 };
    double got = energy(room.responses + LATE, room.taps - LATE);
    double wanted = energy(truth[0].values + LATE, truth[0].frames - LATE);
    assert_near(db_of_power(got), db_of_power(wanted), 4);
}

TEST(a_slow_decay_that_is_cut_short_is_not_taken_for_noise) {
    samples hall[] = {made_up_response(0.1, 0, 4), made_up_response(0.05, 30, 4)};
    record_take("a.wav", hall, 2, (recording_style){.noise_peak = 1e-5});
    outcome result = measure_table(ONE_TAKE, AS_ROOM);
    assert_mentions(result.err, "decay is cut short");
    assert_null(strstr(result.err, "noisy"));

    /* The take holds a quarter of a second of every band. */
    enum { FIRST = RATE / 10, COUNT = RATE / 10 };
    brir_set room = load_room("room.sofa");
    assert_near(db_of_power(energy(room.responses + FIRST, COUNT)),
                db_of_power(energy(hall[0].values + FIRST, COUNT)), 0.5);
}

TEST(a_quick_decay_is_not_taken_for_one_that_is_cut_short) {
    /* The band reaches its noise early, and that happens to fall a little afterwards. */
    double powers[150];
    double scratch[150];
    for (size_t block = 0; block < COUNT_OF(powers); block++) {
        double noise_db = block < 100 ? -85 : -88;
        powers[block] = pow(10, -0.3 * (double)block) + pow(10, noise_db / 10);
    }
    assert_false(band_decay_is_cut_off(powers, COUNT_OF(powers), 0.01, scratch));
}

TEST(real_recorders_and_speakers_change_nothing) {
    samples truth[2];
    make_ears(truth, 90);
    recording_style styles[] = {ORDINARY, ORDINARY, ORDINARY, ORDINARY, ORDINARY, ORDINARY};
    styles[0].rate_hz = 44100;
    styles[1].drift_ppm = 200;
    styles[2].drift_ppm = -200;
    styles[3].distortion = 0.03;
    styles[4].offset = 0.05;
    styles[5].noise_peak = 0;

    for (size_t i = 0; i < COUNT_OF(styles); i++) {
        record_take("a.wav", truth, 2, styles[i]);
        assert_string_equal(measure_table(ONE_TAKE, AS_ROOM).err, "");
        brir_set room = load_room("room.sofa");
        assert_comes_back(&room, 0, 0, truth);
    }
}

TEST(a_reference_takes_out_the_speaker_and_leaves_the_room) {
    samples truth[2];
    make_ears(truth, 90);
    recording_style style = ORDINARY;
    style.dullness = 0.6;
    style.noise_peak = 2e-3;
    record_take("a.wav", truth, 2, style);

    samples centre = made_up_response(1, 0, 0);
    centre.values[400] = 0.5F; /* the floor's echo */
    record_take("centre.wav", &centre, 1, style);
    assert_string_equal(measure_table(ONE_TAKE, AS_ROOM " --reference centre.wav").err, "");
    brir_set room = load_room("room.sofa");
    assert_comes_back(&room, 0, 0, truth);

    assert_mentions(measure_table(ONE_TAKE, AS_ROOM " --window 5").err, "--window has no effect");
    room = load_room("room.sofa");
    assert_above(worst_band_gap_db(ear_of(&room, 0, 0, 0), truth[0], 50, RATE), 10);
}

static const char *complaint_of(const samples pair[2], recording_style style) {
    record_take("a.wav", pair, 2, style);
    return measure_table(ONE_TAKE, AS_ROOM).err;
}

TEST(bad_takes_are_named) {
    samples pair[2];
    make_ears(pair, -90);
    assert_mentions(complaint_of(pair, ORDINARY),
                    "a.wav: its source is on the left, but the other");

    make_ears(pair, 90);
    assert_mentions(complaint_of(pair, (recording_style){.clipping = 0.15F}),
                    "a.wav: its left channel is clipped");
    assert_mentions(complaint_of(pair, (recording_style){.after_s = 0.5, .noise_peak = 0.03}),
                    "a.wav: its right channel is noisy");
    assert_mentions(complaint_of(pair, (recording_style){.after_s = -0.2}), "decay is cut short");
    assert_mentions(complaint_of(pair, (recording_style){.after_s = -0.35}), "treble is missing");
    assert_mentions(complaint_of(pair, (recording_style){.after_s = -0.7}), "ends long before");
    assert_mentions(complaint_of(pair, (recording_style){.latency_s = -0.3}), "bass is missing");
    assert_mentions(complaint_of(pair, (recording_style){.turn_s = 1.5}), "more than once");
    assert_mentions(complaint_of((samples[]){pair[0], pair[0]}, ORDINARY), "recorded in mono");

    samples nothing = made_up_response(0, 0, 0);
    assert_mentions(complaint_of((samples[]){pair[0], nothing}, ORDINARY),
                    "a.wav: its right channel is silent");
    assert_mentions(complaint_of((samples[]){nothing, nothing}, ORDINARY), "holds no recording");

    const double other_lengths_s[] = {0.8, 1.3};
    for (size_t i = 0; i < COUNT_OF(other_lengths_s); i++) {
        make_sweep(other_lengths_s[i], RATE);
        record_take("a.wav", pair, 2, ORDINARY);
        make_sweep(1, RATE);
        assert_mentions(measure_table(ONE_TAKE, AS_ROOM).err, "holds no recording");
    }
}

TEST(bad_tables_and_names_are_refused) {
    static const char *const cases[][3] = {
        {"file,az,el\na.wav,30,0\nb.wav,30.1,0\n", AS_ROOM, "lines 2 and 3 are the same speaker"},
        {"file,az,el,yaw\na.wav,30,0,0\nb.wav,0,0,20\n", AS_ROOM, "has no take at yaw 0"},
        {"file,az,el,yaw\na.wav,30,0,400\n", AS_ROOM, "line 2: yaw is 400"},
        {"file\na.wav\n", AS_ROOM, "azimuth"},
        {"file,az,el\nsweep.wav,0,0\n", AS_ROOM, "needs the left ear and the right"},
        {ONE_TAKE, "--as room -o room.wav", "give it a .sofa name"},
        {ONE_TAKE, "--as ring -o ring.sofa", "give it a .wav name"},
        {ONE_TAKE, "--as ring -o a.wav", "would replace an input"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome result = measure_table(cases[i][0], cases[i][1]);
        assert_int_not_equal(result.status, 0);
        assert_mentions(result.err, cases[i][2]);
    }
}

RUN_TESTS(CASE(speakers_and_yaws_come_back_from_takes_that_start_at_any_time),
          CASE(the_noise_is_faded_and_the_decay_goes_on),
          CASE(a_slow_decay_that_is_cut_short_is_not_taken_for_noise),
          CASE(a_quick_decay_is_not_taken_for_one_that_is_cut_short),
          CASE(real_recorders_and_speakers_change_nothing),
          CASE(a_reference_takes_out_the_speaker_and_leaves_the_room), CASE(bad_takes_are_named),
          CASE(bad_tables_and_names_are_refused))
