/* The plug-ins and their controls, against renders of the same input. */
#include "plugins/sounds.h"

enum { TONE_FRAMES = 32768, TONE_HZ = 500 };

TEST(each_layout_sounds_as_a_render) {
    static const char *const layouts[] = {"5.1", "7.1", "7.1.4", "ambix"};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        host *plugin = host_open(layouts[i]);
        programme sound = make_programme(host_input_count(plugin), RATE);
        const char *options = formatted("layout=%s", layouts[i]);

        assert_below(distance_from_render_db(plugin, sound, options), SAME_SOUND_DB);
        assert_string_equal(host_label(plugin, "status"), "Ready");
        assert_string_equal(host_logged(plugin), "");
    }
}

TEST(other_rates_sound_as_a_render_and_impossible_ones_are_refused) {
    static const int rates_hz[] = {8000, 44100, 192000};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        host *plugin = host_open_with("5.1", (host_options){.rate_hz = rates_hz[i]});
        assert_below(distance_from_render_db(plugin, make_programme(6, rates_hz[i]), ""),
                     SAME_SOUND_DB);
    }

    assert_null(host_open_with("5.1", (host_options){.rate_hz = 1}));
    assert_null(host_open_with("5.1", (host_options){.rate_hz = 1e12}));
    assert_null(host_open_with("5.1", (host_options){.rate_hz = NAN}));
}

TEST(the_controls_do_what_the_options_do) {
    static const struct {
        const char *symbol;
        double value;
        const char *options;
    } cases[] = {
        {"gain", -7.5, "gain=-7.5"},
        {"blend", 0.3, "blend=0.3"},
        {"yaw", 40, "yaw=40"},
        {"yaw", 270, "yaw=-90"},
        {"pitch", 25, "pitch=25"},
        {"roll", -60, "roll=-60"},
        {"room", 1, "room=off"},
        {"room", 2, "binaural-mode=near"},
        {"room", 3, "binaural-mode=mid"},
        {"room", 4, "binaural-mode=far"},
        {"room", 99, "binaural-mode=far"},
        {"gain", NAN, ""},
    };
    host *plugin = host_open("7.1");
    programme sound = make_programme(8, RATE);

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double usual = host_get(plugin, cases[i].symbol);
        host_set(plugin, cases[i].symbol, cases[i].value);
        assert_below(distance_from_render_db(plugin, sound, cases[i].options), SAME_SOUND_DB);
        host_set(plugin, cases[i].symbol, usual);
    }
}

TEST(the_object_stands_where_it_is_put) {
    host *plugin = host_open("object");
    programme sound = make_programme(1, RATE);
    assert_below(distance_from_render_db(plugin, sound, "distance-model=physical position=0,0"),
                 SAME_SOUND_DB);

    host_set(plugin, "azimuth", 70);
    host_set(plugin, "elevation", 20);
    host_set(plugin, "distance", 0.4);
    assert_below(
        distance_from_render_db(plugin, sound, "distance-model=physical position=70,20,0.4"),
        SAME_SOUND_DB);

    host_set(plugin, "distance", 1);
    host_set(plugin, "size", 120);
    const char *wide = formatted("%s<width>120</width><height>120</height>", adm_polar(70, 20));
    sound.path = save_object(adm_block_at(0, 1, wide), sound.inputs[0], PROGRAMME_FRAMES);
    assert_below(distance_from_render_db(plugin, sound, "distance-model=physical"), SAME_SOUND_DB);
}

TEST(an_object_that_moves_in_silence_starts_at_its_new_place) {
    enum { HIT_FRAMES = 2 * HOST_BLOCK };
    host *plugin = host_open("object");
    host_set(plugin, "room", 1);
    host_set(plugin, "azimuth", 90);
    host_play(plugin, (const float *[HOST_MOST_INPUTS]){NULL}, RATE / 5);

    host_set(plugin, "azimuth", -90);
    stereo hit =
        host_play(plugin, (const float *[HOST_MOST_INPUTS]){noise(HIT_FRAMES, 0.1)}, HIT_FRAMES);
    assert_above(db_of_power(energy(hit.ears[1], HIT_FRAMES) / energy(hit.ears[0], HIT_FRAMES)), 8);
}

TEST(a_field_gets_the_decoder_of_its_own_order) {
    host *plugin = host_open("ambix");
    host_set(plugin, "yaw", 30);
    for (size_t order = 1; order <= 3; order++) {
        programme sound = make_programme((order + 1) * (order + 1), RATE);
        assert_below(distance_from_render_db(plugin, sound, "layout=ambix yaw=30"), SAME_SOUND_DB);
        assert_int_equal(host_get(plugin, "order_heard"), order);
    }

    /* A chosen order leaves the higher harmonics out. */
    programme first = make_programme(4, RATE);
    for (size_t acn = 4; acn < HOST_MOST_INPUTS; acn++)
        first.inputs[acn] = noise(PROGRAMME_FRAMES, 0.1);
    host_set(plugin, "order", 1);
    assert_below(distance_from_render_db(plugin, first, "layout=ambix yaw=30"), SAME_SOUND_DB);
}

TEST(the_order_outlasts_a_pause_and_ignores_dither) {
    host *plugin = host_open("ambix");
    host_play(plugin, make_programme(16, RATE).inputs, PROGRAMME_FRAMES);
    host_play(plugin, NULL, 3 * RATE);
    assert_int_equal(host_get(plugin, "order_heard"), 3);

    const float *inputs[HOST_MOST_INPUTS];
    for (size_t acn = 0; acn < HOST_MOST_INPUTS; acn++)
        inputs[acn] = noise(RATE, acn < 4 ? 0.1 : 1.0 / 32768);
    host_play(plugin, inputs, RATE);
    assert_int_equal(host_get(plugin, "order_heard"), 3);

    host_play(plugin, inputs, RATE);
    host_play(plugin, inputs, RATE);
    assert_int_equal(host_get(plugin, "order_heard"), 1);
}

