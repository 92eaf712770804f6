/* A programme's timecode, and the record that a render keeps of how it was made. */
#include <sndfile.h>

#include "support/adm_text.h"
#include "support/atmos_sets.h"
#include "support/product.h"

enum { FRAMES = 4 * RATE };

/* Four seconds of one object. */
static const char *save_programme(const char *start) {
    const char *attributes = formatted("audioProgrammeID=\"APR_1001\" start=\"%s\"", start);
    const char *body = JOINED(xml_tag("audioProgramme", attributes, adm_ref("Object", "AO_1001")),
                              adm_object(1, "", "", adm_block(adm_polar(30, 0))));
    return save_adm("master.wav", body, adm_object_rows(1), noise(FRAMES, 0.1), 1, FRAMES);
}

static const char *save_set(const char *offset, const char *fps) {
    const char *manifest = atmos_manifest("set", "L R", 0);
    const char *key = "    offset: 3598.0\n";
    const char *at = strstr(manifest, key);
    manifest = formatted("%.*s    offset: %s\n    fps: %s\n%s", (int)(at - manifest), manifest,
                         offset, fps, at + strlen(key));
    return save_atmos_set("set", manifest, "", noise((size_t)2 * FRAMES, 0.1), 2, FRAMES);
}

/* How many frames of the file a start leaves out. */
static size_t skipped_by(const char *path, const char *start) {
    return FRAMES - render(path, formatted("blend=0 start=%s", start)).frames;
}

TEST(a_start_may_be_the_programme_s_timecode) {
    save_programme("01:00:00.00000");
    assert_int_equal(skipped_by("master.wav", "01:00:02:00"), 2 * RATE);
    assert_int_equal(skipped_by("master.wav", "01:00:02.5"), 5 * RATE / 2);
    assert_int_equal(skipped_by("master.wav", "@1:00:01"), RATE);
    assert_int_equal(skipped_by("master.wav", "0:03"), 3 * RATE);
    assert_int_equal(skipped_by("master.wav", "3"), 3 * RATE);
    assert_string_equal(warnings(), "");

    assert_mentions(refusal("master.wav", "start=00:59:59:00"),
                    "runs from 01:00:00.000 to 01:00:04.000");
    assert_mentions(refusal("master.wav", "start=1:00:04"), "outside its timecode");
    assert_mentions(refusal("master.wav", "start=01:00:02:12"), "states no frame rate");
    assert_int_equal(shell("pinna render master.wav --start 1:00:02.5:12").status, 2);
}

TEST(a_time_that_could_be_either_counts_from_the_first_sample_with_a_warning) {
    save_programme("00:00:02.00000");
    assert_int_equal(skipped_by("master.wav", "0:00:03"), 3 * RATE);
    assert_mentions(warnings(), "is counted from its first sample");
    assert_int_equal(skipped_by("master.wav", "@0:00:03"), RATE);
}

TEST(frames_are_those_of_the_master_s_rate) {
    assert_int_equal(skipped_by(save_set("3598.0", "25"), "01:00:00:05"), 2 * RATE + RATE / 5);
    assert_mentions(refusal("set.atmos", "start=01:00:00:25"), "25 frames a second");

    /* A frame at 23.976 is 2,002 samples. */
    assert_int_equal(skipped_by(save_set("3603.6", "23.976"), "01:00:01:01"), 25 * 2002);
    assert_mentions(shell("pinna info set.atmos").out, "01:00:00:00 to 01:00:03:23, at 23.976 fps");
}

TEST(a_start_that_cannot_be_read_costs_only_the_timecode) {
    assert_int_equal(render(save_programme("01:00:00:00"), "blend=0").frames, FRAMES);
    assert_mentions(warnings(), "gives no timecode");
    assert_true(rendered("start_s") == 0);
}

static int64_t time_reference_of(const char *path) {
    SF_INFO info = {0};
    SF_BROADCAST_INFO bext = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &info);
    bool has_bext = sf_command(file, SFC_GET_BROADCAST_INFO, &bext, sizeof bext);
    sf_close(file);
    return has_bext ? (int64_t)bext.time_reference_high << 32 | bext.time_reference_low : -1;
}

TEST(a_render_keeps_its_place_in_the_programme) {
    render(save_programme("25:00:00.00000"), "blend=0 start=1");
    assert_near(rendered("start_s"), 90001, 0);
    assert_int_equal(time_reference_of("out.wav"), 90001LL * RATE);
    assert_mentions(shell("pinna info out.wav").out, "25:00:01.000 to 25:00:04.000");
    assert_mentions(shell("cat out.wav | pinna info -").out, "25:00:01.000");

    render(save_programme("00:00:00.00000"), "blend=0");
    assert_int_equal(time_reference_of("out.wav"), -1);
}

static const char *comment_of(const char *path) {
    SF_INFO info = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &info);
    const char *comment = formatted("%s", sf_get_string(file, SF_STR_COMMENT));
    sf_close(file);
    return comment;
}

TEST(a_render_s_own_record_makes_it_again) {
    save_programme("01:00:00.00000");
    save("it's mine.txt", blob_text("Preamp: -3 dB\n"));
    outcome run = shell("echo 'yaw = 20' >mine.conf; pinna render master.wav -o first.flac "
                        "--settings mine.conf --preset blend15 --blend 1 --hrtf sphere --threads 1 "
                        "--headphone-eq \"$PWD/it's mine.txt\" --start 01:00:03:00 --tail "
                        "--track-mode 1=off --json");
    assert_mentions(run.out, formatted("\"version\": \"%s\"", pinna_version()));
    assert_mentions(run.out, "\"yaw\": \"20\"");
    assert_mentions(run.out, "/it's mine.txt\",\n    \"room\": \"off\"");

    const char *comment = comment_of("first.flac");
    assert_mentions(comment, formatted("version %s, timecode 01:00:03.000", pinna_version()));
    assert_null(strchr(comment, '/'));

    const char *options = strstr(comment, "options ") + strlen("options ");
    run = shell("pinna render master.wav -o again.flac %s && cmp first.flac again.flac", options);
    assert_int_equal(run.status, 0);
}

TEST(a_record_that_is_too_long_is_cut_and_the_file_is_still_known) {
    char name[251] = {0};
    memset(name, '\'', sizeof name - 1);
    save(name, blob_text("Preamp: -3 dB\n"));
    render(save_programme("00:00:00.00000"), formatted("blend=0 headphone-eq=./%s", name));

    assert_true(text_ends_with(comment_of("out.wav"), "--headphone-eq ..."));
    assert_mentions(shell("pinna info out.wav").err, "already rendered");
}

RUN_TESTS(CASE(a_start_may_be_the_programme_s_timecode),
          CASE(a_time_that_could_be_either_counts_from_the_first_sample_with_a_warning),
          CASE(frames_are_those_of_the_master_s_rate),
          CASE(a_start_that_cannot_be_read_costs_only_the_timecode),
          CASE(a_render_keeps_its_place_in_the_programme),
          CASE(a_render_s_own_record_makes_it_again),
          CASE(a_record_that_is_too_long_is_cut_and_the_file_is_still_known))
