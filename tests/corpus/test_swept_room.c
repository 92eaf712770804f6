/* Sweeps through a real room. PINNA_CORPUS names its folder; without it this is skipped. */
#include "support/sweeps.h"

TEST(a_real_room_comes_back_from_noisy_takes) {
    brir_set truth = load_room(formatted("%s/brir/3dti_small.sofa", getenv("PINNA_CORPUS")));
    make_sweep(3, (int)truth.rate_hz);

    const char *rows = "file,azimuth,elevation\n";
    for (size_t speaker = 0; speaker < truth.speakers; speaker++) {
        samples pair[] = {ear_of(&truth, 0, speaker, 0), ear_of(&truth, 0, speaker, 1)};
        recording_style style = {
            .latency_s = uniform(0, 0.5), .after_s = 1, .noise_peak = 1e-3, .drift_ppm = 50};
        const char *path = record_take(formatted("%zu.wav", speaker), pair, 2, style);
        rows = formatted("%s%s,%g,0\n", rows, path, azimuth_deg_of(truth.directions[speaker]));
    }
    assert_string_equal(measure_table(rows, "--as room -o room.sofa").err, "");

    brir_set room = load_room("room.sofa");
    assert_int_equal(room.speakers, truth.speakers);
    double level_gap_db = 0;
    double decay_gap = 0;
    for (size_t row = 0; row < 2 * truth.speakers; row++) {
        assert_above(vec3_dot(room.directions[row / 2], truth.directions[row / 2]), 0.9999);
        samples got = ear_of(&room, 0, row / 2, row % 2);
        samples wanted = ear_of(&truth, 0, row / 2, row % 2);
        level_gap_db = fmax(level_gap_db, worst_band_gap_db(got, wanted, 50, truth.rate_hz));
        decay_gap = fmax(decay_gap, worst_decay_gap(got, wanted, truth.rate_hz));
    }

    print_message("within %.2f dB and %.1f%% of the decay time\n", level_gap_db, 100 * decay_gap);
    assert_below(level_gap_db, 0.5);
    assert_below(decay_gap, 0.05);
}

int main(void) {
    if (!getenv("PINNA_CORPUS"))
        return EXIT_SKIPPED;

    const struct CMUnitTest tests[] = {CASE(a_real_room_comes_back_from_noisy_takes)};
    return cmocka_run_group_tests(tests, check_begin, check_end);
}
