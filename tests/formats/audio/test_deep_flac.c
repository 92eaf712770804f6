/* FLAC of the depths that libsndfile refuses. libFLAC's own encoder writes it. */
#include <FLAC/stream_encoder.h>

#include "support/product.h"

enum { CHANNELS = 3, FRAMES = RATE };

static const char *save_flac(const float *samples, unsigned bits) {
    int32_t *words = ARENA_NEW(&test_pool, int32_t, CHANNELS * FRAMES);
    for (size_t i = 0; i < CHANNELS * FRAMES; i++)
        words[i] = (int32_t)lrint(ldexp(samples[i], (int)bits - 1));

    FLAC__StreamEncoder *encoder = FLAC__stream_encoder_new();
    FLAC__stream_encoder_set_channels(encoder, CHANNELS);
    FLAC__stream_encoder_set_bits_per_sample(encoder, bits);
    FLAC__stream_encoder_set_sample_rate(encoder, RATE);
    assert_int_equal(FLAC__stream_encoder_init_file(encoder, "a.flac", NULL, NULL), 0);
    assert_true(FLAC__stream_encoder_process_interleaved(encoder, words, FRAMES));
    assert_true(FLAC__stream_encoder_finish(encoder));
    FLAC__stream_encoder_delete(encoder);
    return "a.flac";
}

TEST(it_renders_and_seeks_as_wav_does) {
    float *samples = noise(CHANNELS * FRAMES, 0.3);
    save_wave("a.wav", samples, CHANNELS, FRAMES, RATE);

    const char *const options[] = {"blend=0 layout=3.0", "blend=0 layout=3.0 start=0.7"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        stereo wanted = render("a.wav", options[i]);
        assert_below(stereo_difference_db(render(save_flac(samples, 32), options[i]), wanted),
                     -130);
        assert_below(stereo_difference_db(render(save_flac(samples, 20), options[i]), wanted),
                     -100);
        assert_string_equal(warnings(), "");
    }
    assert_string_equal(open_scene("a.flac", "")->model.layout, "3.0");
}

TEST(a_damaged_block_is_a_warning_and_what_follows_stays_in_time) {
    stereo wanted = render(save_flac(noise(CHANNELS * FRAMES, 0.3), 32), "blend=0");
    blob file = load_file("a.flac");

    stereo got =
        render(save("b.flac", blob_patched(file, file.size / 2, blob_of(NULL, 64))), "blend=0");
    assert_mentions(warnings(), "it has damaged frames");
    assert_int_equal(got.frames, FRAMES);
    assert_below(difference_db(got.ears[0] + 36000, wanted.ears[0] + 36000, 12000), -130);

    assert_mentions(refusal(save("b.flac", (blob){file.data, file.size / 2}), "blend=0"),
                    "cut short");
}

RUN_TESTS(CASE(it_renders_and_seeks_as_wav_does),
          CASE(a_damaged_block_is_a_warning_and_what_follows_stays_in_time))
