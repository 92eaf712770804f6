/* Takes that were spoilt after the sweep reached the microphones, and good ones that look alike. */
#include "support/sweeps.h"

#define ONE_TAKE "file,azimuth,elevation\na.wav,0,0\n"
#define AS_ROOM "--as room -o room.sofa"
#define DECAY_S 0.4

static const recording_style QUIET = {.latency_s = 0.1, .after_s = 0.8, .noise_peak = 2e-4};

/* Records a.wav, of a speaker straight ahead, and returns its left channel to be spoilt. */
static samples record_front(recording_style style) {
    samples pair[] = {made_up_response(0.2, 0, DECAY_S), made_up_response(0.2, 0, DECAY_S)};
    audio_file take = load_audio(record_take("a.wav", pair, 2, style));
    return (samples){.values = take.samples, .frames = take.frames};
}

/* The warnings of a.wav, with this as its left channel. The right one has no fault. */
static const char *complaint_of(samples left) {
    audio_file take = load_audio("a.wav");
    float *both = zeros(2 * take.frames);
    interleave(both, left.values, take.samples + take.frames, take.frames);
    save_wave("a.wav", both, 2, take.frames, RATE);

    outcome result = measure_table(ONE_TAKE, AS_ROOM);
    assert_int_equal(result.status, 0);
    assert_null(strstr(result.err, "right channel"));
    return result.err;
}

static size_t frame_at(double time_s) {
    return (size_t)(time_s * RATE);
}

static void assert_disturbed_at(const char *complaint, double time_s) {
    static const char words[] = "a.wav: its left channel is disturbed at ";
    assert_mentions(complaint, words);
    assert_near(strtod(strstr(complaint, words) + strlen(words), NULL), time_s, 0.06);
}

TEST(clipping_is_named_when_a_filter_has_tilted_its_tops) {
    make_sweep(1, RATE);
    samples left = record_front(QUIET);
    float limit = 0.4F * fabsf(left.values[peak_frame(left)]);
    double offset = 0;
    for (size_t i = 0; i < left.frames; i++) {
        double clipped = clampf(left.values[i], -limit, limit);
        offset += 2 * PI * 5 / RATE * (clipped - offset);
        left.values[i] = (float)(clipped - offset);
    }
    assert_mentions(complaint_of(left), "a.wav: its left channel is clipped or distorted");
}

TEST(an_overloaded_preamplifier_is_named) {
    samples left = record_front(QUIET);
    float limit = 0.3F * fabsf(left.values[peak_frame(left)]);
    for (size_t i = 0; i < left.frames; i++)
        left.values[i] = limit * tanhf(left.values[i] / limit);
    assert_mentions(complaint_of(left), "a.wav: its left channel is clipped or distorted");
}

TEST(an_ordinary_loudspeakers_distortion_is_not_named) {
    /* At the sweep's height of 0.5, each harmonic is 3%. */
    recording_style style = QUIET;
    style.distortion = 0.12;
    style.cubic = 0.48;
    assert_string_equal(complaint_of(record_front(style)), "");
}

TEST(dropouts_are_named_with_their_time) {
    samples left = record_front(QUIET);
    memset(left.values + frame_at(0.7), 0, frame_at(0.05) * sizeof(float));
    assert_disturbed_at(complaint_of(left), 0.7);

    /* A recorder loses the samples of both channels. */
    enum { LOST_FRAMES = 512 };
    samples take = record_front(QUIET);
    float *both = zeros(2 * take.frames);
    interleave(both, take.values, take.values + take.frames, take.frames);
    size_t gap = frame_at(0.8);
    size_t frames = take.frames - LOST_FRAMES;
    memmove(both + 2 * gap, both + 2 * (gap + LOST_FRAMES), 2 * (frames - gap) * sizeof *both);
    save_wave("a.wav", both, 2, frames, RATE);
    assert_disturbed_at(measure_table(ONE_TAKE, AS_ROOM).err, 0.8);
}

/* A dull thump, about as loud as the sweep. */
static samples with_knock(samples take, double time_s) {
    double dulled[2] = {0, 0};
    for (size_t i = 0; i < frame_at(0.05); i++) {
        dulled[0] += 0.05 * (uniform(-2, 2) - dulled[0]);
        dulled[1] += 0.05 * (dulled[0] - dulled[1]);
        take.values[frame_at(time_s) + i] += (float)(dulled[1] * exp(-(double)i / 500));
    }
    return take;
}

TEST(a_knock_is_named_if_it_can_reach_the_response) {
    const double times_s[] = {0.4, 0.7, 1.0};
    for (size_t i = 0; i < COUNT_OF(times_s); i++)
        assert_disturbed_at(complaint_of(with_knock(record_front(QUIET), times_s[i])), times_s[i]);

    assert_string_equal(complaint_of(with_knock(record_front(QUIET), 0.01)), "");
    assert_string_equal(complaint_of(with_knock(record_front(QUIET), 2.05)), "");
}

TEST(a_late_echo_is_no_knock) {
    samples pair[] = {made_up_response(0.2, 0, 0.2), made_up_response(0.2, 0, 0.2)};
    for (size_t i = 0; i < 200; i++)
        pair[0].values[frame_at(0.25) + i] += (float)(0.01 * pow(0.98, (double)i) * cos((double)i));
    record_take("a.wav", pair, 2, QUIET);
    assert_string_equal(measure_table(ONE_TAKE, AS_ROOM).err, "");
}

TEST(automatic_gain_is_named) {
    const double latencies_s[] = {0, 0.3};
    for (size_t i = 0; i < COUNT_OF(latencies_s); i++) {
        recording_style style = QUIET;
        style.latency_s = latencies_s[i];
        samples left = record_front(style);

        double power = 0;
        for (size_t frame = 0; frame < left.frames; frame++) {
            power += (pow(left.values[frame], 2) - power) / (0.1 * RATE);
            left.values[frame] *= (float)(0.02 / (sqrt(power) + 0.01));
        }
        assert_mentions(complaint_of(left), "turn its automatic gain off");
    }
}

