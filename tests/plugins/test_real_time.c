/* run() at any block length, and what instances share. The plug-ins' objects are linked into this
 * program, so that the linker can wrap what they call. */
#include <pthread.h>
#include <sys/time.h>

#include "load/hrtf.h"
#include "platform/live/sockets.h"
#include "platform/threads.h"
#include "plugins/sounds.h"

static _Thread_local size_t calls_inside_run;
static _Thread_local size_t calls_outside_run;
static size_t preparation_count;

static void count_call(void) {
    if (host_is_in_run())
        calls_inside_run++;
    else
        calls_outside_run++;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
#define WATCH(type, name, parameters, arguments)                                                   \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters {                                                                \
        count_call();                                                                              \
        return __real_##name arguments;                                                            \
    }

WATCH(void *, malloc, (size_t bytes), (bytes))
WATCH(void *, calloc, (size_t count, size_t bytes), (count, bytes))
WATCH(void *, realloc, (void *memory, size_t bytes), (memory, bytes))
WATCH(void, free, (void *memory), (memory))
WATCH(int, madvise, (void *start, size_t bytes, int advice), (start, bytes, advice))
WATCH(int, pthread_mutex_lock, (pthread_mutex_t * lock), (lock))
WATCH(void, semaphore_wait, (semaphore * lock), (lock))
WATCH(int, file_open_to_read, (const char *path), (path))
WATCH(int, file_status_of_path, (const char *path, file_status *status), (path, status))
WATCH(int, socket_open, (socket_kind kind, socket_address *address), (kind, address))
WATCH(int64_t, socket_receive, (int fd, void *packet, size_t bytes, socket_address *sender),
      (fd, packet, bytes, sender))

const hrtf_table *__real_load_hrtf_table(arena *pool, const pinna_settings *settings, int rate_hz,
                                         diag *log);
