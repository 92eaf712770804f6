#include "support/heads.h"
#include "support/pages.h"
#include "tools/info/sound_search.h"

static pinna_status describe_first(const char *const *paths, size_t count,
                                   const pinna_settings *settings, pinna_report **report,
                                   pinna_error *error) {
    (void)count;
    return pinna_describe(paths[0], settings, report, error);
}

static void describe(const char *path) {
    assert_string_equal(measure(describe_first, path, ""), "");
}

TEST(it_says_when_a_master_is_wholly_silent) {
    const char *blocks = adm_block_at(0, 1, adm_polar(30, 0));
    float *samples = zeros(RATE);
    describe(save_object(blocks, samples, RATE));
    assert_opens_with("Wholly silent: a master of 1 object, 0:01.00 long.\n");
    assert_mentions(warnings(), "every sample of every track is zero");
    assert_near(figure("silent"), 1, 0);

    describe(save_object(blocks, noise(RATE, 1 / 32768.0), RATE));
    assert_mentions(warnings(), "no sample of any track reaches -90 dBFS");

    samples[RATE - 1] = 0.001F;
    describe(save_object(blocks, samples, RATE));
    assert_opens_with("A master of 1 object, 0:01.00 long.\n");
    assert_near(figure("silent"), 0, 0);
    assert_string_equal(warnings(), "");
}

TEST(the_search_reads_little_of_a_file_whose_sound_starts_late) {
    enum { FRAMES = 20 * RATE };
    float *samples = zeros(FRAMES);
    memcpy(samples + (size_t)17 * RATE, noise(RATE, 0.1), RATE * sizeof *samples);
    pinna_scene *input = open_scene(save_wave("late.wav", samples, 1, FRAMES, RATE), "");

    sound_search sound;
    diag log = {0};
    assert_true(sound_search_run(&input->audio, &sound, &log));
    assert_int_equal(sound.verdict, SOUND_FOUND);
    assert_below((double)sound.frames_read, RATE);
}

TEST(a_pipe_is_read_to_its_end_unless_it_may_have_none) {
    save_wave("silent.wav", zeros(RATE), 1, RATE, RATE);
    assert_mentions(shell("cat silent.wav | pinna info -").err, "standard input: it is silent");

    blob unknown = little(UINT32_MAX, 4);
    save("head", JOIN(blob_text("RIFF"), unknown, blob_text("WAVE"), format_chunk(1, 8000, 16, 1),
                      blob_text("data"), unknown));
    assert_mentions(shell("cat head /dev/zero | pinna info -").out, "none in the first 60 s");
    assert_mentions(shell("cat head /dev/zero | pinna info - --json").out, "\"silent\": null");
}

TEST(the_plan_has_an_objects_path_and_its_name_as_text) {
    const char *blocks = formatted("%s%s", adm_block_at(0, 0.5, adm_cube(-1, 1, 0)),
                                   adm_block_at(0.5, 0.5, adm_cube(0.5, -1, 1)));
    const char *body = adm_object(1, "", "", blocks);
    const char *name = strstr(body, "audioObjectName=\"");
    assert_non_null(name);
    name += strlen("audioObjectName=\"");
    body = formatted("%.*s&lt;img&gt;%s", (int)(name - body), body, name);
    describe(save_adm("<b>.wav", body, adm_object_rows(1), noise(RATE, 0.1), 1, RATE));

    assert_mentions(plot_numbers("The room from above"), "\",-1,1\n");
    assert_mentions(plot_numbers("The room from above"), "\",0.5,-1\n");
    assert_mentions(plot_numbers("The room from the side"), "\",-1,1\n");
    assert_mentions(report_form(PINNA_REPORT_HTML), "&#60;img&#62;");
    assert_null(strstr(report_form(PINNA_REPORT_HTML), "<img"));
    assert_null(strstr(report_form(PINNA_REPORT_HTML), "<b>.wav"));
}

TEST(an_hrtfs_maps_have_its_cues) {
    hrtf_set set = toy_set(106, RATE);
    describe(save_sofa("toy.sofa", &set, (sofa_style){0}));
    assert_opens_with("A usable HRTF of 106 directions.\n");

    /* The columns run from -180 degrees in steps of 5. */
    vec3 left = direction_of(90, 0);
    double ild_db = 20 * log10((double)toy_gain(left, 0) / toy_gain(left, 1));
    double itd_us = 1e6 * (toy_lag_frames(left, 1) - toy_lag_frames(left, 0)) / RATE;
    const char *levels = plot_numbers("Level difference between the ears");
    assert_near(number_at(levels, 2000, 1 + 270 / 5), ild_db, 0.1);
    assert_near(number_at(levels, 2000, 1 + 90 / 5), -ild_db, 0.1);
    assert_near(number_at(plot_numbers("Time difference between the ears"), 90, 1), itd_us, 5);
}

/* Two speakers, each with a click and a tail of noise, over a floor of noise. */
static const char *save_room(double rt60_s, double length_s, double floor) {
    static const size_t delays[] = {100, 112, 112, 100};
    static const float gains[] = {1, 0.5F, 0.5F, 1};
    size_t frames = (size_t)(length_s * RATE);
    float *samples = noise(4 * frames, floor);
    for (size_t channel = 0; channel < 4; channel++) {
        samples[4 * delays[channel] + channel] += gains[channel];
        for (size_t i = 400; i < frames; i++) {
            double level = 0.03 * gains[channel] * gain_of_db(-60 * (double)i / RATE / rt60_s);
            samples[4 * i + channel] += (float)uniform(-level, level);
        }
    }
    return save_wave("room.wav", samples, 4, frames, RATE);
}

