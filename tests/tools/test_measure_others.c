/* Measuring known headphones and a known ring, with takes that the test records itself. */
#include "formats/responses/sofa/sofa.h"
#include "support/sweeps.h"

#define AS_HEADPHONES "--as headphones -o phones.sofa"
#define AS_RING "--as ring -o ring.wav"

enum { MICROPHONES = 8 };

static const recording_style ORDINARY = {.latency_s = 0.05, .after_s = 0.2, .noise_peak = 3e-4};

/* A click, and a resonance that lifts one band by about 7 dB. */
static samples driver_with_peak(double hz, double gain) {
    samples driver = made_up_response(0.3 * gain, 0, 0);
    for (size_t i = 200; i < driver.frames; i++) {
        double frames = (double)(i - 200);
        driver.values[i] +=
            (float)(0.03 * gain * pow(0.96, frames) * cos(2 * PI * hz * frames / RATE));
    }
    return driver;
}

static void assert_seatings(const char *rows, const samples *truth, size_t seatings) {
    assert_string_equal(measure_table(rows, AS_HEADPHONES).err, "");
    hrtf_set got = {0};
    assert_true(sofa_read_headphones("phones.sofa", &got, &(diag){0}));
    arena_adopt(&test_pool, &got.pool);

    assert_int_equal(got.count, seatings);
    for (size_t row = 0; row < 2 * seatings; row++) {
        samples ear = {hrtf_set_response(&got, row / 2, row % 2), got.taps};
        assert_below(worst_band_gap_db(ear, truth[row], 50, RATE), 0.3);
    }
}

TEST(headphones_come_back_however_their_sides_were_swept) {
    make_sweep(0.6, RATE);
    samples truth[] = {driver_with_peak(3000, 1), driver_with_peak(5000, 1),
                       driver_with_peak(3100, 1), driver_with_peak(5200, 1)};
    samples leak = driver_with_peak(1000, 0.01);
    recording_style in_turn = ORDINARY;
    in_turn.turn_s = 1;

    record_take("together.wav", truth, 2, ORDINARY);
    record_take("in turn.wav", truth + 2, 2, in_turn);
    record_take("left.wav", (samples[]){truth[0], leak}, 2, ORDINARY);
    record_take("right.wav", (samples[]){leak, truth[1]}, 2, ORDINARY);
    record_take("l.wav", truth, 1, ORDINARY);
    record_take("r.wav", truth + 1, 1, ORDINARY);

    assert_seatings("file\nright.wav\nleft.wav\n", truth, 1);
    assert_seatings("file,azimuth\nr.wav,270\nl.wav,90\n", truth, 1);
    assert_seatings("file\ntogether.wav\nin turn.wav\n", truth, 2);

    outcome described = shell("pinna info phones.sofa");
    assert_string_equal(described.err, "");
    assert_mentions(described.out, "2 seatings");

    /* The equaliser takes each ear's own peak out. */
    float *click = zeros(RATE / 4);
    click[1000] = 0.1F;
    save_wave("click.wav", click, 1, RATE / 4, RATE);
    stereo heard = render("click.wav", "blend=0 headphone-eq=phones.sofa");
    double balances_db[2];
    for (size_t ear = 0; ear < 2; ear++)
        balances_db[ear] = level_db_at(heard.ears[ear], heard.frames, 3050, RATE) -
                           level_db_at(heard.ears[ear], heard.frames, 5100, RATE);
    assert_between(balances_db[1] - balances_db[0], 10, 15);
}

