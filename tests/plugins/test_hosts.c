/* The bundle, as other people's programs see it. */
#include <lv2/port-groups/port-groups.h>

#include "live/studio.h"
#include "platform/clock.h"
#include "plugins/sounds.h"

#define BUNDLE PINNA_LV2_PATH "/pinna.lv2"

/* A sanitizer's library must be the first in a program, so no other host can load such a build. */
static void need_host(const char *program) {
    bool is_sanitized = shell("nm -D " BUNDLE "/pinna.so | grep -Ec '__(a|t|ub)san_'").status == 0;
    if (is_sanitized || shell("command -v %s", program).status != 0)
        skip();
    setenv("LV2_PATH", PINNA_LV2_PATH, 1);
}

static void need_ffmpeg(void) {
    need_host("ffmpeg");
    if (shell("ffmpeg -hide_banner -filters | grep ' lv2 '").status != 0)
        skip();
}

TEST(the_turtle_is_valid) {
    if (shell("command -v lv2_validate && command -v sord_validate").status != 0)
        skip();

    outcome checked = shell("lv2_validate " BUNDLE "/*.ttl 2>&1");
    assert_mentions(checked.out, "Found 0 errors");
    assert_int_equal(checked.status, 0);
}

TEST(only_the_entry_point_is_exported_and_nothing_of_ours_is_imported) {
    assert_string_equal(shell("nm -D --defined-only --format=just-symbols " BUNDLE "/pinna.so").out,
                        "lv2_descriptor\n");

    const char *needed = shell("readelf -d " BUNDLE "/pinna.so").out;
    assert_mentions(needed, "NODELETE");
    static const char *const unwanted[] = {"libpinna", "jack", "portaudio", "microhttpd"};
    for (size_t i = 0; i < COUNT_OF(unwanted); i++)
        assert_null(strstr(needed, unwanted[i]));
}

/* The last word of the designation of each port in the main input group. */
static const char *input_designations(const char *name) {
    const LilvPlugin *plugin = host_plugin(name);
    LilvNode *designation_key = lilv_new_uri(host_world(), LV2_CORE__designation);
    LilvNode *group_key = lilv_new_uri(host_world(), LV2_PORT_GROUPS__group);
    LilvNode *main_key = lilv_new_uri(host_world(), LV2_PORT_GROUPS__mainInput);
    LilvNodes *main_groups = lilv_plugin_get_value(plugin, main_key);

    const char *words = "";
    for (uint32_t i = 0; i < lilv_plugin_get_num_ports(plugin); i++) {
        const LilvPort *port = lilv_plugin_get_port_by_index(plugin, i);
        LilvNode *group = lilv_port_get(plugin, port, group_key);
        LilvNode *designation = lilv_port_get(plugin, port, designation_key);
        if (group && lilv_nodes_contains(main_groups, group))
            words = formatted("%s %s", words, strrchr(lilv_node_as_uri(designation), '#') + 1);
        lilv_node_free(group);
        lilv_node_free(designation);
    }

    lilv_nodes_free(main_groups);
    lilv_node_free(main_key);
    lilv_node_free(group_key);
    lilv_node_free(designation_key);
    return words;
}

TEST(the_inputs_are_in_waves_order_and_the_latency_has_a_port) {
#define FIVE_ONE " left right center lowFrequencyEffects rearLeft rearRight"
    assert_string_equal(input_designations("5.1"), FIVE_ONE);
    assert_string_equal(input_designations("7.1"), FIVE_ONE " sideLeft sideRight");
    assert_string_equal(input_designations("7.1.4"), FIVE_ONE
                        " sideLeft sideRight topFrontLeft topFrontRight topRearLeft topRearRight");
    assert_mentions(input_designations("ambix"), " ACN0 ACN1 ACN2 ACN3 ACN4 ");
    assert_true(lilv_plugin_has_latency(host_plugin("object")));
}

/* Sessions and scripts know ports by these. */
TEST(the_symbols_keep_their_places) {
    const LilvPlugin *plugin = host_plugin("object");
    const char *symbols = "";
    for (uint32_t i = 0; i < lilv_plugin_get_num_ports(plugin); i++) {
        const LilvNode *symbol =
            lilv_port_get_symbol(plugin, lilv_plugin_get_port_by_index(plugin, i));
        symbols = formatted("%s %s", symbols, lilv_node_as_string(symbol));
    }

    assert_mentions(symbols, " in out_l out_r control notify azimuth elevation distance size gain "
                             "blend room settings status yaw pitch roll osc_port tracker invert "
                             "recentre tracking freewheel latency");
}

