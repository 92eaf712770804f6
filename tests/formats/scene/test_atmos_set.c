/* The files of a .atmos set, and its manifest. */
#include <sys/stat.h>
#include <unistd.h>

#include "support/atmos_sets.h"
#include "support/containers.h"
#include "support/product.h"

enum { FRAMES = RATE / 4 };

static const char EVENTS[] = "  - ID: 10\n"
                             "    samplePos: 0\n"
                             "    pos: [-1, 0.5, 0]\n";

/* A bed of L and R, and one object. */
static const char *small_set(const char *name, const float *samples) {
    return save_atmos_set(name, atmos_manifest(name, "L R", 1), EVENTS, samples, 3, FRAMES);
}

static const char *replaced(const char *whole, const char *part, const char *with) {
    const char *at = strstr(whole, part);
    assert_non_null(at);
    return formatted("%.*s%s%s", (int)(at - whole), whole, with, at + strlen(part));
}

static const char *set_with_manifest(const char *part, const char *with) {
    small_set("a", NULL);
    return save("a.atmos", blob_text(replaced(atmos_manifest("a", "L R", 1), part, with)));
}

TEST(any_file_of_the_set_opens_it) {
    stereo wanted = render(small_set("mix", noise(3 * FRAMES, 0.1)), "blend=0");
    assert_string_equal(warnings(), "");
    assert_int_equal(wanted.frames, FRAMES);
    save("mix.atmos.dbmd", blob_text("compression: film_light\n"));
    save("renamed.yaml", load_file("mix.atmos"));

    const char *const names[] = {"mix.atmos.audio", "mix.atmos.metadata", "mix.atmos.dbmd",
                                 "renamed.yaml"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_below(stereo_difference_db(render(names[i], "blend=0"), wanted), -200);
        assert_string_equal(warnings(), "");
    }
}

TEST(the_audio_may_be_in_either_byte_order_and_of_unstated_length) {
    float *samples = noise(3 * FRAMES, 0.1);
    stereo wanted = render(small_set("a", samples), "blend=0");

    for (int form = 0; form < 4; form++) {
        save("a.atmos.audio", caf_of_24_bits(samples, 3, FRAMES, RATE, form & 1, form & 2));
        assert_below(stereo_difference_db(render("a.atmos", "blend=0"), wanted), -200);
        assert_string_equal(warnings(), "");
        assert_true(audio_input_is_random_access(&open_scene("a.atmos", "")->audio));
    }

    blob whole = caf_of_24_bits(samples, 3, FRAMES, RATE, true, true);
    save("a.atmos.audio", (blob){whole.data, whole.size - 9 * 1000 - 2});
    assert_int_equal(render("a.atmos", "blend=0").frames, FRAMES - 1001);
    assert_mentions(warnings(), "a.atmos.audio: it is cut short");
}

TEST(a_plain_caf_of_unstated_length_is_read) {
    float *samples = noise(2 * FRAMES, 0.1);
    stereo wanted = render(save_wave("a.wav", samples, 2, FRAMES, RATE), "blend=0");
    save("a.caf", caf_of_24_bits(samples, 2, FRAMES, RATE, true, false));
    assert_below(stereo_difference_db(render("a.caf", "blend=0"), wanted), -100);
}

TEST(stale_names_give_way_to_the_manifest_s_own) {
    small_set("A.2024.1080p", NULL);
    save("A.2024.1080p.atmos", blob_text(atmos_manifest("A.2024", "L R", 1)));
    open_scene("A.2024.1080p.atmos", "");
    assert_mentions(warnings(), "A.2024.atmos.audio, is missing; A.2024.1080p.atmos.audio is used");
}

TEST(a_copied_manifest_does_not_play_the_old_audio_unsaid) {
    small_set("first", NULL);
    small_set("second", noise(3 * FRAMES, 0.1));
    save("second.atmos", load_file("first.atmos"));

    assert_true(energy(render("second.atmos", "blend=0").ears[0], FRAMES) == 0);
    assert_mentions(warnings(), "second.atmos.audio is there too; first.atmos.audio is used");
    assert_above(energy(render("second.atmos.audio", "blend=0").ears[0], FRAMES), 1);
}

TEST(a_name_may_hold_what_yaml_gives_a_meaning) {
    const char *const names[] = {"[Group] Title: Part #2", "Natures  -  Fury", "it's \"live\"",
                                 "\xC3\x89t\xC3\xA9", "'71"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        open_scene(small_set(names[i], NULL), "");
        assert_string_equal(warnings(), "");
    }
}

TEST(a_manifest_cannot_lead_out_of_its_folder) {
    small_set("outside", NULL);
    mkdir("inner", 0777);
    save("inner/a.atmos", blob_text(atmos_manifest("../outside", "L R", 1)));
    assert_mentions(refusal("inner/a.atmos", ""), "inner/outside.atmos.audio, is missing");

    small_set("a", NULL);
    save("a.atmos", blob_text(atmos_manifest("C:\\Masters\\a", "L R", 1)));
    open_scene("a.atmos", "");
    assert_string_equal(warnings(), "");
}

