/* Exports, as other convolvers play them and as Pinna reads them back. */
#include <mysofa.h>

#include "support/heads.h"
#include "support/product.h"

enum { FRAMES = 24000, START = 500, BURST = 2000, CHANNELS = 8, LFE = 3 };

#define SOUND "--hrtf ears.sofa --room 5x4x3@0.25 --headphone-eq eq.txt --gain -4"

/* The graph of docs/guides/export.md. */
#define AS_7_1 "aformat=channel_layouts=7.1"
#define HEADPHONE                                                                                  \
    "[0:a]" AS_7_1 "[in];[1:a]channelmap=0|1|8|7|6|13|6|13|4|5|12|11|2|3|10|9:"                    \
    "hexadecagonal[ir];"                                                                           \
    "[in][ir]headphone=map=FL|FR|FC|LFE|BL|BR|SL|SR:hrir=multich:gain=24"

/* Each channel of 7.1 has its own burst of noise, but for the LFE. */
static void prepare(int rate_hz) {
    hrtf_set set = toy_set(100, RATE);
    save_sofa("ears.sofa", &set, (sofa_style){0});
    save("eq.txt", blob_text("Channel: L\nFilter: ON PK Fc 900 Hz Gain 5 dB Q 1\n"));

    float *samples = zeros(CHANNELS * FRAMES);
    for (size_t i = CHANNELS * START; i < CHANNELS * (START + BURST); i++)
        samples[i] = i % CHANNELS == LFE ? 0 : (float)uniform(-0.1, 0.1);
    save_wave("in.wav", samples, CHANNELS, FRAMES, rate_hz);
}

static outcome must_run(const char *line) {
    outcome run = shell("%s", line);
    assert_string_equal(run.err, "");
    assert_int_equal(run.status, 0);
    return run;
}

static double figure(const outcome *run, const char *key) {
    const char *at = strstr(run->out, formatted("\"%s\": ", key));
    assert_non_null(at);
    return strtod(strchr(at, ':') + 1, NULL);
}

static stereo rendered_with(const char *options) {
    must_run(formatted("pinna render in.wav -o ours.wav --format f32 %s", options));
    return read_stereo("ours.wav");
}

/* How far theirs.wav is from a render, once the delay that the export states is taken out. */
static double error_db(const outcome *exported, const char *options) {
    stereo ours = rendered_with(options);
    stereo theirs = read_stereo("theirs.wav");
    size_t delay = (size_t)lround(figure(exported, "latency_ms") * ours.rate_hz / 1000);
    assert_below(figure(exported, "latency_ms"), 5);

    ours.frames -= delay;
    theirs.frames = ours.frames;
    theirs.ears[0] += delay;
    theirs.ears[1] += delay;
    return stereo_difference_db(theirs, ours);
}

TEST(ffmpeg_s_headphone_sounds_as_a_render) {
    static const struct {
        int rate_hz;
        const char *options;
    } cases[] = {
        {48000, SOUND},
        {44100, "--hrtf ears.sofa --method speakers --compensation pgc --yaw 20 --blend 0.7"},
        {96000, "--hrtf ears.sofa --room off --method ambisonic --order 2"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        prepare(cases[i].rate_hz);
        outcome exported = must_run(formatted("pinna export -o room.wav --json --rate %d %s",
                                              cases[i].rate_hz, cases[i].options));
        must_run("ffmpeg -v error -y -i in.wav -i room.wav -filter_complex '" HEADPHONE
                 "' -c:a pcm_f32le theirs.wav");
        assert_below(error_db(&exported, cases[i].options), -75);
    }
}

static void assert_libmysofa_loads(const char *path) {
    int code = -1;
    struct MYSOFA_HRTF *theirs = mysofa_load(path, &code);
    assert_int_equal(code, MYSOFA_OK);
    assert_int_equal(mysofa_check(theirs), MYSOFA_OK);
    mysofa_free(theirs);
}

/* This one is over the size at which libnetcdf's own chunks are too large for libmysofa. */
TEST(libmysofa_loads_a_long_room) {
    must_run("pinna export -o long.sofa --hrtf sphere --room 20x15x8@2.5");
    assert_libmysofa_loads("long.sofa");
}

TEST(ffmpeg_s_sofalizer_sounds_as_a_render) {
    static const char *const cases[] = {SOUND, "--hrtf ears.sofa --room off --headphone-eq eq.txt"};
    prepare(RATE);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome exported = must_run(formatted("pinna export -o set.sofa --json %s", cases[i]));
        assert_libmysofa_loads("set.sofa");

        must_run("ffmpeg -v error -y -i in.wav -af '" AS_7_1 ",sofalizer=sofa=set.sofa:"
                 "normalize=0:gain=24:speakers=BL 135|BR 225' -c:a pcm_f32le theirs.wav");
        assert_below(error_db(&exported, cases[i]), -75);
    }
}

