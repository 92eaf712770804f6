/* The settings file: any setting of the sound, and what wins over it. */
#include <sys/stat.h>

#include "settings/setting_table.h"
#include "settings/settings_file.h"
#include "support/product.h"

static void prepare(void) {
    mkdir("mine", 0777);
    save_wave("a.wav", noise(6000, 0.1), 6, 1000, RATE);
    save("mine/layout.csv", blob_text("az,el\n30,0\n-30,0\n110,0\n-110,0\n45,35\n-45,35\n"));
    outcome run = shell("test -e mine/hall.wav || "
                        "pinna export -o mine/hall.wav --hrtf sphere --room 4x3x3@0.2");
    assert_int_equal(run.status, 0);
}

/* Renders with that file and the first options, and then with the second and no file. */
static outcome assert_same(const char *input, const char *content, const char *with_file,
                           const char *without) {
    save("mine/s.conf", blob_text(formatted("hrtf = sphere\n%s\n", content)));
    outcome run =
        shell("pinna render %s -o got.wav --tail --settings mine/s.conf %s", input, with_file);
    assert_int_equal(run.status, 0);

    outcome other = shell("pinna render %s -o wanted.wav --tail --settings none --hrtf sphere %s "
                          "&& cmp got.wav wanted.wav",
                          input, without);
    if (other.status != 0)
        fail_msg("\"%s\" with \"%s\" is not \"%s\"", content, with_file, without);
    return run;
}

TEST(a_saved_setting_sounds_as_its_option_does) {
    static const char *const cases[][3] = {
        {"version = 2\nroom = hall.wav", "--room mine/hall.wav", "room hall.wav"},
        {"version = 1\nRoom = 4x3x2,5@0,2", "--room 4x3x2.5@0.2", "room 4x3x2.5@0.2"},
        {"room = OFF\ngain = -2,5\nyaw = 30", "--room off --gain -2.5 --yaw 30",
         "room, yaw, gain)"},
        {"method = speakers\nspeakers = layout.csv", "--method speakers --speakers mine/layout.csv",
         "method, speakers)"},
        {"method = speakers\nspeakers = 5.1", "--method speakers --speakers 5.1", "speakers)"},
        {"room = hall.wav\ncompensation = pgc\nyaw = 10",
         "--room mine/hall.wav --compensation pgc --yaw 10", "compensation"},
        {"beds = binaural\npreset = blend15", "--preset blend15 --beds binaural", "preset, beds)"}};
    prepare();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome run = assert_same("a.wav", cases[i][0], "", cases[i][1]);
        assert_string_equal(run.err, "");
        assert_mentions(run.out, cases[i][2]);
    }
}

TEST(the_command_line_wins) {
    static const char *const cases[][2] = {
        {"room = gone.wav", "--room off"},
        {"room = hall.wav\nblend = 0.5", "--preset reference"},
        {"room = hall.wav", "--hrtf sphere"},
        {"room = hall.wav", "--method ambisonic --order 1"},
        {"room = hall.wav", "--blend-law spectral --blend 0.5"},
        {"blend-law = spectral\ncompensation = bsc", "--room mine/hall.wav"},
        {"blend-law = spectral", "--method speakers --speakers 5.1"},
        {"method = speakers", "--blend-law spectral --blend 0.5"}};
    prepare();
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_same("a.wav", cases[i][0], cases[i][1], cases[i][1]);

    outcome run = assert_same("a.wav", "room = hall.wav", "--hrtf sphere", "");
    assert_mentions(run.err, "is left out, since --hrtf is given");
}

TEST(a_saved_room_leaves_alone_what_cannot_be_heard_in_it) {
    static const char *const inputs[] = {"two.wav --layout binaural", "four.wav --layout ambix",
                                         "a.wav --layout mtb"};
    prepare();
    save_wave("two.wav", noise(2000, 0.1), 2, 1000, RATE);
    save_wave("four.wav", noise(4000, 0.1), 4, 1000, RATE);
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        outcome run = assert_same(inputs[i], "room = hall.wav", "", "");
        assert_null(strstr(run.err, "room"));
        assert_null(strstr(run.out, "hall.wav"));
    }
}

TEST(a_program_s_own_values_win_before_or_after) {
    prepare();
    save("mine/s.conf", blob_text("room = off\nblend = 0.5\nmtb-trim = 1,2\nhead = layout.csv\n"));
    pinna_settings *settings = settings_of("blend=0.25 hrtf=sphere");
    assert_int_equal(pinna_settings_load(settings, "mine/s.conf", NULL), PINNA_OK);
    assert_int_equal(pinna_settings_set(settings, "gain", "-3", NULL), PINNA_OK);
    assert_int_equal(settings->room.kind, ROOM_OFF);
    assert_near(settings->blend, 0.25, 0);
    assert_string_equal(settings->mtb_trim, "1,2");

    pinna_engine *engine = NULL;
    assert_int_equal(pinna_engine_create(RATE, 1, settings, &engine, NULL), PINNA_OK);
    assert_mentions(warnings(), "the saved --head has no effect");
    pinna_engine_destroy(engine);

    assert_int_equal(pinna_settings_set(settings, "preset", "reference", NULL), PINNA_OK);
    assert_int_equal(settings->room.kind, ROOM_MODES);
}

TEST(it_holds_every_setting_of_the_sound_that_names_no_track) {
    for (size_t i = 0; i < setting_row_count(); i++) {
        const pinna_setting_info *info = pinna_setting_at(i);
        save("s.conf", blob_text(formatted("%s =\n", info->name)));
        bool is_held = pinna_settings_load(settings_of(""), "s.conf", NULL) == PINNA_OK;
        bool names_tracks = info->values && strstr(info->values, "TRACKS");
        assert_int_equal(is_held, info->part == PINNA_SETTING_SOUND && !names_tracks);
    }
}

TEST(a_filter_skips_a_measured_room_and_keeps_a_simulated_one) {
    bool skips[MOST_SETTINGS] = {0};
    skips[settings_find_row("blend")] = true;
    settings_filter filter = {.skips = skips, .skips_measured_room = true};
    save("s.conf", blob_text("room = 4x3x3@0.2\nroom = gone.wav\nblend = 0\n"));

    pinna_settings *settings = settings_of("");
    assert_int_equal(settings_file_load(settings, "s.conf", &filter, NULL), PINNA_OK);
    assert_int_equal(settings->room.kind, ROOM_SIMULATED);
    assert_near(settings->blend, 1, 0);
}

RUN_TESTS(CASE(a_saved_setting_sounds_as_its_option_does), CASE(the_command_line_wins),
          CASE(a_saved_room_leaves_alone_what_cannot_be_heard_in_it),
          CASE(a_program_s_own_values_win_before_or_after),
          CASE(it_holds_every_setting_of_the_sound_that_names_no_track),
          CASE(a_filter_skips_a_measured_room_and_keeps_a_simulated_one))