const hrtf_table *__wrap_load_hrtf_table(arena *pool, const pinna_settings *settings, int rate_hz,
                                         diag *log) {
    preparation_count++;
    return __real_load_hrtf_table(pool, settings, rate_hz, log);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static const char *const PLUGINS[] = {"5.1", "7.1", "7.1.4", "ambix", "object"};

static host *open_linked(const char *name, host_options options) {
    options.entry = lv2_descriptor;
    return host_open_with(name, options);
}

static size_t random_block_frames(void) {
    static const size_t lengths[] = {0, 1, 2, 31, 127, 128, 129, 256, 257, 1000, 4096};
    size_t count = COUNT_OF(lengths);
    return lengths[(size_t)uniform(0, (double)count)];
}

/* Any value, in its range or far outside, for each control but the port. */
static void shake_controls(host *plugin, const char *name) {
    static const double odd_values[] = {NAN, INFINITY, -1e30, 1e30};
    const LilvPlugin *description = host_plugin(name);

    for (uint32_t i = host_input_count(plugin) + 4; i < lilv_plugin_get_num_ports(description);
         i++) {
        const LilvPort *port = lilv_plugin_get_port_by_index(description, i);
        const char *symbol = lilv_node_as_string(lilv_port_get_symbol(description, port));
        if (strcmp(symbol, "osc_port") == 0 || uniform(0, 1) > 0.1)
            continue;

        bool is_odd = uniform(0, 1) < 0.2;
        host_set(plugin, symbol, is_odd ? odd_values[(size_t)uniform(0, 4)] : uniform(-1, 5));
    }
}

static void play_shaken(host *plugin, const char *name, const char *const files[3][2]) {
    enum { BLOCKS = 60 };
    programme sound = make_programme(host_input_count(plugin), RATE);
    float *ears[2] = {zeros(PROGRAMME_FRAMES), zeros(PROGRAMME_FRAMES)};

    for (size_t block = 0; block < BLOCKS; block++) {
        shake_controls(plugin, name);
        if (block % 20 == 5)
            host_choose(plugin, files[block / 20][0], files[block / 20][1]);
        if (block % 20 == 6)
            host_ask_for_files(plugin);

        size_t frames = random_block_frames();
        host_run(plugin, sound.inputs, ears[0], ears[1], frames);
        assert_true(isfinite(energy(ears[0], frames) + energy(ears[1], frames)));
    }
}

TEST(run_never_allocates_locks_or_reads) {
    static const double rates_hz[] = {48000, 44100.4, 8000, 96000, 384000};
    const char *const files[3][2] = {{"headphoneEq", save_eq("eq.txt", -3)},
                                     {"hrtf", save_hrtf("ears.sofa")},
                                     {"room", save_room("room.wav")}};
    calls_outside_run = 0;

    for (size_t i = 0; i < COUNT_OF(PLUGINS); i++) {
        host *plugin = open_linked(PLUGINS[i], (host_options){.rate_hz = rates_hz[i]});
        host_set(plugin, "osc_port", free_udp_port());
        play_shaken(plugin, PLUGINS[i], files);
    }
    assert_int_equal(calls_inside_run, 0);
    assert_above(calls_outside_run, 1000);

    /* The count does see a call inside run(), as when the host works there. */
    host *exporting = open_linked("5.1", (host_options){.worker = WORKER_INSIDE_RUN});
    host_choose(exporting, files[0][0], files[0][1]);
    host_tick(exporting);
    assert_above(calls_inside_run, 1);
}

/* The ears overwrite the first inputs, the other way round. */
static stereo play_in_place_in_pieces(host *plugin, programme sound) {
    float *buffers[HOST_MOST_INPUTS];
    for (size_t i = 0; i < HOST_MOST_INPUTS; i++) {
        buffers[i] = zeros(PROGRAMME_FRAMES);
        if (sound.inputs[i])
            memcpy(buffers[i], sound.inputs[i], PROGRAMME_FRAMES * sizeof(float));
    }

    for (size_t first = 0; first < PROGRAMME_FRAMES;) {
        const float *inputs[HOST_MOST_INPUTS];
        for (size_t i = 0; i < HOST_MOST_INPUTS; i++)
            inputs[i] = buffers[i] + first;

        size_t frames = random_block_frames();
        frames = MIN(frames, PROGRAMME_FRAMES - first);
        host_run(plugin, inputs, buffers[1] + first, buffers[0] + first, frames);
        first += frames;
    }
    return (stereo){.ears = {buffers[1], buffers[0]}, .frames = PROGRAMME_FRAMES};
}

TEST(the_barest_host_gets_the_same_samples_in_place_and_in_any_pieces) {
    for (size_t i = 0; i < COUNT_OF(PLUGINS); i++) {
        host *full = open_linked(PLUGINS[i], (host_options){0});
        host *bare = open_linked(PLUGINS[i], (host_options){.has_no_features = true});
        programme sound = make_programme(host_input_count(full), RATE);
        stereo wanted = host_play(full, sound.inputs, PROGRAMME_FRAMES);
        stereo heard = play_in_place_in_pieces(bare, sound);

        assert_above(energy(wanted.ears[0], PROGRAMME_FRAMES), 1);
        for (size_t ear = 0; ear < 2; ear++)
            assert_memory_equal(heard.ears[ear], wanted.ears[ear],
                                PROGRAMME_FRAMES * sizeof(float));
    }
}

TEST(a_run_of_no_frames_reports_the_latency) {
    host *plugin = open_linked("7.1", (host_options){0});
    host_run(plugin, NULL, NULL, NULL, 0);
    double latency_frames = host_get(plugin, "latency");

    /* A panned click is not filtered, so it shows the latency by itself. */
    host_set(plugin, "blend", 0);
    float *click = zeros(1024);
    click[0] = 1;
    stereo heard = host_play(plugin, (const float *[HOST_MOST_INPUTS]){[2] = click}, 1024);
    assert_above(heard.ears[0][(size_t)latency_frames], 0.5);
}

static void choose_hrtf(host *plugin, const char *path) {
    host_choose(plugin, "hrtf", path);
    host_tick(plugin);
}

TEST(instances_share_an_hrtf_for_as_long_as_it_is_the_same) {
    const char *path = save_hrtf("ears.sofa");
    preparation_count = 0;
    host *plugins[4];
    for (size_t i = 0; i < COUNT_OF(plugins); i++)
        plugins[i] = open_linked(PLUGINS[i], (host_options){0});
    assert_int_equal(preparation_count, 1);

    for (size_t i = 0; i < COUNT_OF(plugins); i++)
        choose_hrtf(plugins[i], path);
    assert_int_equal(preparation_count, 2);

    /* Once the switches are over, nobody holds the default one. */
    for (size_t i = 0; i < COUNT_OF(plugins); i++)
        host_play(plugins[i], NULL, 3 * RATE);
    open_linked("5.1", (host_options){0});
    assert_int_equal(preparation_count, 3);

    open_linked("5.1", (host_options){.rate_hz = 44100});
    assert_int_equal(preparation_count, 4);

    /* The file has been written again, with the same name and size. */
    assert_int_equal(utimes(path, (struct timeval[2]){{.tv_sec = 1}, {.tv_sec = 1}}), 0);
    choose_hrtf(plugins[0], path);
    assert_int_equal(preparation_count, 5);

    open_linked("object", (host_options){0});
    assert_int_equal(preparation_count, 6);

    save_settings_file("head-radius = 10\n");
    open_linked("5.1", (host_options){0});
    assert_int_equal(preparation_count, 7);
}

RUN_TESTS(HOST_CASE(run_never_allocates_locks_or_reads),
          HOST_CASE(the_barest_host_gets_the_same_samples_in_place_and_in_any_pieces),
          HOST_CASE(a_run_of_no_frames_reports_the_latency),
          HOST_CASE(instances_share_an_hrtf_for_as_long_as_it_is_the_same))
