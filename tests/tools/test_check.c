/* The verdict: levels against each profile, formats, damage, and inputs of every kind. */
#include "support/adm_text.h"
#include "support/atmos_sets.h"
#include "support/films.h"
#include "support/masters.h"

/* A full-scale tone of 997 Hz in one front channel, by ITU-R BS.1770. */
#define FULL_SCALE_LUFS (-3.0103)

static float *tone_at(double lufs) {
    return tone(RATE, 997, gain_of_db(lufs - FULL_SCALE_LUFS));
}

static const char *save_centre(float *samples) {
    return save_tracks("a.wav", still_objects(1), &samples, 1, RATE, 24);
}

static bool passes(float *samples, const char *options) {
    check_master(save_centre(samples), options);
    return figure("passed") != 0;
}

static float *with_click(float *samples, double dbfs) {
    memset(samples + RATE / 2 - 15, 0, 30 * sizeof *samples);
    samples[RATE / 2] = (float)gain_of_db(dbfs);
    return samples;
}

TEST(the_verdict_agrees_with_the_figure_that_is_shown) {
    assert_true(passes(tone_at(-17.96), ""));
    assert_near(figure("integrated_lufs"), -18, 0);
    assert_mentions(report_form(PINNA_REPORT_TEXT), "-18.0");
    assert_false(passes(tone_at(-17.94), ""));
    assert_near(figure("integrated_lufs"), -17.9, 0);
    assert_mentions(report_form(PINNA_REPORT_TEXT), "Turn it down by 0.1 dB to pass");

    assert_true(passes(with_click(tone_at(-40), -0.96), ""));
    assert_near(figure("true_peak_dbtp"), -1, 0);
    assert_false(passes(with_click(tone_at(-40), -0.94), ""));
    assert_string_equal(found_rules(), "error true-peak");
    assert_mentions(found_message("true-peak"), "-0.9 dBTP at 00:00:00.500");
    assert_mentions(found_message("true-peak"), "track 1");

    assert_true(passes(tone_at(-23.54), "profile=broadcast"));
    assert_false(passes(tone_at(-23.56), "profile=broadcast"));
    assert_true(passes(tone_at(-22.46), "profile=broadcast"));
    assert_false(passes(tone_at(-22.44), "profile=broadcast"));
    assert_true(passes(tone_at(-4), "profile=none"));
}

TEST(the_advised_gain_makes_it_pass) {
    for (int i = 0; i < 4; i++) {
        const char *options = i % 2 ? "profile=broadcast" : "";
        float *samples = with_click(tone_at(uniform(-21, -12)), uniform(-0.9, -0.1));
        assert_false(passes(samples, options));

        float gain = (float)gain_of_db(figure("gain_to_pass_db"));
        for (size_t k = 0; k < RATE; k++)
            samples[k] *= gain;
        assert_true(passes(samples, options));
        assert_near(figure("gain_to_pass_db"), 0, 0);
    }

    assert_false(passes(tone_at(-30), "profile=broadcast"));
    assert_mentions(report_form(PINNA_REPORT_TEXT), "Turn it up by 7.0 dB");
    assert_false(passes(with_click(tone_at(-26), -2), "profile=broadcast"));
    assert_true(isnan(figure("gain_to_pass_db")));
    assert_mentions(report_form(PINNA_REPORT_TEXT), "limit its peaks by");
}

TEST(music_has_one_format) {
    float *samples = tone_at(-23);
    check_master(save_tracks("16.wav", NULL, &samples, 1, RATE, 16), "");
    assert_mentions(found_message("format"), "16-bit");
    check_master("16.wav", "profile=broadcast");
    assert_string_equal(found_rules(), "");

    check_master(save_wave("float.wav", samples, 1, RATE, 44100), "");
    assert_string_equal(found_rules(), "error format, error format");

    float *tracks[129] = {samples};
    check_master(save_tracks("wide.wav", still_objects(129), tracks, 129, RATE / 10, 24), "");
    assert_mentions(found_message("format"), "129 tracks");

    ffmpeg("-i %s -c:a flac -sample_fmt s32 deep.flac", save_centre(samples));
    check_master("deep.flac", "");
    assert_true(figure("passed"));
}

static void assert_damaged(const char *path, const char *words) {
    check_master(path, "profile=none");
    assert_false(figure("passed"));
    assert_mentions(found_message("damage"), words);
}

static const char *save_cut(const char *path, blob whole, size_t lost_bytes) {
    return save(path, (blob){whole.data, whole.size - lost_bytes});
}

