/* Files without ADM. */
#include <sndfile.h>

#include "scene/layout.h"
#include "support/containers.h"
#include "support/product.h"

static const char *masked(size_t channels, uint32_t mask, bool b_format) {
    return save("a.wav", riff_file(JOIN(extensible_chunk(channels, mask, b_format),
                                        riff_chunk("data", blob_of(NULL, 40 * channels)))));
}

TEST(channel_masks) {
    assert_string_equal(directions(masked(6, 0x3F, false), ""), "30 -30 0 lfe 110 -110");
    assert_string_equal(directions(masked(6, 0x60F, false), ""), "30 -30 0 lfe 110 -110");
    assert_string_equal(directions(masked(4, 0x33, false), ""), "45 -45 135 -135");
    assert_string_equal(directions(masked(10, 0x2D60F, false), ""),
                        "30 -30 0 lfe 110 -110 30^ -30^ 110^ -110^");
    assert_string_equal(directions(masked(12, 0x2D63F, false), ""),
                        "30 -30 0 lfe 135 -135 90 -90 45^ -45^ 135^ -135^");
    assert_string_equal(directions(masked(1, 0x1, false), ""), "0");
    assert_string_equal(directions(masked(6, 0x3, false), ""), "30 -30 0 lfe 110 -110");
    assert_mentions(warnings(), "names 2 speakers for 6 channels");
    assert_string_equal(open_scene(masked(9, 0, true), "")->model.layout, "fuma");
}

TEST(named_layouts) {
    const layout *each = NULL;
    for (size_t i = 0; (each = layout_at(i)); i++) {
        size_t channels = layout_channels(each->labels);
        assert_int_equal(open_scene(masked(channels, 0, false), formatted("layout=%s", each->name))
                             ->model.source_count,
                         channels);
    }
    assert_string_equal(directions(masked(8, 0x63F, false), "layout=0+7+0"),
                        "30 -30 0 lfe 90 -90 135 -135");
    assert_string_equal(directions(masked(1, 0, false), "position=-70,20"), "-70^");
    assert_mentions(refusal(masked(12, 0, false), ""), "--layout with one of: 7.1.4");
    assert_mentions(refusal(masked(6, 0, false), "layout=7.1"), "fits 5.1");
    assert_mentions(refusal(masked(5, 0, false), "layout=ambix"), "no Ambisonic order");
    assert_mentions(refusal(masked(2, 0, false), "position=0,0"), "mono");
}

