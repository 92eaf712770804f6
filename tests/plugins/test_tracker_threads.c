/* The head tracker, and a host whose threads all work at once. Packets go only to ports that the
 * test has found free on the loopback address, and has given to a plug-in. */
#include <stdatomic.h>

#include "live/studio.h"
#include "platform/clock.h"
#include "platform/files.h"
#include "platform/threads.h"
#include "plugins/sounds.h"

static void await_label(host *plugin, const char *symbol, const char *label) {
    for (double began_s = clock_now_s();; be_patient(began_s, label)) {
        for (size_t block = 0; block < 16; block++)
            host_tick(plugin);
        if (strcmp(host_label(plugin, symbol), label) == 0)
            return;
    }
}

/* A pose reaches a plug-in through another thread, and so after a time that nobody knows. */
static void await_pose(host *plugin, const char *options) {
    programme sound = make_programme(6, RATE);
    stereo wanted = render(sound.path, formatted("hrtf=sphere %s", options));

    for (double began_s = clock_now_s();; be_patient(began_s, options)) {
        stereo heard = hear(plugin, sound);
        wanted.frames = heard.frames;
        if (stereo_difference_db(heard, wanted) < -60)
            return;
    }
}

static host *open_on_port(int port) {
    save_settings_file("hrtf = sphere\n");
    host *plugin = host_open("5.1");
    host_set(plugin, "osc_port", port);
    host_tick(plugin);
    return plugin;
}

TEST(instances_on_one_port_follow_one_head) {
    int port = free_udp_port();
    host *first = open_on_port(port);
    host *second = open_on_port(port);
    host *apart = open_on_port(0);
    await_label(first, "tracking", "Waiting");

    send_udp(port, OSC("/ypr", 50, 0, 0));
    await_pose(first, "yaw=50");
    await_pose(second, "yaw=50");
    await_pose(apart, "");
    assert_string_equal(host_label(apart, "tracking"), "Off");

    /* One button recentres them all, and also one that comes later. */
    host_set(first, "recentre", 1);
    host_tick(first);
    await_pose(first, "");
    await_pose(second, "");
    send_udp(port, OSC("/yaw", 20));
    host *late = open_on_port(port);
    await_pose(late, "yaw=-30");

    host_set(first, "recentre", 0);
    host_tick(first);
    await_pose(late, "");

    /* The port outlives the instance that opened it. */
    host_close(first);
    send_udp(port, OSC("/yaw", 60));
    await_pose(second, "yaw=40");
    send_udp(port, osc_packet("/pinna/recentre", NULL, 0));
    await_pose(second, "");
}

TEST(the_trackers_controls_do_what_the_options_of_play_do) {
    int port = free_udp_port();
    host *plugin = open_on_port(port);
    blob message = OSC("/ypr", 40, 20, 0);
    blob bundle = JOIN(osc_string("#bundle"), big(1, 8), big(message.size, 4), message);
    send_udp(port, blob_text("no message"));
    send_udp(port, bundle);
    await_pose(plugin, "yaw=40 pitch=20");

    host_set(plugin, "tracker", 1);
    assert_string_equal(host_label(plugin, "tracker"), "SPARTA");
    await_pose(plugin, "yaw=40 pitch=-20");

    host_set(plugin, "invert", 1);
    host_set(plugin, "yaw", 10);
    await_pose(plugin, "yaw=-30 pitch=-20");

    host_set(plugin, "freewheel", 1);
    await_pose(plugin, "yaw=10");
    host_set(plugin, "freewheel", 0);

    for (double began_s = clock_now_s(); strcmp(host_label(plugin, "tracking"), "Active") != 0;
         be_patient(began_s, "the tracker")) {
        send_udp(port, message);
        host_tick(plugin);
    }

    host_set(plugin, "osc_port", 0);
    await_pose(plugin, "yaw=10");
    int fd = open_udp_port(&port);
    assert_true(fd >= 0);
    file_close(fd);
}