TEST(a_damaged_file_fails) {
    float *samples = noise(RATE, 0.1);
    blob plain = load_file(save_tracks("plain.wav", NULL, &samples, 1, RATE, 24));
    assert_damaged(save_cut("cut.wav", plain, 3000), "cut short");
    assert_int_equal(shell("cat cut.wav | pinna check - --profile none").status, 3);

    blob master = load_file(save_centre(samples));
    blob with_modes = riff_file(
        JOIN({master.data + 12, master.size - 12}, riff_chunk("dbmd", blob_of(NULL, 500))));
    assert_damaged(save_cut("modes.wav", with_modes, 100), "cut short");
    assert_damaged(save_cut("modes.wav", with_modes, 508), "ends before its header says");

    assert_damaged(save_cut("cut.caf", caf_of_24_bits(samples, 1, RATE, RATE, true, true), 3000),
                   "cut short");

    ffmpeg("-i plain.wav -c:a ac3 whole.mkv");
    assert_damaged(save_cut("cut.mkv", load_file("whole.mkv"), 4000), "");

    samples[RATE / 2] = NAN;
    samples[RATE / 2 + 9] = INFINITY;
    assert_damaged(save_wave("nan.wav", samples, 1, RATE, RATE),
                   "2 NaN or infinite samples on track 1");
    assert_near(found_figure("damage", "time_s"), 0.5, 0);
    assert_near(figure("tracks/0/peak_dbfs"), -20, 0.05);
    assert_between(figure("integrated_lufs"), -23, -21);
}

TEST(a_master_cut_anywhere_never_passes) {
    blob master = load_file(save_centre(tone_at(-23)));
    for (size_t lost_bytes = 2; lost_bytes < master.size; lost_bytes = 2 * lost_bytes + 1) {
        pinna_report *report = NULL;
        if (pinna_check(save_cut("cut.wav", master, lost_bytes), NULL, &report, NULL) == PINNA_OK)
            assert_above(pinna_report_number(report, "error_count"), 1);
        pinna_report_destroy(report);
    }
}

TEST(the_binaural_figures_are_those_of_a_render) {
    float *tracks[] = {noise(RATE, 0.1), tone(RATE, 300, 0.1), noise(RATE, 0.05)};
    const char *path = save_tracks("three.wav", still_objects(3), tracks, 3, RATE, 24);
    render(path, "");
    check_master(path, "");
    assert_near(figure("binaural_lufs"), rendered("loudness_lufs"), 0.1);
    assert_near(figure("binaural_true_peak_dbtp"), rendered("true_peak_dbtp"), 0.06);

    const char *csv = formatted("%s", report_form(PINNA_REPORT_CSV));
    check_master(path, "gain=-6 solo=1 room=off hrtf=sphere start=0.5 loudness=-30");
    assert_string_equal(report_form(PINNA_REPORT_CSV), csv);
    assert_mentions(warnings(), "--gain has no effect on a check");
    assert_mentions(warnings(), "--solo has no effect on a check");
}

TEST(ears_and_rings_say_what_was_measured) {
    float *tracks[8] = {tone_at(-23)};
    check_master(save_tracks("ears.wav", NULL, tracks, 2, RATE, 24), "layout=binaural");
    assert_near(figure("integrated_lufs"), -23, 0);
    assert_mentions(report_form(PINNA_REPORT_HTML), "Binaural tracks have no 5.1 render");

    for (size_t i = 0; i < 8; i++)
        tracks[i] = noise(RATE, 0.1);
    check_master(save_tracks("ring.wav", NULL, tracks, 8, RATE, 24), "layout=mtb");
    assert_near(figure("integrated_lufs"), figure("binaural_lufs"), 0);
    assert_mentions(report_form(PINNA_REPORT_JSON), "\"measured_on\": \"binaural\"");
    assert_mentions(report_form(PINNA_REPORT_TEXT), "cannot be rendered to 5.1");
}

TEST(a_matrix_is_decoded_before_it_is_panned) {
    const char *term = xml_tag("coefficient", "gain='0.5'", "AC_00011001");
    const char *to_surround = "<outputChannelFormatIDRef>AC_00010005</outputChannelFormatIDRef>";
    const char *body = JOINED(adm_object_of_tracks(1, adm_ref("PackFormat", "AP_00021001")),
                              adm_pack("AP_00021001", adm_ref("ChannelFormat", "AC_00021001")),
                              adm_channel("AC_00011001", "", ""),
                              adm_channel("AC_00021001", "", adm_block(JOINED(to_surround, term))));
    check_master(save_adm("matrix.wav", body, adm_rows("AC_00011001"), tone_at(-20), 1, RATE),
                 "profile=none");
    assert_near(figure("integrated_lufs"), -20 - 6.02 + 1.49, 0.05);
    assert_string_equal(found_rules(), "");
}