TEST(a_rooms_reverberation_time_is_that_put_in) {
    describe(save_room(0.3, 0.5, 0));
    assert_opens_with("A measured room of 2 speakers, with a reverberation time of 0.");
    assert_string_equal(warnings(), "");
    assert_near(figure("rt60_s"), 0.3, 0.02);
    assert_near(number_at(plot_numbers("Reverberation time by octave"), 4000, 1), 0.3, 0.015);

    /* The ears' powers are 1 and 1/4, and so their mean is 5/8. */
    assert_mentions(plot_numbers("Level by speaker"), "\"FL\",\"Left ear\",2.");

    describe(save_room(0.6, 1.5, 2e-4));
    assert_near(figure("rt60_s"), 0.6, 0.04);

    describe(save_room(0.6, 0.15, 0));
    assert_mentions(report_form(PINNA_REPORT_TEXT), "too little decay to time");
}

TEST(a_recording_is_taken_for_no_response) {
    describe(save_wave("a.wav", noise((size_t)4 * RATE, 0.1), 4, RATE, RATE));
    assert_opens_with("A recording of 4 channels");
    describe(save_wave("a.wav", noise(26, 0.1), 2, 13, RATE));
    assert_opens_with("A recording of 2 channels");

    float *clicks = zeros((size_t)4 * RATE);
    for (size_t channel = 0; channel < 4; channel++)
        clicks[channel * 4 * 9600 + channel] = 1;
    describe(save_wave("a.wav", clicks, 4, RATE, RATE));
    assert_opens_with("A recording of 4 channels");

    assert_string_equal(measure(describe_first, save_room(0.3, 0.5, 0), "layout=ambix"), "");
    assert_opens_with("A recording of 4 channels, taken as ambix");
}

TEST(each_kind_of_headphone_file_shows_its_curve) {
    describe(save("eq.txt", blob_text("Preamp: -2 dB\nFilter: ON PK Fc 1280 Hz Gain 6 dB Q 1\n")));
    assert_opens_with("A filter for headphones, whose gain runs from -2.0 to +4.0 dB.\n");
    assert_near(number_at(plot_numbers("The filter"), 1280, 1), 4, 0.05);

    describe(save("gains.csv", blob_text("frequency,gain\n20,-3\n1000,-3\n4000,5\n20000,5\n")));
    assert_near(number_at(plot_numbers("The filter"), 2000, 1), 1, 0.15);

    float taps[2 * 64] = {1, 0.25F, 0.5F};
    describe(save_wave("filter.wav", taps, 2, 64, RATE));
    assert_near(number_at(plot_numbers("The filter"), 10240, 1),
                level_db_at((const float[]){1, 0.5F}, 2, 10240, RATE), 0.05);
    assert_near(number_at(plot_numbers("The filter"), 10240, 2), -12.04, 0.05);

    describe(save("raw.csv", blob_text("frequency,raw\n20,84\n100,84\n150,80\n20000,80\n")));
    assert_opens_with("A measurement of headphones");
    assert_near(number_at(plot_numbers("The measured response"), 80, 1), 4, 0.05);
    const char *filter = plot_numbers("The filter that corrects it");
    assert_near(number_at(filter, 80, 1) - number_at(filter, 200, 1), -4, 0.4);

    const char *broken = save("bad.txt", blob_text("Preamp: loud\n"));
    assert_mentions(measure(describe_first, broken, ""), "headphone-eq use it: line 1");
}

TEST(real_seatings_lie_round_their_mean) {
    const char *corpus = getenv("PINNA_CORPUS");
    if (!corpus)
        skip();

    /* The file has each side alone, five times. */
    describe(formatted("%s/headphones/HD650.sofa", corpus));
    const char *levels = plot_numbers("The measured response");
    for (size_t column = 3; column < 13; column++)
        assert_near(number_at(levels, 1000, column), number_at(levels, 1000, 1), 2);
}

TEST(the_command_saves_each_plots_numbers_and_spares_its_input) {
    blob gains = blob_text("frequency,gain\n20,-3\n20000,5\n");
    describe(save("gains.csv", gains));
    assert_int_equal(shell("pinna info gains.csv --plot-data new/plots").status, 0);
    assert_string_equal(load_file("new/plots/01-the-filter.csv").data, plot_numbers("The filter"));

    save("01-the-filter.csv", gains);
    assert_mentions(shell("pinna info 01-the-filter.csv --plot-data .").err, "replace an input");
    assert_string_equal(load_file("01-the-filter.csv").data, gains.data);
    assert_int_equal(shell("pinna info --plot-data gains.csv gains.csv").status, 2);
}

RUN_TESTS(CASE(it_says_when_a_master_is_wholly_silent),
          CASE(the_search_reads_little_of_a_file_whose_sound_starts_late),
          CASE(a_pipe_is_read_to_its_end_unless_it_may_have_none),
          CASE(the_plan_has_an_objects_path_and_its_name_as_text),
          CASE(an_hrtfs_maps_have_its_cues), CASE(a_rooms_reverberation_time_is_that_put_in),
          CASE(a_recording_is_taken_for_no_response),
          CASE(each_kind_of_headphone_file_shows_its_curve),
          CASE(real_seatings_lie_round_their_mean),
          CASE(the_command_saves_each_plots_numbers_and_spares_its_input))