/* Moves a control from one value to another in `step_count` steps, under a tone. */
static double sidebands_of_move_db(host *plugin, const char *symbol, double from, double to,
                                   size_t step_count) {
    enum { SETTLING_FRAMES = RATE / 2 };
    const float *inputs[HOST_MOST_INPUTS] = {tone(SETTLING_FRAMES + TONE_FRAMES, TONE_HZ, 0.5)};
    double usual = host_get(plugin, symbol);
    host_set(plugin, symbol, from);
    host_reactivate(plugin);
    host_play(plugin, inputs, SETTLING_FRAMES);
    inputs[0] += SETTLING_FRAMES;

    float *left = zeros(TONE_FRAMES);
    size_t step_frames = TONE_FRAMES / (step_count + 1);
    for (size_t step = 0; step <= step_count; step++) {
        host_set(plugin, symbol, from + (to - from) * (double)step / (double)step_count);
        stereo heard = host_play(plugin, inputs, step_frames);
        memcpy(left + step * step_frames, heard.ears[0], step_frames * sizeof *left);
        inputs[0] += step_frames;
    }

    host_set(plugin, symbol, usual);
    return sidebands_db(left, TONE_FRAMES, TONE_HZ, 400);
}

TEST(no_control_clicks_or_zips) {
    static const struct {
        const char *plugin;
        const char *symbol;
        double from;
        double to;
    } moves[] = {
        {"5.1", "gain", -20, 0},        {"5.1", "blend", 1, 0},          {"5.1", "yaw", -60, 60},
        {"5.1", "roll", 0, 90},         {"5.1", "room", 1, 4},           {"ambix", "order", 1, 3},
        {"object", "azimuth", 0, 120},  {"object", "azimuth", 150, 210}, {"object", "size", 0, 180},
        {"object", "distance", 0.3, 3},
    };

    /* One jump, a hand at some 20 steps a second, and automation in every block. */
    static const size_t step_counts[] = {1, 15, 127};
    host *plugin = NULL;
    for (size_t i = 0; i < COUNT_OF(moves); i++) {
        if (i == 0 || strcmp(moves[i].plugin, moves[i - 1].plugin) != 0)
            plugin = host_open(moves[i].plugin);

        for (size_t j = 0; j < COUNT_OF(step_counts); j++) {
            double level_db = sidebands_of_move_db(plugin, moves[i].symbol, moves[i].from,
                                                   moves[i].to, step_counts[j]);
            assert_below(level_db, -60);
        }
    }
}

TEST(the_controls_act_on_top_of_the_settings_file) {
    const char *eq = save_eq("mine.txt", -3);
    save_settings_file(formatted("hrtf = sphere\nheadphone-eq = %s\ngain = -2\nblend = 0.8\n"
                                 "yaw = 10\nroom = off\nblock = 64\nhead = gone.csv\n",
                                 eq));
    host *plugin = host_open("5.1");
    programme sound = make_programme(6, RATE);
    const char *mine = formatted("hrtf=sphere headphone-eq=%s", eq);
    const char *options = formatted("%s gain=-2 blend=0.8 yaw=10 room=off", mine);
    assert_below(distance_from_render_db(plugin, sound, options), SAME_SOUND_DB);
    assert_mentions(host_logged(plugin), "pinna/settings.conf");

    host_set(plugin, "gain", -4);
    host_set(plugin, "blend", 0.5);
    host_set(plugin, "yaw", 20);
    host_set(plugin, "room", 4);
    options = formatted("%s gain=-6 blend=0.4 yaw=30 binaural-mode=far", mine);
    assert_below(distance_from_render_db(plugin, sound, options), SAME_SOUND_DB);

    host_set(plugin, "settings", 0);
    host_tick(plugin);
    options = "gain=-4 blend=0.5 yaw=20 binaural-mode=far";
    assert_below(distance_from_render_db(plugin, sound, options), SAME_SOUND_DB);
}

TEST(a_saved_mode_is_the_default_of_the_room) {
    save_settings_file("binaural-mode = near\n");
    host *plugin = host_open("5.1");
    programme sound = make_programme(6, RATE);
    assert_below(distance_from_render_db(plugin, sound, "binaural-mode=near"), SAME_SOUND_DB);

    host_set(plugin, "room", 4);
    assert_below(distance_from_render_db(plugin, sound, "binaural-mode=far"), SAME_SOUND_DB);
}

TEST(a_field_leaves_a_saved_room_out) {
    save_settings_file(formatted("room = %s\n", save_room("room.wav")));
    host *plugin = host_open("ambix");
    assert_below(distance_from_render_db(plugin, make_programme(4, RATE), "layout=ambix"),
                 SAME_SOUND_DB);
    assert_string_equal(host_label(plugin, "status"), "Ready");
}

RUN_TESTS(HOST_CASE(each_layout_sounds_as_a_render),
          HOST_CASE(other_rates_sound_as_a_render_and_impossible_ones_are_refused),
          HOST_CASE(the_controls_do_what_the_options_do),
          HOST_CASE(the_object_stands_where_it_is_put),
          HOST_CASE(an_object_that_moves_in_silence_starts_at_its_new_place),
          HOST_CASE(a_field_gets_the_decoder_of_its_own_order),
          HOST_CASE(the_order_outlasts_a_pause_and_ignores_dither),
          HOST_CASE(no_control_clicks_or_zips),
          HOST_CASE(the_controls_act_on_top_of_the_settings_file),
          HOST_CASE(a_saved_mode_is_the_default_of_the_room),
          HOST_CASE(a_field_leaves_a_saved_room_out))
