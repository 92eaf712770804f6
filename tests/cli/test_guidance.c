/* Help, suggestions, notices and the listener's settings file. */
#include "support/heads.h"
#include "support/product.h"

static void prepare(void) {
    toy_options();
    save_wave("a.wav", noise(2000, 0.2), 2, 1000, RATE);
    shell("rm -rf pinna; mkdir pinna; cp toy.sofa 'pinna/my ears.sofa'");
    save("pinna/eq.txt", blob_text("Preamp: -6 dB\nFilter 1: ON PK Fc 900 Hz Gain 3 dB Q 1\n"));
}

TEST(every_help_fits_a_screen_and_names_every_option) {
    outcome run = shell("pinna --help | sed -n 's/^  \\([a-z]*\\( [a-z][a-z]*\\)\\?\\)  .*/\\1/p' "
                        ">names; wc -l <names\n"
                        "options() { pinna $name $1 | grep -v ^Example | grep -o -- '--[a-z-]*' | "
                        "grep -v help | sort -u; }\n"
                        "while read -r name; do\n"
                        "  pinna $name --help | awk -v name=\"$name\" 'length > 80 || NR > 24 { "
                        "print name \": \" $0 }'\n"
                        "  pinna $name --help-all | sed -n 's/^  \\(-o, "
                        "\\)\\?\\(--[a-z-]*\\).*/\\2/p' | sort -u | comm -23 - <(options --help)\n"
                        "done <names >&2; pinna --help | awk 'length > 80 || NR > 24' >&2");
    assert_above(strtol(run.out, NULL, 10), 14);
    assert_string_equal(run.err, "");
}

TEST(a_slip_gets_the_nearest_right_word) {
    static const char *const slips[][2] = {
        {"rendr a.wav", "mean \"render\"?"},
        {"hrtf evalute", "mean \"hrtf evaluate\"?"},
        {"htrf fit", "mean \"hrtf fit\"?"},
        {"a.wav", "pinna render a.wav"},
        {"render a.wav --loudnes -18", "mean --loudness?"},
        {"render a.wav --headphones x", "mean --headphone-eq?"},
        {"render a.wav -hrtf x", "mean --hrtf?"},
        {"render a.wav --method ambisonics", "mean \"ambisonic\"?"},
        {"render a.wav --layout ambiks", "mean \"ambix\"?"},
        {"render a.wav --room of", "mean \"off\"?"},
        {"render a.wav --hrtf shpere", "mean \"sphere\"?"},
        {"render a.wav --zzzzzz", "see \"pinna render --help\""}};
    prepare();
    for (size_t i = 0; i < COUNT_OF(slips); i++) {
        outcome run = shell("pinna %s", slips[i][0]);
        assert_mentions(run.err, slips[i][1]);
        assert_int_equal(run.status, 2);
    }
}

/* The notice must be true: the option changes no sample. And one that does gets no notice. */
TEST(an_option_with_no_effect_says_so) {
    static const char *const cases[][2] = {{"", "order=3"},
                                           {"", "speakers=5.1"},
                                           {"method=ambisonic order=1", "compensation=pgc"},
                                           {"", "mtb-method=linear"},
                                           {"", "lfe-gain=6"},
                                           {"", "panner=cmap-paper"},
                                           {"", "distance-model=inverse"},
                                           {"blend=0", "room=5x4x3@0.3"},
                                           {"layout=binaural", "yaw=30"},
                                           {"binaural-mode=off", "blend=0.5"},
                                           {"beds=panned", "hrtf=sphere"},
                                           {"blend=0", "beds=panned"},
                                           {"room=off", "binaural-mode=far"},
                                           {"method=speakers yaw=20", "speakers=5.1"},
                                           {"blend=0.5 yaw=20", "panner=cmap-paper"},
                                           {"", "beds=panned"}};
    prepare();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        stereo without = render("a.wav", cases[i][0]);
        assert_string_equal(warnings(), "");
        bool same =
            stereo_difference_db(render("a.wav", formatted("%s %s", cases[i][0], cases[i][1])),
                                 without) < -120;
        const char *notice =
            formatted("--%.*s has no effect", (int)strcspn(cases[i][1], "="), cases[i][1]);
        if (same != (strstr(warnings(), notice) != NULL) || same != (i < 13))
            fail_msg("%s with %s: %s", cases[i][1], cases[i][0], warnings());
    }
}

TEST(the_settings_file_is_heard_and_named_and_flags_win) {
    prepare();
    shell("pinna render a.wav -o plain.wav; pinna render a.wav -o wanted.wav --hrtf 'pinna/my "
          "ears.sofa' "
          "--headphone-eq pinna/eq.txt --head-radius 8.5");
    save("pinna/settings.conf",
         blob_text("\xEF\xBB\xBF# Mine\r\nversion = 1\r\nHRTF = \"my "
                   "ears.sofa\"\r\n\r\nheadphone_eq=eq.txt  # open back\r\nhead-radius = 8,5"));
    outcome run = shell("pinna render a.wav -o got.wav && cmp got.wav wanted.wav");
    assert_int_equal(run.status, 0);
    assert_mentions(run.out, "HRTF my ears.sofa, head radius 8.5 cm, headphone EQ eq.txt (with ");
    run = shell("pinna render a.wav --hrtf sphere --headphone-eq none --json");
    assert_mentions(run.out, "\"hrtf\": \"sphere\"");
    assert_mentions(run.out, "\"headphone_eq\": null");
    assert_int_equal(
        shell(": >empty; pinna render a.wav -o got.wav --settings empty && cmp got.wav plain.wav")
            .status,
        0);
    assert_int_equal(
        shell("pinna render a.wav -o got.wav --settings none && cmp got.wav plain.wav").status, 0);
}

TEST(a_guess_or_an_earlier_render_is_pointed_out) {
    prepare();
    save_wave("eight.wav", noise(8000, 0.1), 8, 1000, RATE);
    assert_mentions(shell("pinna render eight.wav a.wav").out, "taken as 7.1");
    assert_mentions(shell("pinna render a.binaural.wav -o again.wav").err, "passes it through");
    assert_mentions(shell("pinna render a.wav a.binaural.wav --skip-existing").out,
                    "0 rendered, 2 skipped");
    assert_mentions(shell("pinna render a.wav new.wav").err, "needs -o");
    assert_mentions(
        shell("pinna render a.wav --start 0:00.01 --hrtf default --head-radius own --json").out,
        "\"frames\": 520");
}

TEST(a_bad_settings_file_names_its_line) {
    static const char *const cases[][2] = {{"version = 3", "line 1: it is of version 3"},
                                           {"\nhrft = sphere", "line 2: it can hold"},
                                           {"hrtf = gone.sofa", "pinna/gone.sofa"},
                                           {"head-radius = 87", "centimetres"},
                                           {"hrtf sphere", "name = value"}};
    prepare();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        save("pinna/settings.conf", blob_text(cases[i][0]));
        outcome run = shell("pinna render a.wav");
        assert_int_equal(run.status, 1);
        assert_mentions(run.err, "settings.conf");
        assert_mentions(run.err, cases[i][1]);
    }
}

RUN_TESTS(CASE(every_help_fits_a_screen_and_names_every_option),
          CASE(a_slip_gets_the_nearest_right_word), CASE(an_option_with_no_effect_says_so),
          CASE(the_settings_file_is_heard_and_named_and_flags_win),
          CASE(a_guess_or_an_earlier_render_is_pointed_out),
          CASE(a_bad_settings_file_names_its_line))