TEST(bad_takes_of_headphones_are_named) {
    record_take("weak.wav", (samples[]){driver_with_peak(3000, 1), driver_with_peak(3000, 0.3)}, 2,
                ORDINARY);
    static const char *const cases[][2] = {
        {"file\ntogether.wav\nleft.wav\n", "left.wav: it has the sweep in the left ear alone"},
        {"file\nl.wav\nr.wav\n", "l.wav: it has one channel, so line 2 must say which ear"},
        {"file,az\nleft.wav,-90\nright.wav,90\n", "left.wav: line 2 says that the right side"},
        {"file\nweak.wav\n", "weak.wav: its right ear is 10 dB below"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_mentions(measure_table(cases[i][0], AS_HEADPHONES).err, cases[i][1]);
}

/* A source in front, with Woodworth's delays round a sphere of 8.75 cm. */
static void make_ring(samples ring[MICROPHONES]) {
    for (size_t i = 0; i < MICROPHONES; i++) {
        double angle = fabs(remainder(2 * PI * (double)i / MICROPHONES, 2 * PI));
        double radii = angle < PI / 2 ? -cos(angle) : angle - PI / 2;
        long lag_frames = lround(radii * 0.0875 / SPEED_OF_SOUND_M_S * RATE);
        ring[i] = made_up_response(0.2 + 0.1 * cos(angle), (int)lag_frames, 0.2);
    }
}

static void assert_ring(const char *path, const samples truth[MICROPHONES]) {
    audio_file ring = load_audio(path);
    assert_int_equal(ring.channels, MICROPHONES);
    size_t first_peak = peak_frame((samples){ring.samples, ring.frames});

    for (size_t i = 0; i < MICROPHONES; i++) {
        samples got = {ring.samples + i * ring.frames, ring.frames};
        assert_below(worst_band_gap_db(got, truth[i], 50, RATE), 0.5);
        assert_below(worst_decay_gap(got, truth[i], RATE), 0.05);
        assert_int_equal(peak_frame(got) - first_peak, peak_frame(truth[i]) - peak_frame(truth[0]));
    }
}

TEST(a_ring_comes_back_through_auralise_with_its_delays) {
    samples truth[MICROPHONES];
    make_ring(truth);
    record_take("take.wav", truth, MICROPHONES, ORDINARY);
    assert_string_equal(measure_table("file\ntake.wav\n", AS_RING).err, "");
    assert_mentions(shell("pinna info ring.wav").out, "mtb");

    save_wave("dry.wav", (const float[]){1, 0}, 1, 2, RATE);
    assert_string_equal(shell("pinna mtb auralise dry.wav ring.wav --format f32 -o wet.wav").err,
                        "");
    assert_ring("wet.wav", truth);

    for (size_t i = 0; i < MICROPHONES / 2; i++)
        record_take(formatted("%zu.wav", i), truth + 2 * i, 2, ORDINARY);
    assert_string_equal(measure_table("file\n0.wav\n1.wav\n2.wav\n3.wav\n", AS_RING).err, "");
    assert_ring("ring.wav", truth);
}

static void invert(samples response) {
    for (size_t i = 0; i < response.frames; i++)
        response.values[i] = -response.values[i];
}

TEST(bad_takes_of_a_ring_are_named) {
    record_take("longer.wav", (samples[]){made_up_response(1, 0, 0)}, 1, (recording_style){0});
    static const char *const cases[][2] = {
        {"file\n0.wav\n2.wav\n1.wav\n3.wav\n", "microphones 2 and 3"},
        {"file\n0.wav\n", "0.wav: it has too few channels"},
        {"file\n0.wav\n1.wav\nlonger.wav\n", "longer.wav: its length or rate"},
        {"file\ntake.wav\ntake.wav\n", "give each take a table"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_mentions(measure_table(cases[i][0], AS_RING).err, cases[i][1]);

    samples ring[MICROPHONES];
    make_ring(ring);
    for (size_t microphone = 0; microphone < MICROPHONES; microphone += 2) {
        invert(ring[microphone]);
        record_take("inverted.wav", ring, MICROPHONES, ORDINARY);
        invert(ring[microphone]);

        const char *said = measure_table("file\ninverted.wav\n", AS_RING).err;
        assert_mentions(said,
                        formatted("inverted.wav: the polarity of microphone %zu", microphone + 1));
        assert_ptr_equal(strchr(said, '\n'), strrchr(said, '\n'));
    }

    record_take("3.wav", ring + 6, 2,
                (recording_style){.latency_s = 0.05, .after_s = 0.2, .clipping = 0.1F});
    assert_mentions(measure_table("file\n0.wav\n1.wav\n2.wav\n3.wav\n", AS_RING).err,
                    "3.wav: microphone 8 is clipped");
}

RUN_TESTS(CASE(headphones_come_back_however_their_sides_were_swept),
          CASE(bad_takes_of_headphones_are_named),
          CASE(a_ring_comes_back_through_auralise_with_its_delays),
          CASE(bad_takes_of_a_ring_are_named))