TEST(hum_is_named_with_its_octave) {
    samples left = record_front(QUIET);
    const float *hum = tone(left.frames, 150, 0.005);
    for (size_t i = 0; i < left.frames; i++)
        left.values[i] += hum[i];

    const char *complaint = complaint_of(left);
    assert_mentions(complaint, "a.wav: its left channel is noisy in the octave at 125 Hz");
    assert_mentions(complaint, "hum");
}

TEST(weak_treble_keeps_its_decay_time_or_is_named) {
    enum { TRIES = 8 };
    size_t named = 0;
    for (size_t i = 0; i < TRIES; i++) {
        samples pair[] = {made_up_response(0.1, 0, DECAY_S), made_up_response(0.1, 0, DECAY_S)};
        recording_style style = QUIET;
        style.dullness = 0.8;
        style.noise_peak = 2e-4 * pow(1.5, (double)i);
        record_take("a.wav", pair, 2, style);
        const char *complaint = measure_table(ONE_TAKE, AS_ROOM).err;
        if (complaint[0] != '\0') {
            assert_mentions(complaint, "8000 Hz");
            named++;
            continue;
        }

        brir_set room = load_room("room.sofa");
        for (size_t ear = 0; ear < 2; ear++) {
            double state = 0;
            for (size_t frame = 0; frame < pair[ear].frames; frame++) {
                state += (1 - style.dullness) * (pair[ear].values[frame] - state);
                pair[ear].values[frame] = (float)state;
            }
            assert_below(worst_decay_gap(ear_of(&room, 0, 0, ear), pair[ear], RATE), 0.05);
        }
    }
    assert_between((double)named, 1, TRIES - 3);
}

/* The slow part starts 23 dB below the quick one. */
static samples two_slopes(void) {
    samples out = made_up_response(0.15, 0, 1);
    for (size_t i = 500; i < out.frames; i++) {
        double time_s = (double)i / RATE;
        double quick = 0.003 * gain_of_db(-60 * time_s / 0.25);
        double slow = 0.0002 * gain_of_db(-60 * time_s / 1.5);
        out.values[i] = (float)(quick * uniform(-1, 1) + slow * uniform(-1, 1));
    }
    return out;
}

TEST(a_decay_with_two_slopes_keeps_its_slow_one) {
    samples pair[] = {two_slopes(), two_slopes()};
    record_take("a.wav", pair, 2, (recording_style){.after_s = 2, .noise_peak = 1.2e-3});
    assert_string_equal(measure_table(ONE_TAKE, AS_ROOM).err, "");

    brir_set room = load_room("room.sofa");
    for (size_t ear = 0; ear < 2; ear++)
        for (int hz = 2000; hz <= 8000; hz *= 2) {
            double got_s = decay_time_s(ear_of(&room, 0, 0, ear), hz, RATE);
            assert_near(got_s / decay_time_s(pair[ear], hz, RATE), 1, 0.05);
        }
}

/* The far ear is later, and has this much of the near one's height. */
static void record_side(const char *path, int left_lead_frames, double far_fraction) {
    samples near = made_up_response(0.2, 0, 0.1);
    samples far = made_up_response(0.2 * far_fraction, abs(left_lead_frames), 0.1);
    samples pair[] = {left_lead_frames >= 0 ? near : far, left_lead_frames >= 0 ? far : near};
    record_take(path, pair, 2, (recording_style){.after_s = 0.2, .noise_peak = 1e-5});
}

TEST(faults_of_the_table_and_of_the_whole_room_are_named) {
    record_side("front.wav", 0, 1);
    record_side("left.wav", 12, 0.6);
    record_side("right.wav", -12, 0.6);
    record_side("weak.wav", 0, 0.1);
    assert_int_equal(shell("cp left.wav copy.wav").status, 0);

    static const char *const cases[][2] = {
        {"left.wav,30,0,0\ncopy.wav,110,0,0\n", "copy.wav: lines 2 and 3 give the same recording"},
        {"weak.wav,0,0,0\nright.wav,-30,0,0\n", "weak.wav: its right ear is 20 dB below"},
        {"left.wav,0,30,0\nfront.wav,0,0,0\nright.wav,0,-30,0\n", "its yaws look mirrored"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *table = formatted("file,azimuth,yaw,elevation\n%s", cases[i][0]);
        assert_mentions(measure_table(table, AS_ROOM).err, cases[i][1]);
    }

    /* The head has turned as far as the speaker is moved, so one take serves twice. */
    const char *turned =
        "file,azimuth,yaw,elevation\nfront.wav,0,0,0\nleft.wav,30,0,0\nright.wav,0,30,0\n"
        "front.wav,30,30,0\n";
    assert_string_equal(measure_table(turned, AS_ROOM).err, "");
}

RUN_TESTS(CASE(clipping_is_named_when_a_filter_has_tilted_its_tops),
          CASE(an_overloaded_preamplifier_is_named),
          CASE(an_ordinary_loudspeakers_distortion_is_not_named),
          CASE(dropouts_are_named_with_their_time),
          CASE(a_knock_is_named_if_it_can_reach_the_response), CASE(a_late_echo_is_no_knock),
          CASE(automatic_gain_is_named), CASE(hum_is_named_with_its_octave),
          CASE(weak_treble_keeps_its_decay_time_or_is_named),
          CASE(a_decay_with_two_slopes_keeps_its_slow_one),
          CASE(faults_of_the_table_and_of_the_whole_room_are_named))