TEST(a_port_that_is_taken_is_reported_once_and_tried_again) {
    int port = 0;
    int fd = open_udp_port(&port);
    host *plugin = open_on_port(port);
    host_play(plugin, NULL, 5 * RATE);
    assert_string_equal(host_label(plugin, "tracking"), "No port");

    const char *words = formatted("cannot listen on port %d of 127.0.0.1", port);
    assert_mentions(host_logged(plugin), words);
    assert_null(strstr(strstr(host_logged(plugin), words) + 1, words));

    file_close(fd);
    await_label(plugin, "tracking", "Waiting");
}

TEST(a_slider_opens_no_port_that_it_only_passes) {
    int port = 0;
    int fd = open_udp_port(&port);
    host *plugin = open_on_port(0);
    host_set(plugin, "osc_port", port);
    host_play(plugin, NULL, RATE / 10);
    host_set(plugin, "osc_port", 0);
    host_play(plugin, NULL, RATE);

    assert_null(strstr(host_logged(plugin), "Error"));
    file_close(fd);
}

typedef struct audio_thread {
    host *plugin;
    const float *const *inputs;
    const char *paths[2];
    atomic_bool is_ending;
    atomic_size_t block_count;
    bool has_dropped_out;
} audio_thread;

static void run_audio(void *context) {
    audio_thread *self = context;
    float ears[2][HOST_BLOCK];

    for (size_t block = 0; !atomic_load(&self->is_ending); block++) {
        if (block % 16 == 0)
            host_choose(self->plugin, "hrtf", self->paths[block / 16 % 2]);
        host_run(self->plugin, self->inputs, ears[0], ears[1], HOST_BLOCK);

        bool is_sounding = energy(ears[0], HOST_BLOCK) > 1e-3;
        if (block > 2 && !is_sounding)
            self->has_dropped_out = true;
        atomic_store(&self->block_count, block);
        clock_sleep_s(0.001);
    }
}

TEST(audio_worker_state_and_tracker_run_at_once) {
    enum { PLAYERS = 2, LEAST_BLOCKS = 200, LEAST_ROUNDS = 4 };
    int port = free_udp_port();
    const char *path = save_hrtf("ears.sofa");
    programme sound = make_programme(6, RATE);
    save_settings_file("hrtf = sphere\n");

    audio_thread players[PLAYERS] = {0};
    thread *threads[PLAYERS];
    for (size_t i = 0; i < PLAYERS; i++) {
        host *plugin = host_open_with("5.1", (host_options){.worker = WORKER_ON_THREAD});
        host_set(plugin, "osc_port", port);
        await_label(plugin, "tracking", "Waiting");
        players[i].plugin = plugin;
        players[i].inputs = sound.inputs;
        players[i].paths[0] = path;
        players[i].paths[1] = here("gone.sofa");
        threads[i] = thread_start(run_audio, &players[i], 0);
    }

    size_t round = 0;
    while (round < LEAST_ROUNDS || atomic_load(&players[0].block_count) < LEAST_BLOCKS) {
        const char *folder = formatted("round-%zu", round);
        send_udp(port, OSC("/ypr", (float)round * 20, 0, 0));
        host_save(players[round % PLAYERS].plugin, folder);
        host_restore(players[(round + 1) % PLAYERS].plugin, folder);
        round++;
    }

    for (size_t i = 0; i < PLAYERS; i++) {
        atomic_store(&players[i].is_ending, true);
        thread_join(threads[i]);
    }
    for (size_t i = 0; i < PLAYERS; i++) {
        assert_false(players[i].has_dropped_out);
        host_choose(players[i].plugin, "hrtf", path);
        await_label(players[i].plugin, "status", "Ready");
    }
}

RUN_TESTS(HOST_CASE(instances_on_one_port_follow_one_head),
          HOST_CASE(the_trackers_controls_do_what_the_options_of_play_do),
          HOST_CASE(a_port_that_is_taken_is_reported_once_and_tried_again),
          HOST_CASE(a_slider_opens_no_port_that_it_only_passes),
          HOST_CASE(audio_worker_state_and_tracker_run_at_once))