TEST(a_film_is_measured_to_its_true_end) {
    float *tracks[6] = {[4] = tone_at(-23)};
    ffmpeg("-i %s -c:a pcm_s24le film.mkv", save_tracks("six.wav", NULL, tracks, 6, RATE, 24));
    check_master("film.mkv", "layout=5.1");
    assert_near(figure("integrated_lufs"), -21.5, 0);
    assert_near(figure("length_s"), 1, 0);
    assert_true(figure("passed"));
}

TEST(a_set_s_findings_are_in_its_timecode) {
#ifndef PINNA_HAS_YAML
    skip();
#endif
    const char *events = "  - {ID: 10, samplePos: 0, active: true, pos: [0, 1, 0]}\n"
                         "  - {ID: 10, samplePos: 36000, active: false, rampLength: 0}\n";
    float *both = zeros(2 * (size_t)RATE);
    const float *samples = tone_at(-20);
    for (size_t i = 0; i < RATE; i++)
        both[2 * i + 1] = samples[i];

    check_master(save_atmos_set("set", atmos_manifest("set", "C", 1), events, both, 2, RATE), "");
    assert_near(figure("start_s"), 3598, 0);
    assert_near(figure("max_momentary_lufs"), -20, 0);
    assert_mentions(found_message("muted"), "from 00:59:58.75");
}

TEST(the_page_leads_with_the_verdict_and_keeps_names_as_text) {
    const char *plain = still_objects(1);
    const char *name = strstr(plain, "Object 1");
    const char *body =
        formatted("%.*s&lt;i>%%s%s", (int)(name - plain), plain, name + strlen("Object 1"));
    float *samples = tone_at(-12);
    samples[100] = 0x1p-23F - 1;
    check_master(save_tracks("<b>.wav", body, &samples, 1, RATE, 24), "");

    const char *page = report_form(PINNA_REPORT_HTML);
    const char *const parts[] = {"&#60;b&#62;.wav",     "Failed: not fit",    "an estimate",
                                 "(&#60;i&#62;%s)",     "Loudness over time", "When each track",
                                 "Where the objects go"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_mentions(page, parts[i]);
        page = strstr(page, parts[i]);
    }
    assert_null(strstr(report_form(PINNA_REPORT_HTML), "<i>%s"));
    assert_null(strstr(report_form(PINNA_REPORT_HTML), "<b>.wav"));
}

/* How far under its line the label of the limit lies, in pixels. */
static double drop_of_limit_label(double lufs) {
    float *samples = tone_at(lufs);
    check_master(save_tracks("level.wav", still_objects(1), &samples, 1, RATE, 24), "");

    const char *page = report_form(PINNA_REPORT_HTML);
    assert_mentions(page, ">Limit: -18<");
    const char *attribute = strstr(page, ">Limit: -18<");
    while (strncmp(attribute, "dy=", strlen("dy=")) != 0)
        attribute--;
    return strtod(attribute + strlen("dy=\""), NULL);
}

TEST(the_limit_s_label_keeps_clear_of_the_integrated_loudness) {
    assert_true(drop_of_limit_label(-17) > 0);
    assert_true(drop_of_limit_label(-19) < 0);
}

static bool stop(void *user, double done_s, double total_s) {
    (void)user;
    return done_s < total_s / 2;
}

TEST(it_can_be_cancelled_and_refuses_no_path) {
    pinna_settings *settings = settings_of("");
    pinna_settings_set_callbacks(settings, NULL, stop, NULL);
    pinna_report *report = NULL;
    assert_int_equal(pinna_check(save_centre(tone_at(-23)), settings, &report, NULL),
                     PINNA_CANCELLED);
    assert_null(report);
    assert_int_equal(pinna_check(NULL, NULL, &report, NULL), PINNA_ERROR_ARGUMENT);
}

RUN_TESTS(CASE(the_verdict_agrees_with_the_figure_that_is_shown),
          CASE(the_advised_gain_makes_it_pass), CASE(music_has_one_format),
          CASE(a_damaged_file_fails), CASE(a_master_cut_anywhere_never_passes),
          CASE(the_binaural_figures_are_those_of_a_render),
          CASE(ears_and_rings_say_what_was_measured), CASE(a_matrix_is_decoded_before_it_is_panned),
          CASE(a_film_is_measured_to_its_true_end), CASE(a_set_s_findings_are_in_its_timecode),
          CASE(the_page_leads_with_the_verdict_and_keeps_names_as_text),
          CASE(the_limit_s_label_keeps_clear_of_the_integrated_loudness),
          CASE(it_can_be_cancelled_and_refuses_no_path))