TEST(ffmpeg_gives_the_samples_of_our_own_host) {
    need_ffmpeg();
    save_settings_file(formatted("headphone-eq = %s\n", save_eq("eq.txt", -6)));
    programme sound = make_programme(8, RATE);
    outcome done = shell("ffmpeg -v error -i %s -af 'lv2=p=urn\\\\:pinna\\\\:7.1:c=yaw=30|room=4|"
                         "settings=0' -c:a pcm_f32le ffmpeg.wav",
                         sound.path);
    assert_int_equal(done.status, 0);
    assert_mentions(done.err, "this host has no worker");

    host *plugin = host_open("7.1");
    host_set(plugin, "yaw", 30);
    host_set(plugin, "room", 4);
    stereo wanted = host_play(plugin, sound.inputs, PROGRAMME_FRAMES);
    assert_below(stereo_difference_db(read_stereo("ffmpeg.wav"), wanted), -120);
}

static double balance_db(const char *path) {
    stereo sound = read_stereo(path);
    return db_of_power(energy(sound.ears[0], sound.frames) / energy(sound.ears[1], sound.frames));
}

TEST(the_guides_commands_run_as_written) {
    need_ffmpeg();
    need_host("lv2ls");
    const char *noise_into = "ffmpeg -v error -f lavfi -i 'anoisesrc=d=0.3:a=0.1:seed=1,pan=";
    assert_int_equal(shell("%s5.1(side)|SL=c0' -c:a ac3 film.mkv", noise_into).status, 0);
    assert_int_equal(shell("%s4c|c0=c0|c1=-1*c0' field.wav", noise_into).status, 0);

    outcome done =
        shell("sed -n 's/^    //p' %s/docs/guides/daw.md >guide && bash -e guide", PINNA_SOURCE);
    assert_int_equal(done.status, 0);
    assert_mentions(done.out, "urn:pinna:7.1.4");
    assert_above(balance_db("film.binaural.flac"), 6);
    assert_below(balance_db("field.binaural.flac"), -6);
}

static pid_t jalv;

static int close_jalv(void **state) {
    process_end(&jalv);
    studio_close(state);
    return hosts_close(state);
}

/* What our own host hears of a loop, once the room has filled. */
static stereo hear_loop(host *plugin, programme loop) {
    for (size_t i = 0; i < 3; i++)
        host_play(plugin, loop.inputs, PROGRAMME_FRAMES);
    return host_play(plugin, loop.inputs, PROGRAMME_FRAMES);
}

static bool has_same_levels(stereo a, stereo b) {
    for (size_t ear = 0; ear < 2; ear++) {
        double ratio = energy(a.ears[ear], a.frames) / energy(b.ears[ear], b.frames);
        if (fabs(db_of_power(ratio)) > 0.05)
            return false;
    }
    return true;
}

/* Sends jalv the yaw that our own host has on its control, until both have the same levels. */
static void await_same_sound(host *ours, programme loop, int port) {
    stereo wanted = hear_loop(ours, loop);
    for (double began_s = clock_now_s();; be_patient(began_s, "jalv's sound")) {
        if (host_get(ours, "yaw") != 0)
            send_udp(port, OSC("/yaw", (float)host_get(ours, "yaw")));
        if (has_same_levels(studio_listen(PROGRAMME_FRAMES), wanted))
            return;
    }
}

TEST(jalv_restores_a_state_and_follows_a_tracker) {
    need_host("jalv");
    host *ours = host_open("object");
    host_choose(ours, "headphoneEq", save_eq("eq.txt", -12));
    host_set(ours, "azimuth", 60);
    host_tick(ours);
    host_save(ours, "session");

    int port = free_udp_port();
    studio_open(RATE, PERIOD);
    jalv = process_start(formatted(
        "jalv -i -n object -l session/state -c azimuth=60 -c osc_port=%d urn:pinna:object", port));
    for (double began_s = clock_now_s(); !jack_port_by_name(studio_client(), "object:out_r");)
        be_patient(began_s, "jalv");

    programme loop = make_programme(1, RATE);
    studio_connect("object:out_l", "tape:in_1");
    studio_connect("object:out_r", "tape:in_2");
    studio_feed("object:in", loop.inputs[0], PROGRAMME_FRAMES);
    await_same_sound(ours, loop, port);

    host_set(ours, "yaw", 120);
    await_same_sound(ours, loop, port);
}

RUN_TESTS(CASE(the_turtle_is_valid),
          CASE(only_the_entry_point_is_exported_and_nothing_of_ours_is_imported),
          HOST_CASE(the_inputs_are_in_waves_order_and_the_latency_has_a_port),
          HOST_CASE(the_symbols_keep_their_places),
          HOST_CASE(ffmpeg_gives_the_samples_of_our_own_host),
          CASE(the_guides_commands_run_as_written),
          cmocka_unit_test_teardown(jalv_restores_a_state_and_follows_a_tracker, close_jalv))
