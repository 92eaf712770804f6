/* Films that other tools wrote. PINNA_CORPUS names their folder; without it this is skipped. */
#include "support/containers.h"
#include "support/films.h"

static const char *in_corpus(const char *name) {
    return formatted("%s/media/%s", getenv("PINNA_CORPUS"), name);
}

TEST(films_render_as_their_decoded_tracks_do) {
    const char *const names[] = {
        "ac3_5.1_and_aac.mp4",      "dts_5.1.mkv",       "eac3_5.1.mp4", "eac3_joc.mp4",
        "truehd_atmos_objects.thd", "video_ac3_mono.mkv"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        stereo wanted = render(decoded(in_corpus(names[i]), 1), "blend=0");
        assert_below(stereo_difference_db(render(in_corpus(names[i]), "blend=0"), wanted), -100);
    }
}

/* This stream asks for compression, which ffmpeg applies unless it is told not to. */
TEST(dolby_s_range_compression_is_off) {
    ffmpeg("-i %s -c:a pcm_f32le compressed.wav", in_corpus("eac3_joc.mp4"));
    stereo compressed = render("compressed.wav", "blend=0");
    assert_above(stereo_difference_db(render(in_corpus("eac3_joc.mp4"), "blend=0"), compressed),
                 -30);
}

static bool is_warned_of_objects(const char *path) {
    open_scene(path, "");
    return strstr(warnings(), "is Dolby Atmos") && strstr(warnings(), "to a .atmos set");
}

TEST(atmos_is_noticed_in_any_container) {
    ffmpeg("-i %s -c copy joc.mkv -c copy joc.ts -c copy joc.eac3", in_corpus("eac3_joc.mp4"));
    const char *const with_objects[] = {in_corpus("eac3_joc.mp4"), "joc.mkv", "joc.ts", "joc.eac3",
                                        in_corpus("truehd_atmos_objects.thd")};
    for (size_t i = 0; i < COUNT_OF(with_objects); i++)
        assert_true(is_warned_of_objects(with_objects[i]));
    assert_false(is_warned_of_objects(in_corpus("eac3_5.1.mp4")));
}

TEST(opus_states_a_sound_field_or_nothing) {
    assert_mentions(directions(in_corpus("opus_family2_third_order.webm"), ""), "acn14 acn15");
    assert_mentions(refusal(in_corpus("opus_family255_16ch.webm"), ""), "give --layout");
    assert_above(
        energy(render(in_corpus("opus_family255_16ch.webm"), "layout=ambix hrtf=sphere").ears[0],
               RATE),
        1);
}

TEST(codecs_with_no_decoder_are_named) {
    assert_mentions(refusal(in_corpus("ac4.mp4"), ""), "AC-4");
    assert_mentions(refusal(in_corpus("mpegh_mhm1.mp4"), ""), "MPEG-H");
    assert_mentions(refusal(in_corpus("noise_1024samp_5p1_opus.iamf"), ""), "it is IAMF");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(films_render_as_their_decoded_tracks_do), CASE(dolby_s_range_compression_is_off),
        CASE(atmos_is_noticed_in_any_container), CASE(opus_states_a_sound_field_or_nothing),
        CASE(codecs_with_no_decoder_are_named)};
    return getenv("PINNA_CORPUS") ? cmocka_run_group_tests(tests, check_begin, check_end)
                                  : EXIT_SKIPPED;
}
