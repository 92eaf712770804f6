/* The programs in examples/, which link the shared library. */
#include "support/product.h"

#define EXAMPLES "\"$(dirname \"$PINNA\")\"/examples/"

TEST(a_file_is_rendered_and_read) {
    const char *path = save_object(adm_block_at(0, 1, adm_polar(70, 0)), noise(RATE, 0.1), RATE);
    assert_string_equal(shell(EXAMPLES "render_file %s ears.flac", path).out, "-18.0 LUFS\n");
    assert_int_equal(read_stereo("ears.flac").frames, RATE);
    assert_string_equal(shell(EXAMPLES "read_scene %s", path).out,
                        "Tracks: 1, objects: 1, 48000 frames at 48000 Hz\n");
    assert_mentions(shell(EXAMPLES "read_scene missing.wav").err, "missing.wav");
}

TEST(the_engine_goes_left_first) {
    assert_int_equal(shell(EXAMPLES "run_engine >ears.raw").status, 0);
    blob raw = load_file("ears.raw");
    const float *samples = (const float *)raw.data;
    size_t count = raw.size / sizeof(float);
    double energies[2][2] = {{0}};
    assert_int_equal(count, 8 * RATE);
    for (size_t i = 0; i < count; i++)
        energies[i >= count / 2][i % 2] += samples[i] * samples[i];
    assert_above(db_of_power(energies[0][0] / energies[0][1]), 5);
    assert_below(db_of_power(energies[1][0] / energies[1][1]), -5);
}

RUN_TESTS(CASE(a_file_is_rendered_and_read), CASE(the_engine_goes_left_first))
