/* The files: choosing them, their faults, and the saved state. */
#include <sys/stat.h>

#include "plugins/sounds.h"

/* One block takes the message to the worker, and the next brings its outcome. */
static void choose(host *plugin, const char *parameter, const char *path) {
    host_choose(plugin, parameter, path);
    host_tick(plugin);
    host_tick(plugin);
}

static void assert_sounds_as(host *plugin, const char *options) {
    programme sound = make_programme(host_input_count(plugin), RATE);
    assert_below(distance_from_render_db(plugin, sound, options), SAME_SOUND_DB);
}

static const char *saved_text(const char *folder) {
    blob content = load_file(formatted("%s/state/state.ttl", folder));
    return formatted("%.*s", (int)content.size, content.data);
}

TEST(each_file_is_heard_with_its_latency) {
    host *plugin = host_open("7.1");
    const char *hrtf = save_hrtf("ears.sofa");
    choose(plugin, "hrtf", hrtf);
    assert_sounds_as(plugin, "hrtf=ears.sofa");
    assert_string_equal(host_told(plugin, "hrtf"), hrtf);
    double usual_latency = host_get(plugin, "latency");

    choose(plugin, "headphoneEq", save_eq("eq.txt", -6));
    assert_sounds_as(plugin, "hrtf=ears.sofa headphone-eq=eq.txt");

    choose(plugin, "room", save_room("room.wav"));
    assert_sounds_as(plugin, "hrtf=ears.sofa headphone-eq=eq.txt room=room.wav");
    assert_above(host_get(plugin, "latency"), usual_latency + 100);

    choose(plugin, "room", "");
    assert_sounds_as(plugin, "hrtf=ears.sofa headphone-eq=eq.txt");
    assert_int_equal(host_get(plugin, "latency"), usual_latency);
}

TEST(a_switch_does_not_click) {
    enum { FRAMES = 32768, SETTLING_FRAMES = RATE / 2, TONE_HZ = 500 };
    const char *const choices[][2] = {{"hrtf", save_hrtf("ears.sofa")},
                                      {"headphoneEq", save_eq("eq.txt", -12)},
                                      {"room", save_room("room.wav")}};
    host *plugin = host_open("5.1");

    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        const float *inputs[HOST_MOST_INPUTS] = {tone(SETTLING_FRAMES + FRAMES, TONE_HZ, 0.5)};
        host_reactivate(plugin);
        host_play(plugin, inputs, SETTLING_FRAMES);

        float *left = zeros(FRAMES);
        for (size_t half = 0; half < 2; half++) {
            const float *rest[HOST_MOST_INPUTS] = {inputs[0] + SETTLING_FRAMES + half * FRAMES / 2};
            if (half == 1)
                host_choose(plugin, choices[i][0], choices[i][1]);
            memcpy(left + half * FRAMES / 2, host_play(plugin, rest, FRAMES / 2).ears[0],
                   FRAMES / 2 * sizeof *left);
        }

        assert_below(sidebands_db(left, FRAMES, TONE_HZ, 400), -70);
        double change_db = db_of_power(energy(left + FRAMES - 4800, 4800) / energy(left, 4800));
        assert_above(fabs(change_db), 0.1);
    }
}

TEST(the_old_sound_plays_until_the_worker_has_loaded) {
    host *plugin = host_open_with("5.1", (host_options){.worker = WORKER_HELD});
    choose(plugin, "headphoneEq", save_eq("first.txt", -1));
    choose(plugin, "headphoneEq", save_eq("second.txt", -9));
    assert_string_equal(host_label(plugin, "status"), "Loading");
    assert_sounds_as(plugin, "");

    host_save(plugin, "early");
    assert_mentions(saved_text("early"), "second.txt");

    host_work(plugin);
    assert_sounds_as(plugin, "headphone-eq=second.txt");
    assert_string_equal(host_label(plugin, "status"), "Ready");
    assert_null(strstr(host_logged(plugin), "first.txt"));
}

TEST(an_export_has_its_files_from_the_first_frame) {
    host *plugin = host_open_with("5.1", (host_options){.worker = WORKER_INSIDE_RUN});
    host_choose(plugin, "headphoneEq", save_eq("eq.txt", -9));
    assert_sounds_as(plugin, "headphone-eq=eq.txt");
}