/* A room's time zero is its onset, which may lie a sample or two from the render's. */
static void assert_same_colour(stereo got, stereo wanted, double tolerance_db) {
    for (size_t ear = 0; ear < 2; ear++)
        for (int hz = 300; hz < 16000; hz += 1700)
            assert_near(level_db_at(got.ears[ear], FRAMES, hz, RATE),
                        level_db_at(wanted.ears[ear], FRAMES, hz, RATE), tolerance_db);
}

TEST(pinna_reads_its_exports_back) {
    prepare(RATE);
    stereo wanted = rendered_with(SOUND);
    assert_mentions(must_run("pinna export -o room.wav " SOUND).out, "back with --room");
    assert_same_colour(rendered_with("--room room.wav --hrtf-eq none"), wanted, 0.02);
    assert_mentions(must_run("pinna export -o room.sofa " SOUND).out, "back with --room");
    assert_same_colour(rendered_with("--room room.sofa --hrtf-eq none"), wanted, 0.02);

    wanted = rendered_with("--hrtf ears.sofa --room off");
    assert_mentions(must_run("pinna export -o dry.sofa --hrtf ears.sofa --room off").out,
                    "back with --hrtf");
    /* An HRTF is taken apart into magnitudes and an ITD, so it does not come back to the sample. */
    stereo got = rendered_with("--hrtf dry.sofa --hrtf-eq none --room off");
    assert_below(stereo_difference_db(got, wanted), -20);
}

TEST(the_whole_decay_is_kept_and_the_gain_is_told) {
    outcome run = must_run("pinna export -o hall.wav --hrtf sphere --room 20x15x8@2 --json");
    assert_above(figure(&run, "frames"), 2 * RATE);

    /* A panned speaker at the side reaches its own ear whole. */
    run = must_run("pinna export -o pan.wav --blend 0 --gain 6 --json");
    assert_near(figure(&run, "peak_gain_db"), 6, 0.3);
}

TEST(what_it_cannot_carry_gets_a_warning) {
    static const char *const options[] = {"--head head.csv", "--lfe-gain 10", "--mtb-eq off",
                                          "--distance-model inverse", "--block 64"};
    save("head.csv", blob_text("time,yaw,pitch,roll\n0,40,0,0\n"));
    must_run("pinna export -o plain.wav --hrtf sphere");
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        outcome run =
            shell("pinna export -o got.wav --hrtf sphere %s && cmp got.wav plain.wav", options[i]);
        assert_int_equal(run.status, 0);
        assert_mentions(run.err,
                        formatted("%.*s has no effect", (int)strcspn(options[i], " "), options[i]));
    }
    assert_mentions(shell("pinna export -o got.wav --hrtf sphere --method speakers").err,
                    "follows the mix");
}

TEST(a_wrong_call_loses_nothing) {
    static const char *const cases[][2] = {
        {"", "takes -o FILE"},
        {"in.wav -o a.wav", "no input"},
        {"-o a.flac", "ends in .wav"},
        {"-o ears.sofa --hrtf ears.sofa", "replace an input"},
        {"-o measured.wav --hrtf sphere", "multichannel audio"},
        {"-o a.wav --hrtf sphere --gain 30 --format s24", "would clip"}};
    prepare(RATE);
    save_wave("measured.wav", noise(1400, 0.1), 14, 100, RATE);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome run = shell("pinna export %s", cases[i][0]);
        assert_int_not_equal(run.status, 0);
        assert_mentions(run.err, cases[i][1]);
    }
    must_run("test ! -e a.wav");
}

RUN_TESTS(CASE(libmysofa_loads_a_long_room), CASE(ffmpeg_s_headphone_sounds_as_a_render),
          CASE(ffmpeg_s_sofalizer_sounds_as_a_render), CASE(pinna_reads_its_exports_back),
          CASE(the_whole_decay_is_kept_and_the_gain_is_told),
          CASE(what_it_cannot_carry_gets_a_warning), CASE(a_wrong_call_loses_nothing))