TEST(each_container_has_its_own_order) {
    assert_string_equal(
        directions(save_encoded("a.flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_24, 8, NULL, 99), ""),
        "30 -30 0 lfe 135 -135 90 -90");
    assert_string_equal(
        directions(save_encoded("a.ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS, 6, NULL, 99), ""),
        "30 0 -30 110 -110 lfe");
    assert_string_equal(
        directions(save_encoded("a.ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS, 8, NULL, 99),
                   "layout=7.1"),
        "30 0 -30 90 -90 135 -135 lfe");
    assert_string_equal(
        directions(save_encoded("a.aiff", SF_FORMAT_AIFF | SF_FORMAT_PCM_16, 6, NULL, 99), ""),
        "30 -30 0 lfe 110 -110");
}

TEST(layouts_that_caf_and_flac_state) {
    assert_string_equal(directions(caf_with_layout(6, JOIN(big(124 << 16 | 6, 4), big(0, 8))), ""),
                        "0 30 -30 110 -110 lfe");
    assert_string_equal(directions(caf_with_layout(8, JOIN(big(128 << 16 | 8, 4), big(0, 8))), ""),
                        "30 -30 0 lfe 90 -90 135 -135");
    assert_string_equal(
        directions(caf_with_layout(3, JOIN(big(1 << 16, 4), big(0xB, 4), big(0, 4))), ""),
        "30 -30 lfe");
    blob rest = blob_of(NULL, 16);
    assert_string_equal(directions(caf_with_layout(3, JOIN(big(0, 8), big(3, 4), big(33, 4), rest,
                                                           big(5, 4), rest, big(3, 4), rest)),
                                   ""),
                        "135 90 0");
    assert_mentions(refusal(caf_with_layout(6, JOIN(big(999 << 16 | 6, 4), big(0, 8))), ""),
                    "--layout");

    flac_with_comment(8, "waveformatextensible_channel_mask=0x503F");
    assert_string_equal(directions("a.flac", ""), "30 -30 0 lfe 110 -110 30^ -30^");
}

TEST(the_layout_that_wave64_states) {
    blob guid_end = {"\xF3\xAC\xD3\x11\x8C\xD1\x00\xC0\x4F\x8E\xDB\x8A", 12},
         format = extensible_chunk(3, 0xB, false);
    save("a.w64", JOIN((blob){"riff\x2E\x91\xCF\x11\xA5\xD6\x28\xDB\x04\xC1\0\0", 16},
                       little(152, 8), blob_text("wave"), guid_end, blob_text("fmt "), guid_end,
                       little(64, 8), {format.data + 8, 40}, blob_text("data"), guid_end,
                       little(48, 8), blob_of(NULL, 24)));
    assert_string_equal(directions("a.w64", ""), "30 -30 lfe");
}

TEST(a_decoded_file_that_is_cut_short_says_so) {
    static const int formats[] = {SF_FORMAT_AIFF | SF_FORMAT_PCM_16,
                                  SF_FORMAT_W64 | SF_FORMAT_PCM_16,
                                  SF_FORMAT_OGG | SF_FORMAT_VORBIS};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        blob whole = load_file(save_encoded("a.any", formats[i], 2, noise((size_t)6 * RATE, 0.3),
                                            (sf_count_t)3 * RATE));
        open_scene("a.any", "");
        assert_string_equal(warnings(), "");
        open_scene(save("a.any", (blob){whole.data, whole.size / 2}), "");
        assert_mentions(warnings(), "cut short");
        if (i == 2)
            assert_mentions(refusal(save("a.any", blob_patched(whole, whole.size / 3,
                                                               blob_of(NULL, whole.size / 3))),
                                    "blend=0"),
                            "damaged");
    }
}

TEST(decoded_files_render_and_seek_as_wav_does) {
    static const int formats[] = {
        SF_FORMAT_FLAC | SF_FORMAT_PCM_24, SF_FORMAT_CAF | SF_FORMAT_FLOAT,
        SF_FORMAT_AIFF | SF_FORMAT_PCM_24, SF_FORMAT_W64 | SF_FORMAT_PCM_32};
    const float *samples = noise((size_t)2 * RATE, 0.3);
    stereo wanted = render(save_wave("a.wav", samples, 2, RATE, RATE), "blend=0 start=0.5");
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        assert_below(
            stereo_difference_db(
                render(save_encoded("a.any", formats[i], 2, samples, RATE), "blend=0 start=0.5"),
                wanted),
            -110);
    assert_below(stereo_difference_db(
                     render(save_encoded("a.any", SF_FORMAT_WAV | SF_FORMAT_ULAW, 2, samples, RATE),
                            "blend=0 start=0.5"),
                     wanted),
                 -30);
    blob flac = load_file(save_encoded("a.flac", formats[0], 2, samples, RATE));
    assert_mentions(refusal(save("a.flac", (blob){flac.data, flac.size / 2}), "blend=0"),
                    "cut short");
}

TEST(formats_that_cannot_be_read_are_named) {
    blob rest = blob_of(NULL, 100);
    assert_mentions(refusal(save("a.ec3", JOIN(blob_text("\x0B\x77"), rest)), ""), "AC-3");
    assert_mentions(refusal(save("a.thd", JOIN(blob_text("1234\xF8\x72\x6F\xBA"), rest)), ""),
                    "TrueHD");
    assert_mentions(refusal(save("a.txt", blob_text("some text, and not a little of it\n")), ""),
                    "no audio format");
}

RUN_TESTS(CASE(channel_masks), CASE(named_layouts), CASE(each_container_has_its_own_order),
          CASE(layouts_that_caf_and_flac_state), CASE(the_layout_that_wave64_states),
          CASE(a_decoded_file_that_is_cut_short_says_so),
          CASE(decoded_files_render_and_seek_as_wav_does),
          CASE(formats_that_cannot_be_read_are_named))