TEST(what_is_missing_or_wrong_is_named) {
    const char *const endings[] = {"", ".audio", ".metadata"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        small_set("a", NULL);
        const char *lost = formatted("a.atmos%s", endings[i]);
        remove(lost);
        assert_mentions(refusal(i == 0 ? "a.atmos.audio" : "a.atmos", ""),
                        formatted("%s, is missing", lost));
    }

    save_atmos_set("a", atmos_manifest("a", "L R", 1), EVENTS, NULL, 4, FRAMES);
    assert_mentions(refusal("a.atmos", ""),
                    "a.atmos.audio: it has 4 channels, and its manifest declares 3");
    save_wave("a.atmos.audio", zeros(3), 3, 1, RATE);
    assert_mentions(refusal("a.atmos", ""), "a.atmos.audio: it is not a CAF file");

    assert_mentions(refusal(set_with_manifest("0.5.1", "0.3"), ""), "the version 0.3,");
    assert_mentions(refusal(set_with_manifest("0.5.1", "0.7.0"), ""), "the version 0.7.0,");
    assert_mentions(refusal(set_with_manifest("version", "edition"), ""), "states no version");
    assert_mentions(refusal(set_with_manifest("channel: R", "channel: Rx"), ""),
                    "line 11: \"Rx\" is no bed channel");
    assert_mentions(refusal(set_with_manifest("ID: 10", "ID: 1"), ""),
                    "line 14: another track has the ID 1");
    assert_mentions(refusal(set_with_manifest("ID: 10", "name: ten"), ""),
                    "line 14: that track has no ID");
    assert_mentions(refusal(set_with_manifest("  - type", "  - type: cinema\n  - type"), ""),
                    "2 presentations");
    assert_mentions(refusal(set_with_manifest("    offset", "\toffset"), ""),
                    "a.atmos: line 6: it is not valid YAML");
}

static const char *set_of(const char *presentation, size_t channels) {
    const char *events = "";
    for (int id = 10; id < 12; id++)
        events = formatted("%s  - {ID: %d, samplePos: 0, pos: [0, -1, 0]}\n", events, id);
    return save_atmos_set("a", formatted("presentations:\n- %s\nversion: 0.6.0\n", presentation),
                          events, NULL, channels, FRAMES);
}

TEST(beds_go_by_their_labels) {
    small_set("a", NULL);
    save_atmos_set("a", atmos_manifest("a", "L R C LFE Ls Rs", 0), "", NULL, 6, FRAMES);
    assert_string_equal(directions("a.atmos", ""), "30 -30 0 lfe 106.4 -106.4");

    save_atmos_set("a", atmos_manifest("a", "Ls Rs Lb Rrs Ltm Rfh Ltr LFE2", 0), "", NULL, 8,
                   FRAMES);
    assert_string_equal(directions("a.atmos", ""), "90 -90 135 -135 90^ -45^ 135^ lfe");
}

TEST(channels_follow_the_declarations_unless_dolby_s_ids_say_otherwise) {
    /* A decoder numbers its top channels from 130, and writes them before the objects. */
    const char *decoded = set_of("objects: [{ID: 10}, {ID: 11}]\n"
                                 "  bedInstances: [{channels: [{ID: 130, channel: Lfh}]}]",
                                 3);
    assert_string_equal(directions(decoded, ""), "45^ 180 180");

    const char *with_late_bed = set_of("bedInstances: [{channels: [{channel: L, ID: 0}]},\n"
                                       "                 {channels: [{channel: R, ID: 12}]}]\n"
                                       "  objects: [{ID: 10}, {ID: 11}]",
                                       4);
    assert_string_equal(directions(with_late_bed, ""), "30 180 180 -30");
}

TEST(a_pattern_that_names_all_its_files_renders_the_set_once) {
    mkdir("sets", 0777);
    assert_int_equal(chdir("sets"), 0);
    small_set("one", NULL);
    small_set("two", NULL);
    outcome done = shell("pinna render * --blend 0 && ls *.wav");
    assert_int_equal(chdir(".."), 0);

    assert_mentions(done.out,
                    "2 rendered, 4 skipped, 0 failed\none.binaural.wav\ntwo.binaural.wav\n");
    assert_int_equal(shell("pinna render sets/one.atmos -o sets/one.atmos.audio").status, 1);
    assert_int_equal(shell("pinna render sets/one.atmos -o sets/one.atmos.metadata").status, 2);
    assert_mentions(shell("pinna render sets/one.atmos -o one.mkv").err,
                    "a .atmos set cannot be copied");
}

#ifdef PINNA_HAS_YAML
RUN_TESTS(CASE(any_file_of_the_set_opens_it),
          CASE(the_audio_may_be_in_either_byte_order_and_of_unstated_length),
          CASE(a_plain_caf_of_unstated_length_is_read),
          CASE(stale_names_give_way_to_the_manifest_s_own),
          CASE(a_copied_manifest_does_not_play_the_old_audio_unsaid),
          CASE(a_name_may_hold_what_yaml_gives_a_meaning),
          CASE(a_manifest_cannot_lead_out_of_its_folder), CASE(what_is_missing_or_wrong_is_named),
          CASE(beds_go_by_their_labels),
          CASE(channels_follow_the_declarations_unless_dolby_s_ids_say_otherwise),
          CASE(a_pattern_that_names_all_its_files_renders_the_set_once))
#else
TEST(a_build_without_libyaml_says_so) {
    assert_mentions(refusal(small_set("a", NULL), ""), "built without libyaml");
}

RUN_TESTS(CASE(a_build_without_libyaml_says_so), CASE(a_plain_caf_of_unstated_length_is_read))
#endif