TEST(a_bad_file_is_named_and_left_out) {
    static const struct {
        const char *parameter;
        const char *status;
    } files[] = {{"hrtf", "Bad HRTF"}, {"room", "Bad room"}, {"headphoneEq", "Bad EQ"}};
    blob whole = load_file(save_hrtf("ears.sofa"));
    assert_int_equal(mkfifo("pipe", 0600), 0);
    const char *const paths[] = {here("gone.sofa"),
                                 save(here("empty.txt"), blob_text("")),
                                 save(here("cut.sofa"), blob_of(whole.data, whole.size / 2)),
                                 save(here("100%s.txt"), blob_text("A shopping list")),
                                 here("pipe"),
                                 here(".")};
    host *plugin = host_open("5.1");
    programme sound = make_programme(6, RATE);
    stereo usual = hear(plugin, sound);

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        for (size_t j = 0; j < COUNT_OF(paths); j++) {
            size_t logged_bytes = strlen(host_logged(plugin));
            choose(plugin, files[i].parameter, paths[j]);

            assert_string_equal(host_label(plugin, "status"), files[i].status);
            assert_mentions(host_logged(plugin) + logged_bytes, "Error: Pinna 5.1: ");
            assert_mentions(host_logged(plugin) + logged_bytes, paths[j]);
            assert_below(stereo_difference_db(hear(plugin, sound), usual), -120);
        }
        choose(plugin, files[i].parameter, "");
        assert_string_equal(host_label(plugin, "status"), "Ready");
    }
}

TEST(the_good_files_stay_beside_a_bad_one) {
    save_settings_file("hrtf = sphere\n");
    host *plugin = host_open("5.1");
    choose(plugin, "headphoneEq", save_eq("eq.txt", -6));
    choose(plugin, "hrtf", here("gone.sofa"));
    assert_sounds_as(plugin, "hrtf=sphere headphone-eq=eq.txt");

    save_settings_file("hrtf = sphere\nvolume = 11\n");
    choose(plugin, "hrtf", "");
    assert_sounds_as(plugin, "headphone-eq=eq.txt");
    assert_string_equal(host_label(plugin, "status"), "Bad conf");
    assert_mentions(host_logged(plugin), "settings.conf: line 2");
}

TEST(a_session_opens_elsewhere_with_its_own_files_and_the_listeners_others) {
    save_settings_file(formatted("headphone-eq = %s\n", save_eq("mine.txt", -3)));
    host *mine = host_open("5.1");
    choose(mine, "hrtf", save_hrtf("two words #1 \xC3\xA9.sofa"));
    host_save(mine, "session");
    assert_null(strstr(saved_text("session"), "mine.txt"));

    /* An archive holds the files in place of the links. */
    assert_int_equal(shell("cp -rL session moved && rm -r session && mv two* ears.sofa").status, 0);
    save_settings_file(formatted("headphone-eq = %s\n", save_eq("yours.txt", -9)));
    host *yours = host_open("5.1");
    host_restore(yours, "moved");

    assert_sounds_as(yours, "hrtf=ears.sofa headphone-eq=yours.txt");
    assert_mentions(host_told(yours, "hrtf"), "moved/state/two words #1");
}

TEST(a_restored_state_is_heard_from_the_first_frame) {
    host *first = host_open("5.1");
    choose(first, "headphoneEq", save_eq("eq.txt", -9));
    host_save(first, "session");
    programme sound = make_programme(6, RATE);
    host_reactivate(first);
    stereo wanted = host_play(first, sound.inputs, PROGRAMME_FRAMES);

    host *second = host_open_with("5.1", (host_options){.worker = WORKER_NONE});
    host_restore(second, "session");
    stereo heard = host_play(second, sound.inputs, PROGRAMME_FRAMES);
    assert_below(stereo_difference_db(heard, wanted), -120);
}

TEST(a_missing_file_stays_in_the_state) {
    host *plugin = host_open("5.1");
    choose(plugin, "hrtf", save_hrtf("ears.sofa"));
    host_save(plugin, "monday");
    assert_int_equal(rename("ears.sofa", "away.sofa"), 0);

    host *without = host_open("5.1");
    host_restore(without, "monday");
    assert_sounds_as(without, "");
    assert_string_equal(host_label(without, "status"), "Bad HRTF");
    host_save(without, "tuesday");

    assert_int_equal(rename("away.sofa", "ears.sofa"), 0);
    host *again = host_open("5.1");
    host_restore(again, "tuesday");
    assert_sounds_as(again, "hrtf=ears.sofa");
}

static void save_state_by_hand(const char *folder, const char *properties) {
    assert_int_equal(shell("mkdir -p %s/state", folder).status, 0);
    save(formatted("%s/state/state.ttl", folder),
         blob_text(formatted("@prefix pinna: <urn:pinna:lv2#> .\n"
                             "<> a <http://lv2plug.in/ns/ext/presets#Preset> ;\n"
                             "<http://lv2plug.in/ns/lv2core#appliesTo> <urn:pinna:5.1> ;\n"
                             "<http://lv2plug.in/ns/ext/state#state> [ %s ] .\n",
                             properties)));
}

TEST(states_of_version_1_and_of_later_ones_open) {
    save_eq("eq.txt", -9);
    host *plugin = host_open("5.1");
    save_state_by_hand("first", "pinna:version 1 ; pinna:headphoneEq <../../eq.txt>");
    host_restore(plugin, "first");
    assert_sounds_as(plugin, "headphone-eq=eq.txt");
    assert_string_equal(host_label(plugin, "status"), "Ready");

    save_state_by_hand("later", "pinna:version 7 ; pinna:headphoneEq <../../eq.txt> ; "
                                "pinna:hrtf 12 ; pinna:torso true");
    host_restore(plugin, "later");
    assert_sounds_as(plugin, "headphone-eq=eq.txt");
    assert_string_equal(host_label(plugin, "status"), "Too new");
    assert_mentions(host_logged(plugin), "Warning: Pinna 5.1: its state is of version 7");
    assert_mentions(host_logged(plugin), "is not a path");

    host_save(plugin, "saved");
    assert_mentions(saved_text("saved"), "<urn:pinna:lv2#version> \"1\"");
}

TEST(the_preset_forgets_the_files) {
    host *plugin = host_open("5.1");
    choose(plugin, "headphoneEq", save_eq("eq.txt", -9));
    host_restore_preset(plugin, "urn:pinna:5.1#noFiles");
    assert_sounds_as(plugin, "");
    assert_string_equal(host_told(plugin, "headphoneEq"), "");
}

TEST(what_a_linked_filter_includes_is_found) {
    assert_int_equal(shell("mkdir apo links && ln -s ../apo/config.txt links/").status, 0);
    save_eq("apo/peaks.txt", -9);
    save("apo/config.txt", blob_text("Include: peaks.txt\n"));

    host *plugin = host_open("5.1");
    choose(plugin, "headphoneEq", here("links/config.txt"));
    assert_sounds_as(plugin, "headphone-eq=apo/config.txt");
}

TEST(a_host_without_a_worker_keeps_the_default_sound) {
    host *plugin = host_open_with("5.1", (host_options){.worker = WORKER_NONE});
    host_tick(plugin);
    assert_string_equal(host_label(plugin, "status"), "Ready");

    choose(plugin, "headphoneEq", save_eq("eq.txt", -9));
    assert_sounds_as(plugin, "");
    assert_string_equal(host_label(plugin, "status"), "No worker");
}

TEST(notices_that_do_not_fit_follow_later) {
    host *plugin = host_open_with("5.1", (host_options){.notice_bytes = 150});
    host_ask_for_files(plugin);
    host_tick(plugin);
    assert_string_equal(host_told(plugin, "hrtf"), "");
    assert_null(host_told(plugin, "headphoneEq"));

    host_tick(plugin);
    host_tick(plugin);
    assert_string_equal(host_told(plugin, "headphoneEq"), "");
}

TEST(a_path_beyond_the_limit_fails_as_any_other) {
    host *plugin = host_open("5.1");
    choose(plugin, "hrtf", formatted("/%06000d", 0));
    assert_string_equal(host_label(plugin, "status"), "Bad HRTF");
}

RUN_TESTS(HOST_CASE(each_file_is_heard_with_its_latency), HOST_CASE(a_switch_does_not_click),
          HOST_CASE(the_old_sound_plays_until_the_worker_has_loaded),
          HOST_CASE(an_export_has_its_files_from_the_first_frame),
          HOST_CASE(a_bad_file_is_named_and_left_out),
          HOST_CASE(the_good_files_stay_beside_a_bad_one),
          HOST_CASE(a_session_opens_elsewhere_with_its_own_files_and_the_listeners_others),
          HOST_CASE(a_restored_state_is_heard_from_the_first_frame),
          HOST_CASE(a_missing_file_stays_in_the_state),
          HOST_CASE(states_of_version_1_and_of_later_ones_open),
          HOST_CASE(the_preset_forgets_the_files),
          HOST_CASE(what_a_linked_filter_includes_is_found),
          HOST_CASE(a_host_without_a_worker_keeps_the_default_sound),
          HOST_CASE(notices_that_do_not_fit_follow_later),
          HOST_CASE(a_path_beyond_the_limit_fails_as_any_other))
